# Every target sets up what it needs in .venv. Only Python and Rust must be installed.
PYTHON ?= python3
BIN := .venv/bin
RUST_SOURCES := Cargo.toml Cargo.lock $(shell find rust -name '*.rs' -o -name Cargo.toml)
export PYO3_PYTHON := $(CURDIR)/$(BIN)/python

.PHONY: demo test lint build

demo: build
	$(BIN)/siwr solve examples/grid/domain.pddl examples/grid/problem.pddl --trace

test: build .venv/has-test
	cargo test --locked -p siwr-core
	$(BIN)/pytest

lint: build .venv/has-test .venv/has-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	cargo fmt --check
	cargo clippy --locked --workspace --all-targets -- -D warnings

build: .venv/has-siwr

$(BIN)/python:
	$(PYTHON) -m venv .venv

# An editable release build: changes to Python files and sketches need no new one.
.venv/has-siwr: pyproject.toml $(RUST_SOURCES) | $(BIN)/python
	$(BIN)/pip install --quiet --editable .
	touch $@

.venv/has-%: pyproject.toml | .venv/has-siwr
	$(BIN)/pip install --quiet --editable '.[$*]'
	touch $@
