# Debian's FreeCAD belongs to the system's Python, which need not be the first on PATH.
PYTHON ?= /usr/bin/python3
TOOLS := .venv/bin

.PHONY: demo test lint test-core test-freecad benchmark packages tools

demo: packages
	@mkdir -p build
	@$(PYTHON) -m freecad_kinsyn workspace examples/bonev.json -o build/bonev_workspace.step

test: lint test-core test-freecad

lint: tools
	$(TOOLS)/ruff check .
	$(TOOLS)/ruff format --check .
	$(TOOLS)/mypy
	$(TOOLS)/lint-imports --no-cache

# In an environment that has no FreeCAD.
test-core: tools
	$(TOOLS)/python -m pytest -q tests/core tests/files tests/package

test-freecad: packages
	$(PYTHON) -m pytest -q --require-freecad

benchmark: packages tools
	$(TOOLS)/pip install -q -e ".[peers]"
	OPENBLAS_NUM_THREADS=1 $(TOOLS)/python benchmarks/four_bar_sweep.py
	OPENBLAS_NUM_THREADS=1 $(TOOLS)/python benchmarks/synthesis.py
	$(PYTHON) benchmarks/workspace.py
	OPENBLAS_NUM_THREADS=1 $(PYTHON) benchmarks/in_process.py
	OPENBLAS_NUM_THREADS=1 $(PYTHON) benchmarks/planar_loci.py
	$(PYTHON) benchmarks/seeded.py
	OPENBLAS_NUM_THREADS=1 $(TOOLS)/python benchmarks/rotobot.py

packages:
	@scripts/install-packages

tools: .venv/installed

.venv/installed: pyproject.toml | packages
	$(PYTHON) -m venv --clear .venv
	$(TOOLS)/pip install -q -e ".[dev]"
	touch $@
