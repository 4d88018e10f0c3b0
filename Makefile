PYTHON ?= python3
BIN := .venv/bin
PIP := $(BIN)/python -m pip install --quiet --constraint constraints.txt
# Work is spread over processes, and threads inside BLAS would only compete with them.
export OPENBLAS_NUM_THREADS := 1

.PHONY: run test install lint test-cluster test-schema test-clients test-browser test-examples \
	test-packaging test-r test-released test-durability test-fuzz test-programmes test-staffing test-fitting test-stress test-chaos test-sentences \
	test-cli test-agreement bench load openapi constraints

run: install
	$(BIN)/ringfence serve $(ARGS)

# Three at once on two cores, since tests of jobs spend much of their time waiting.
test: install
	$(BIN)/pytest --ignore tests/slow --numprocesses 3 --dist loadfile

install: .venv/installed

.venv/installed: pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(PIP) --editable '.[test]'
	touch $@

.venv/installed-dev: .venv/installed
	$(PIP) --editable '.[dev]'
	touch $@

node_modules/installed: package.json
	npm install --no-package-lock --no-audit --no-fund
	touch $@

lint: .venv/installed-dev node_modules/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/hadolint Dockerfile
	node_modules/.bin/biome ci
	node_modules/.bin/tsc
	Rscript -e 'found <- lintr::lint("benchmarks/epiestim.R", lintr::linters_with_defaults(line_length_linter = lintr::line_length_linter(100))); print(found); quit(status = length(found) > 0)'

# The slower suites. docs/architecture.md says what each needs.
test-cluster test-schema test-clients test-browser test-examples test-packaging test-r \
test-released test-durability test-fuzz test-programmes test-staffing test-fitting test-stress test-chaos test-sentences \
test-cli test-agreement: test-%: .venv/installed-dev
	$(BIN)/pytest tests/slow/test_$*.py

bench: install
	$(BIN)/python -m benchmarks $(ARGS)

load: install
	$(BIN)/python -m benchmarks.load

openapi: install
	$(BIN)/ringfence openapi > openapi.yaml

# Pins what is installed now. Upgrade inside .venv first.
constraints: .venv/installed-dev
	$(BIN)/python -m pip freeze --exclude-editable > constraints.txt
