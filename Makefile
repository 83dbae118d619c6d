PYTHON ?= python3
BIN := .venv/bin
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check
DEMO := instances/charite.yaml

.PHONY: setup demo test lint bench

setup: .venv/has-blockplan
	@$(BIN)/blockplan setup

demo: setup
	$(BIN)/blockplan solve $(DEMO) --out out

# make test ARGS="-k calendar"
test: setup .venv/has-dev .venv/has-dask
	@.ci/provide chromium chromium chromium-browser google-chrome \
		|| echo "The tests in a browser will be skipped."
	$(BIN)/pytest --numprocesses auto --dist worksteal $(ARGS)

lint: setup .venv/has-dev
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/pytest --quiet tests/prolog/test_loading.py

# make bench ARGS=--help
bench: setup .venv/has-bench
	PYTHONPATH=tests $(BIN)/python -m bench $(ARGS)

# Debian keeps venv's pip in a package of its own.
$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' \
		|| { echo "Python 3.11 or later is needed: make PYTHON=python3.11 $(MAKECMDGOALS)"; exit 1; }
	@$(PYTHON) -c 'import ensurepip' 2>/dev/null || .ci/provide python3-venv
	$(PYTHON) -m venv .venv

.venv/has-blockplan: pyproject.toml | $(BIN)/pip
	$(PIP) --editable .
	@touch $@

.venv/has-%: .venv/has-blockplan
	$(PIP) --editable '.[$*]'
	@touch $@
