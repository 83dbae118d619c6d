PYTHON ?= python3
VENV := .venv
BIN := $(VENV)/bin
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check
DEMO := instances/charite.yaml

.PHONY: setup demo test test-lowest lint bench

setup: $(VENV)/has-blockplan
	@$(BIN)/blockplan setup

demo: setup
	$(BIN)/blockplan solve $(DEMO) --out out

# make test ARGS="-k calendar"
test: setup $(VENV)/has-dev $(VENV)/has-dask
	@.ci/provide chromium chromium chromium-browser google-chrome \
		|| echo "The tests in a browser will be skipped."
	$(BIN)/pytest --numprocesses auto --dist worksteal $(ARGS)

# The tests in an environment of their own, on the lowest versions that pyproject.toml allows.
test-lowest:
	$(MAKE) test VENV=.venv-lowest PINS="--constraint .venv-lowest/lowest.txt"

lint: setup $(VENV)/has-dev
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/pytest --quiet tests/prolog/test_loading.py

# make bench ARGS=--help
bench: setup $(VENV)/has-bench
	PYTHONPATH=tests $(BIN)/python -m bench $(ARGS)

# Debian keeps venv's pip in a package of its own.
$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' \
		|| { echo "Python 3.11 or later is needed: make PYTHON=python3.11 $(MAKECMDGOALS)"; exit 1; }
	@$(PYTHON) -c 'import ensurepip' 2>/dev/null || .ci/provide python3-venv
	$(PYTHON) -m venv $(VENV)

$(VENV)/lowest.txt: pyproject.toml | $(BIN)/pip
	sed -n '/^dependencies = /,/^]/s/^ *"\([^"]*\)>=\([0-9.]*\).*/\1==\2/p' $< > $@

$(VENV)/has-blockplan: pyproject.toml $(filter %.txt,$(PINS)) | $(BIN)/pip
	$(PIP) --editable . $(PINS)
	@touch $@

$(VENV)/has-%: $(VENV)/has-blockplan
	$(PIP) --editable '.[$*]' $(PINS)
	@touch $@
