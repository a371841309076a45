# Debian's FreeCAD belongs to the system's Python, which need not be the first on PATH.
PYTHON ?= /usr/bin/python3
TOOLS := .venv/bin

.PHONY: demo test quick lint test-core test-freecad test-window benchmark pictures packages tools

demo: packages
	@mkdir -p build
	@$(PYTHON) -m freecad_kinsyn workspace examples/bonev.json -o build/bonev_workspace.step

test: lint test-freecad test-core test-window

# What all the families share, the files and the manual; and a hexapod and a four-bar in FreeCAD, without its window.
quick: lint build/python/steputils
	$(TOOLS)/python -m pytest -q tests/core/model tests/core/numerics tests/files tests/package
	$(PYTHON) -m pytest -q --require-freecad $(patsubst %,tests/features/test_%.py,public_api words rus four_bar)

lint: tools
	$(TOOLS)/ruff check .
	$(TOOLS)/ruff format --check .
	$(TOOLS)/mypy
	$(TOOLS)/lint-imports --no-cache

# In an environment that has no FreeCAD.
test-core: tools
	$(TOOLS)/python -m pytest -q tests/core tests/files tests/package

test-freecad: packages build/python/steputils
	$(PYTHON) -m pytest -q --require-freecad --ignore=tests/core --ignore=tests/gui

test-window: packages build/python/steputils
	$(PYTHON) -m pytest -q --require-freecad tests/gui

# Every script runs, even after one has missed its target.
benchmark: packages tools
	$(TOOLS)/pip install -q -e ".[peers]"
	@status=0; run() { echo "$$*"; "$$@" || status=1; }; \
	run xvfb-run -a $(PYTHON) benchmarks/start_up.py; \
	run $(PYTHON) benchmarks/riders.py; \
	for name in workspace seeded other_families; do run $(PYTHON) benchmarks/$$name.py; done; \
	export OPENBLAS_NUM_THREADS=1; \
	for name in in_process planar_loci clearance envelope; do run $(PYTHON) benchmarks/$$name.py; done; \
	for name in rotobot four_bar_sweep linkages synthesis path_synthesis requirements_proved sizing loads; do run $(TOOLS)/python benchmarks/$$name.py; done; \
	exit $$status

pictures: packages
	scripts/in-conda 1.1 scripts/make-pictures docs/pictures
	$(PYTHON) scripts/make-diagrams docs/diagrams

packages:
	@scripts/install-packages

# Debian does not package this STEP reader. Its Python is left alone: pyproject.toml puts the folder on pytest's path.
build/python/steputils: | packages
	$(PYTHON) -m pip install -q --no-deps --target $(@D) steputils==0.1

tools: .venv/installed

.venv/installed: pyproject.toml | packages
	$(PYTHON) -m venv --clear .venv
	$(TOOLS)/pip install -q -e ".[dev]"
	touch $@
