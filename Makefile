PYTHON ?= python3
BIN := .venv/bin
READY := .venv/ready
NOTEBOOKS := $(shell find notebooks -name '*.py' -not -path '*checkpoints*')

.PHONY: book test lint check-book sync lab lock

book: $(READY)
	$(BIN)/volkit build $(ARGS)

test: $(READY)
	$(BIN)/pytest -n auto --maxprocesses 4

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

# Opens the book that `make book` built in Chromium.
check-book: $(READY)
	$(BIN)/pytest -n auto --maxprocesses 4 -m book tests/book

sync: $(READY)
	$(BIN)/jupytext --quiet --sync $(NOTEBOOKS)

lab: $(READY)
	$(BIN)/jupyter lab notebooks

# Needs uv.
lock:
	uv pip compile pyproject.toml --all-extras --universal --python-version 3.11 \
		--no-header --no-annotate --quiet -o requirements.lock

$(READY): requirements.lock pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(0 if sys.version_info >= (3, 11) else "volkit needs Python 3.11 or later. Name one with: make PYTHON=python3.12")'
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --no-deps --requirement requirements.lock
	$(BIN)/python -m pip install --quiet --no-deps --no-build-isolation --editable .
	touch $@
