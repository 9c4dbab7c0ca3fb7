name: CI

on: [push, pull_request]

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    strategy:
      fail-fast: false
      matrix:
        python: ["3.11", "3.14"] # The oldest and the newest that the pins serve.
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: ${{ matrix.python }}
      - name: Keep the test Slurm on loopback
        run: |
          { echo "127.0.0.1 $(hostname)"; grep -vw "$(hostname)" /etc/hosts; } > "$RUNNER_TEMP/hosts"
          sudo cp "$RUNNER_TEMP/hosts" /etc/hosts
      - run: .ci/run
      - name: Draw the reduced study
        run: make all report ARGS="--configfile config/ci.yaml"
      - uses: actions/upload-artifact@v7
        with:
          name: reduced-study-python-${{ matrix.python }}
          path: |
            figures/ci
            results/ci/tables
            results/ci/*.md
            report.html

  floors:
    name: The lowest versions
    runs-on: ubuntu-24.04
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: "3.11" # The newest Pythons have no wheels of those versions.
      - run: bash .ci/try-floors

  conda:
    name: Snakemake, pandas 2 and conda
    runs-on: ubuntu-24.04
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: "3.13"
      - uses: conda-incubator/setup-miniconda@v4
        with:
          miniforge-version: latest
          conda-remove-defaults: true
      - run: bash .ci/try-conda
