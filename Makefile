PYTHON ?= python3
PROGRAMS := $(if $(filter Windows_NT,$(OS)),Scripts,bin)
BIN := .venv/$(PROGRAMS)

.PHONY: bench demo test lint check-wheel constraints elasticsearch elasticsearch-stop drill drill-clients

demo: .venv/installed
	$(BIN)/guifan demo $(if $(PORT),--port $(PORT))

test: .venv/installed-dev
	$(BIN)/python -m pytest --numprocesses 2 --dist loadfile

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

check-wheel: .venv/installed-dev
	$(BIN)/python scripts/check_wheel.py $(if $(CI),--constraint constraints.txt) $(SOURCE)

# Pins the newest versions that pyproject.toml allows. The oldest supported Python resolves them,
# so that they install on the newer ones too.
constraints:
	$(PYTHON) -c 'import sys; sys.version_info[:2] == (3, 11) or sys.exit("Set PYTHON to a Python 3.11.")'
	$(PYTHON) -m venv --clear .cache/constraints
	.cache/constraints/$(PROGRAMS)/python -m pip install --quiet --no-compile ".[dev]"
	echo '# The versions that CI and the Dockerfile install. Written by `make constraints`.' > .cache/pins
	.cache/constraints/$(PROGRAMS)/python -m pip list --format freeze \
		--exclude guifan --exclude pip --exclude setuptools >> .cache/pins
	mv .cache/pins constraints.txt
	rm -r .cache/constraints

elasticsearch:
	$(PYTHON) scripts/local_cluster.py start

# Starts clusters of its own, and takes a few minutes.
drill: .venv/installed-dev
	$(BIN)/python -m pytest $(wildcard tests/drills/drill_*.py)

# Needs Debian's openrefine, idzebra-2.0, yaz, maven and default-jdk-headless.
drill-clients: .venv/installed-dev
	CI=true $(BIN)/python -m pytest tests/drills/drill_openrefine.py tests/drills/drill_catalogues.py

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

# Without the constraints, so that the demo installs wherever pip can find versions that fit.
.venv/installed: pyproject.toml | .venv/pyvenv.cfg
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

.venv/installed-dev: pyproject.toml constraints.txt | .venv/pyvenv.cfg
	$(BIN)/python -m pip install --quiet --constraint constraints.txt --editable ".[dev]"
	touch $@ .venv/installed
