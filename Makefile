PYTHON ?= python3
BIN := .venv/bin
INSTALLED := .venv/.installed

.PHONY: all install test lint bench report

# More options for Snakemake, pytest or the benchmarks go in ARGS: make ARGS="paper --config batch=scenario"
all: $(INSTALLED)
	$(BIN)/snakemake --cores all $(ARGS)

install: $(INSTALLED)

test: $(INSTALLED)
	$(BIN)/python -m pytest --numprocesses auto --maxprocesses 4 --dist loadgroup $(ARGS)

lint: $(INSTALLED)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/snakefmt --check Snakefile workflow benchmarks

bench: $(INSTALLED)
	$(BIN)/python -m pip install --quiet -r envs/bench.txt
	$(BIN)/python -m benchmarks $(ARGS)

report: $(INSTALLED)
	$(BIN)/snakemake --report report.html $(ARGS)

$(INSTALLED): envs/requirements.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("Python 3.11 or later is needed: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet -r envs/requirements.txt
	$(BIN)/python -m pip install --quiet --no-deps --no-build-isolation --editable .
	touch $@
