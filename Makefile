PYTHON ?= python3
BIN := .venv/bin
PIP_INSTALL := -m pip install --quiet --disable-pip-version-check --no-compile
PYTEST := pytest --numprocesses 2 --dist worksteal
AXE := .venv/node_modules/axe-core/axe.min.js

# Only what is imported gets compiled, which is much less than pip would; so it must be kept.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: install run check test test-all test-oldest benchmark

install: .venv/.installed

.venv/.installed: pyproject.toml requirements.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed: make PYTHON=/path/to/python")'
	$(PYTHON) -m venv .venv
	$(BIN)/python $(PIP_INSTALL) --editable ".[dev]"
	touch $@

# Without npm, the accessibility tests skip.
$(AXE): | install
	if command -v npm >/dev/null; then npm install --silent --no-save --no-audit --ignore-scripts --prefix .venv axe-core@4.14.1; fi

run: install
	$(BIN)/python -m streamlit run app.py

# Meanwhile the solver compiles, or each test process and server would do that for itself.
check: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/python -c 'import tcore.api; tcore.api.warm_up()' & $(BIN)/mypy && wait $$!

# Idle BLAS threads spin, on the core that the other test process needs.
test test-all test-oldest: export OPENBLAS_NUM_THREADS := 1

test: check $(AXE)
	$(BIN)/$(PYTEST) -m "not further"

test-all: check $(AXE)
	$(BIN)/$(PYTEST)

# Those releases have wheels for Python 3.11 and 3.12.
test-oldest:
	$(PYTHON) -m venv .venv-oldest
	$(PYTHON) scripts/oldest.py > .venv-oldest/constraints.txt
	.venv-oldest/bin/python $(PIP_INSTALL) --constraint .venv-oldest/constraints.txt --editable ".[dev]"
	.venv-oldest/bin/$(PYTEST)

benchmark: install
	$(BIN)/python -m benchmarks
