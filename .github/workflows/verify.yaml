name: Weekly checks

on:
  schedule:
    - cron: "17 4 * * 1" # Every Monday.
  workflow_dispatch:

permissions:
  contents: read

jobs:
  verify:
    name: Verify the committed results
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: "3.11" # The Python that made the committed results.
      - run: make verify
      - name: Keep the rebuilt results, to compare the figures by eye
        if: failure()
        uses: actions/upload-artifact@v7
        with:
          name: rebuilt-results
          path: |
            /tmp/harems-verify.*/figures
            /tmp/harems-verify.*/results/*.md
            /tmp/harems-verify.*/results/tables/*.csv

  newest-snakemake:
    name: The reduced study on the newest Snakemake
    runs-on: ubuntu-24.04
    timeout-minutes: 30
    continue-on-error: true # We promise nothing of an untested Snakemake, so this only gives notice.
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: "3.13"
      - run: make install
      - run: .venv/bin/python -m pip install --upgrade 'snakemake[reports]'
      - run: .venv/bin/snakemake --version
      - run: .venv/bin/snakemake --cores all --configfile config/ci.yaml
