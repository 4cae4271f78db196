PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test test-slow lint browser

run: .venv/installed
	$(BIN)/llna serve

test: .venv/installed-dev browser
	$(BIN)/python -m compileall -q llna  # the tests start many interpreters
	$(BIN)/llna warm-up
	$(BIN)/pytest -m "not slow" --numprocesses 2 --dist loadgroup

# Statistical checks and long walks. One at a time, as some measure time and memory.
# pytest fails when no test is marked, as it should.
test-slow: .venv/installed-dev browser node_modules/installed
	$(BIN)/llna warm-up
	$(BIN)/pytest -m slow

lint: .venv/installed-dev node_modules/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	npm run --silent lint

browser: .venv/installed-dev
	@.ci/get-chromium $(BIN)/playwright

.venv/installed: pyproject.toml requirements.txt
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --requirement requirements.txt --editable .
	touch $@

.venv/installed-dev: .venv/installed
	$(BIN)/pip install --quiet --constraint requirements.txt --editable ".[dev]"
	touch $@

node_modules/installed: package.json package-lock.json
	npm ci --include=dev --ignore-scripts
	touch $@
