# conda env create -f envs/environment.yaml
name: camelid-harems
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python=3.11
  - pip
  - pip:
      - -r requirements.txt
      - --editable .. # pip runs in this file's folder.
