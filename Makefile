PYTHON ?= python3
BIN := .venv/bin
READY := .venv/ready
NOTEBOOKS := $(shell find notebooks -name '*.py' -not -path '*checkpoints*')
PLATFORMS := x86_64-manylinux_2_28 aarch64-manylinux_2_28 x86_64-apple-darwin \
	aarch64-apple-darwin x86_64-pc-windows-msvc

.PHONY: book test test-slow lint check-book colab lowest sync lab lock

book: $(READY)
	$(BIN)/volkit build $(ARGS)

test: $(READY)
	$(BIN)/pytest -n auto --maxprocesses 4 --dist worksteal

# Whole builds, the wheel, a compilation from nothing, and what editors see.
test-slow: $(READY)
	$(BIN)/pytest -n auto --maxprocesses 4 --dist worksteal -m slow

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

# Opens the book that `make book` built in Chromium.
check-book: $(READY)
	$(BIN)/pytest -n auto --maxprocesses 4 --dist worksteal -m book tests/book $(ARGS)

# Each of these two installs other versions into an environment that it then removes.
colab:
	PYTHON=$(PYTHON) .ci/colab

lowest:
	PYTHON=$(PYTHON) .ci/lowest

sync: $(READY)
	$(BIN)/jupytext --quiet --sync $(NOTEBOOKS)
	$(BIN)/python -m volkit.builder.parameter_cell

lab: $(READY)
	$(BIN)/jupyter lab notebooks

# Needs uv. Fails if a platform of the manual would have to compile a locked package.
lock:
	uv pip compile pyproject.toml --all-extras --universal --python-version 3.11 \
		--no-header --no-annotate --quiet -o requirements.lock
	for platform in $(PLATFORMS); do for python in 3.11 3.12 3.13; do \
		MACOSX_DEPLOYMENT_TARGET=14.0 uv pip install --dry-run --quiet --no-deps --only-binary :all: \
			--target _build/wheels --python-platform $$platform --python-version $$python \
			--requirement requirements.lock || exit; \
	done; done

$(READY): requirements.lock pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(0 if sys.version_info >= (3, 11) else "volkit needs Python 3.11 or later. Name one with: make PYTHON=python3.12")'
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --no-deps --requirement requirements.lock
	$(BIN)/python -m pip install --quiet --no-deps --no-build-isolation --editable .
	touch $@
