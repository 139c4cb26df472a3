# Every target sets up what it needs in .venv. Only Python and Rust must be installed.
PYTHON ?= python3
BIN := .venv/bin
RUST_SOURCES := Cargo.toml Cargo.lock $(shell find rust -name '*.rs' -o -name Cargo.toml)
export PYO3_PYTHON := $(CURDIR)/$(BIN)/python

.PHONY: demo test test-long lint build dist test-dist oracles tools

demo: build
	$(BIN)/siwr solve examples/ferry/domain.pddl examples/ferry/problem.pddl --trace
	$(BIN)/siwr solve examples/learning/domain.pddl examples/learning/large.pddl \
		--plan-file .venv/archive.plan --save-sketch .venv/archive.sketch

test: build .venv/has-test
	cargo test --locked -p siwr-core
	$(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist worksteal

# The tests of the core on many more random tasks.
test-long: build .venv/has-test
	HYPOTHESIS_PROFILE=long CARGO_PROFILE_TEST_OPT_LEVEL=3 cargo test --locked -p siwr-core
	HYPOTHESIS_PROFILE=long $(BIN)/pytest --numprocesses auto --maxprocesses 4 \
		tests/engine tests/best_first tests/check tests/cheaper

lint: build .venv/has-test .venv/has-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	cargo fmt --check
	cargo clippy --locked --workspace --all-targets -- -D warnings

# The sdist, and the wheel that is built from it, in dist/.
dist: .venv/has-dist
	$(BIN)/python tests/packaging/installs.py build

# Installs each of SOURCES (wheel, sdist, git) in a clean environment, and solves tasks there.
SOURCES ?= wheel
test-dist: dist
	$(BIN)/python tests/packaging/installs.py $(SOURCES)

# Other people's implementations, which some tests compare with and otherwise skip.
oracles: | $(BIN)/python
	$(BIN)/pip install --quiet --only-binary :all: --no-deps dlplan==0.3.29
	$(BIN)/pip install --quiet --only-binary :all: --no-warn-conflicts pymimir==0.13.63

build: .venv/has-siwr

# maturin also copies the wheel's data into the package, but a checkout reads its own.
install = $(BIN)/pip install --quiet --editable '$(1)' && rm -rf python/siwr/sketches python/siwr/examples

# Sets up at once what the other targets would install one by one.
ALL_TOOLS := .[test,lint,dist]
tools: | $(BIN)/python
	$(call install,$(ALL_TOOLS))
	$(BIN)/python -m compileall -q python/siwr
	touch .venv/has-siwr .venv/has-test .venv/has-lint .venv/has-dist

$(BIN)/python:
	$(PYTHON) -m venv .venv

# An editable release build: changes to Python files and sketches need no new one.
.venv/has-siwr: pyproject.toml $(RUST_SOURCES) | $(BIN)/python
	$(call install,.)
	$(BIN)/python -m compileall -q python/siwr
	touch $@

.venv/has-%: pyproject.toml | .venv/has-siwr
	$(call install,.[$*])
	touch $@
