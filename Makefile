ifeq ($(OS),Windows_NT)
$(error The workflow does not run on Windows itself; run it in WSL, which `wsl --install` sets up)
endif

# Libraries on it, such as `module load` leaves, would come before the pinned ones in .venv.
unexport PYTHONPATH
# With its `user` setting on, pip refuses to install into .venv.
export PIP_USER := 0

BIN := .venv/bin
# Once .venv exists, its Python is the default.
PYTHON ?= $(shell test -x $(BIN)/python && echo $(BIN)/python || echo python3)
PYTHON_VERSION := $(shell $(PYTHON) -c 'import sys; print("%d.%d" % sys.version_info[:2])')
ifeq ($(filter 3.%,$(PYTHON_VERSION)),)
$(error $(PYTHON) is not a working Python 3; install Python 3.13 and run: make PYTHON=python3.13)
endif
INSTALLED := .venv/.installed-$(PYTHON_VERSION)

# pip takes wheels only, so that it never starts a long compile. connection-pool has no wheel, but
# is pure Python. immutables has none for Python 3.14, where envs/check_python.py announces it.
PIP_INSTALL := $(BIN)/python -m pip install --quiet --only-binary :all: --no-binary connection-pool
ifeq ($(PYTHON_VERSION),3.14)
PIP_INSTALL += --no-binary immutables
endif
PIP_FAILED := If pip found no matching distribution, and the network is up, this system has no \
	wheels. They need Linux with glibc 2.28 or later, or macOS 12 or later: see docs/install.md.

.PHONY: all install test lint bench report verify in-place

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
	$(PIP_INSTALL) -r envs/bench.txt
	$(BIN)/python -m benchmarks $(ARGS)

report: $(INSTALLED)
	$(BIN)/snakemake --report report.html $(ARGS)

verify: $(INSTALLED)
	bash .ci/verify $(ARGS)

$(INSTALLED): envs/requirements.txt pyproject.toml $(BIN)/python | in-place
	@$(PYTHON) envs/check_python.py
	$(PYTHON) -m venv .venv
	@echo "Installing envs/requirements.txt"
	@$(PIP_INSTALL) -r envs/requirements.txt || { echo "$(PIP_FAILED)" >&2; exit 1; }
	$(BIN)/python -m pip install --quiet --no-deps --no-build-isolation --editable .
	touch $@

in-place:
	@$(PYTHON) envs/check_python.py --place

# With this empty rule, an install whose Python has gone counts as out of date.
$(BIN)/python:
