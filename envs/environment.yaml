# conda env create -f envs/environment.yaml
name: camelid-harems
channels:
  - conda-forge # No `nodefaults`: conda 26.7 takes that for a channel, and can fail to fetch it.
dependencies:
  - python=3.11
  - pip
  - pip:
      - -r requirements.txt
      - --editable .. # pip runs in this file's folder.
