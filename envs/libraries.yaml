# For `snakemake --sdm conda`: the pins of requirements.txt, less Snakemake and the development tools.
# Snakemake adds its own Python, and reads a copy of this file, so `-r` cannot be used.
channels:
  - conda-forge # No `nodefaults`: conda 26.7 takes that for a channel, and can fail to fetch it.
dependencies:
  - pip
  - pip:
      - annotated-types==0.8.0
      - contourpy==1.3.3
      - cycler==0.12.1
      - et-xmlfile==2.0.0
      - fonttools==4.69.1
      - jinja2==3.1.6
      - kiwisolver==1.5.1
      - llvmlite==0.50.0
      - markdown-it-py==4.4.0
      - markupsafe==3.0.4
      - matplotlib==3.11.2
      - mdurl==0.1.2
      - numba==0.68.1
      - numpy==2.4.6
      - openpyxl==3.1.5
      - packaging==25.0
      - pandas==3.1.2
      - pillow==13.0.0
      - pyarrow==26.0.1
      - pydantic==2.14.4
      - pydantic-core==2.50.5
      - pygments==2.21.0
      - pyparsing==3.3.4
      - python-calamine==0.11.0
      - python-dateutil==4.0.0
      - pyyaml==6.0.5
      - scipy==1.17.1
      - seaborn==0.13.2
      - tabulate==0.10.0
      - tqdm==4.70.2
      - typing-extensions==4.16.0
      - typing-inspection==0.4.5
      - tzdata==2026.6
