# Each target sets up what it needs in .venv. Python 3.11 or later is the only requirement.
PYTHON ?= python3
BIN := .venv/bin
# Without cached bytecode, every process that a test starts would compile the product again.
unexport PYTHONDONTWRITEBYTECODE
# Installing compiles the C extension, so it is repeated when one of these changes.
BUILD := pyproject.toml hatch_build.py $(wildcard isis/speedups/*.[ch])

.PHONY: catalogue test test-windows test-lowest fuzz lint bench scaling docs

catalogue: .venv/product.done
	@test -f build/demo/GESP.MST || $(BIN)/gesp init build/demo --sample
	@$(BIN)/gesp catalogue build/demo --semester 1995-2

test: .venv/test.done
	$(BIN)/python -m pytest --numprocesses auto --dist worksteal

test-windows: .venv/uv.done
	.ci/windows

test-lowest: .venv/uv.done
	.ci/lowest

# Each run takes a new seed, which it prints. To repeat one: make fuzz SEED=...
SEED := $(shell date +%s)
SCALE := 20
fuzz: .venv/test.done
	FUZZ_SEED=$(SEED) FUZZ_SCALE=$(SCALE) .ci/sanitized --hypothesis-seed $(SEED) tests/isis/speedups
	FUZZ_SEED=$(SEED) FUZZ_SCALE=$(SCALE) $(BIN)/python -m pytest --numprocesses auto tests/test_mutations.py
	FUZZ_SEED=$(SEED) FUZZ_SCALE=$(SCALE) $(BIN)/python -m pytest --numprocesses auto --hypothesis-seed $(SEED) -m hypothesis

lint: .venv/test.done .venv/lint.done
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: .venv/product.done .venv/bench.done
	@$(BIN)/python -m compileall -q isis
	PATH="$(CURDIR)/$(BIN):$(CURDIR)/.venv/ioisis/bin:$$PATH" $(BIN)/python -m benchmarks.run

scaling: .venv/product.done
	@$(BIN)/python -m compileall -q isis
	PATH="$(CURDIR)/$(BIN):$$PATH" $(BIN)/python -m benchmarks.scaling
	PATH="$(CURDIR)/$(BIN):$$PATH" $(BIN)/python -m benchmarks.dimensions
	PATH="$(CURDIR)/$(BIN):$$PATH" $(BIN)/python -m benchmarks.serials

docs: .venv/test.done
	$(BIN)/python -m docs.commands
	$(BIN)/python docs/pictures/menus.py
	$(BIN)/python docs/pictures/catalogue.py

# ioisis has an environment of its own, so that its pins cannot change what we are timed with.
.venv/bench.done: | $(BIN)/python
	@$(PYTHON) -m venv .venv/ioisis
	@.venv/ioisis/bin/python -m pip install --quiet --disable-pip-version-check ioisis >&2
	@touch $@

$(BIN)/python:
	@$(PYTHON) -m venv .venv

.venv/product.done: $(BUILD) | $(BIN)/python
	@$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable . >&2
	@touch $@

.venv/%.done: $(BUILD) | $(BIN)/python
	@$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable ".[$*]" >&2
	@touch $@
