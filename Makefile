PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test quick lint install

demo: .venv/.installed
	$(BIN)/throughband demo

# Many tests wait on a database or a socket, so one worker more than there are cores keeps them all busy.
WORKERS = $$(($$(nproc 2>/dev/null || getconf _NPROCESSORS_ONLN) + 1))

test: .venv/.installed-dev
	$(BIN)/pytest -n $(WORKERS) --dist worksteal

QUICK := tests/control/test_true_record.py tests/control/test_editing.py tests/control/test_actions.py \
	tests/planning/test_filed.py tests/planning/test_tuning.py tests/planning/test_rotation.py \
	tests/formats/test_toml.py tests/corridor tests/store tests/cli/test_editing.py

quick: .venv/.installed-dev
	$(BIN)/pytest -n auto -k "not postgresql" $(QUICK)

lint: .venv/.installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

install: .venv/.installed

$(BIN)/pip:
	$(PYTHON) -m venv .venv

.venv/.installed: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable .
	touch $@

.venv/.installed-dev: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable ".[dev]"
	touch $@ .venv/.installed
