PYTHON ?= python3
BIN := .venv/$(if $(filter Windows_NT,$(OS)),Scripts,bin)

.PHONY: bench demo test lint check-wheel elasticsearch elasticsearch-stop drill

demo: .venv/installed
	$(BIN)/guifan demo $(if $(PORT),--port $(PORT))

test: .venv/installed-dev
	$(BIN)/python -m pytest

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

check-wheel: .venv/installed-dev
	$(BIN)/python scripts/check_wheel.py $(SOURCE)

elasticsearch:
	$(PYTHON) scripts/local_cluster.py start

# Starts clusters of its own, and takes a few minutes.
drill: .venv/installed-dev
	$(BIN)/python -m pytest $(wildcard tests/drills/drill_*.py)

elasticsearch-stop:
	$(PYTHON) scripts/local_cluster.py stop

# RECORDS="100000" picks the sizes, and FILE=authorities.mrc takes a file of your own instead.
bench: .venv/installed-dev
	ES_JAVA_OPTS=-XX:TieredStopAtLevel=4 $(PYTHON) scripts/local_cluster.py start --port 19400 --heap 4g
	trap '$(PYTHON) scripts/local_cluster.py stop --port 19400' EXIT; \
	$(BIN)/python -m benchmarks.speed --elasticsearch http://127.0.0.1:19400 \
		$(addprefix --records ,$(RECORDS)) $(if $(FILE),--file "$(FILE)")

.venv/pyvenv.cfg:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | .venv/pyvenv.cfg
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

.venv/installed-dev: pyproject.toml | .venv/pyvenv.cfg
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	touch $@ .venv/installed
