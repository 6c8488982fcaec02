# Each target sets up .venv first. The README gives the same steps as plain pip lines.
PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test lint

demo: .venv/product.stamp
	$(BIN)/cosim demo

test: .venv/tools.stamp
	$(BIN)/python -m pytest -n auto

lint: .venv/tools.stamp
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

$(BIN)/python:
	@$(PYTHON) -c "import sys; sys.exit(sys.version_info < (3, 11) and 'Python 3.11 or later is needed: make PYTHON=python3.12')"
	$(PYTHON) -m venv .venv

.venv/product.stamp: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	@touch $@

.venv/tools.stamp: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	@touch $@ .venv/product.stamp
