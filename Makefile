PYTHON ?= python3
BIN := .venv/bin
FUZZ_SECONDS ?= 600

.PHONY: run test lint wheel bench fuzz pictures

run: .venv/.installed
	$(BIN)/lpteach solve problems/dual-three-rows.lp --method dual

test: .venv/.installed-dev
	$(BIN)/pytest -q -n auto

lint: .venv/.installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

wheel: .venv/.installed-dev
	PYTHON=$(PYTHON) bash .ci/installs

# NETLIB is a folder of MPS files; without it that part is left out.
bench: .venv/.installed-dev
	$(BIN)/python -m benchmarks.run $(NETLIB)

fuzz: .venv/.installed-dev
	$(BIN)/python -m tests.fuzz $(FUZZ_SECONDS)

pictures: .venv/.installed-dev
	$(BIN)/python docs/pictures/make.py

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

.venv/.installed-dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable '.[dev]'
	touch $@ .venv/.installed
