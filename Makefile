PYTHON ?= python3
BIN := .venv/bin
PIP_INSTALL := -m pip install --quiet --disable-pip-version-check --no-compile
# One process more than a small machine has cores, since browser tests often wait.
PYTEST := pytest --numprocesses 3 --dist worksteal
COMPILE := from tcore.model.api import warm_up; warm_up()
NO_BROWSER := --ignore tests/browser
# The tests that lean most on other libraries: the solvers, the readers, the exports and each page.
ON_LIBRARIES := tcore tests/algebra tests/factors tests/data tests/export tests/views \
	tests/apply/test_estimators.py tests/pages/test_pages.py tests/test_full_disk.py
# Without npm, the checks of the browser code and the accessibility tests skip.
NODE_TOOLS := $(if $(shell command -v npm),node_modules/.installed)

# Only what is imported gets compiled, which is much less than pip would; so it must be kept.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: install install-oldest install-newest run check benchmark
.PHONY: test test-further test-all test-oldest test-oldest-short test-newest

install: .venv/.installed

.venv/.installed: pyproject.toml requirements.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed: make PYTHON=/path/to/python")'
	$(PYTHON) -m venv .venv
	$(BIN)/python $(PIP_INSTALL) --editable ".[dev]"
	touch $@

node_modules/.installed: package.json package-lock.json
	npm ci --loglevel=error
	touch $@

run: install
	$(BIN)/python -m streamlit run app.py

# Meanwhile the solver compiles, or each test process and server would do that for itself.
check: install $(NODE_TOOLS)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/lint-imports --no-cache
	$(BIN)/python scripts/check_js.py
	$(BIN)/python -c '$(COMPILE)' & $(BIN)/mypy && wait $$!

# Idle BLAS threads spin, on the core that the other test process needs.
test test-further test-all test-oldest test-oldest-short test-newest: export OPENBLAS_NUM_THREADS := 1

test: check
	$(BIN)/$(PYTEST) -m "not further"

test-further: install $(NODE_TOOLS)
	$(BIN)/$(PYTEST) -m further

test-all: check
	$(BIN)/$(PYTEST)

# Two releases of Numba would keep replacing each other's machine code.
install-oldest test-oldest test-oldest-short: export NUMBA_CACHE_DIR := $(CURDIR)/.venv-oldest/numba

# Those releases have wheels for Python 3.11 and 3.12.
install-oldest:
	$(PYTHON) -m venv .venv-oldest
	$(PYTHON) scripts/oldest.py > .venv-oldest/constraints.txt
	.venv-oldest/bin/python $(PIP_INSTALL) --constraint .venv-oldest/constraints.txt --editable ".[dev]"
	.venv-oldest/bin/python -c '$(COMPILE)'

test-oldest: install-oldest $(NODE_TOOLS)
	.venv-oldest/bin/$(PYTEST)

test-oldest-short: install-oldest
	.venv-oldest/bin/$(PYTEST) $(ON_LIBRARIES) -m "not further"

# The environment is made anew each time, so that it has today's releases.
install-newest:
	python=$$(scripts/newest_python.sh) && "$$python" -m venv --clear .venv-newest
	.venv-newest/bin/python $(PIP_INSTALL) --editable ".[dev]"
	.venv-newest/bin/python -c '$(COMPILE)'

test-newest: install-newest
	.venv-newest/bin/$(PYTEST) $(NO_BROWSER) -m "not further"

benchmark: install
	$(BIN)/python -m benchmarks
