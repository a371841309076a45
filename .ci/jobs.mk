# CI's jobs, from the longest. Three run at a time on two cores, since a window leaves its core idle for much of the time.
# FreeCAD 1.1 and 26.3 take one half of each sweep over presets, kinds, examples and reference cases. The older versions
# take the other half, and leave out the tests that are marked as portable.

# One environment is made at a time: they share micromamba's cache.
made = flock build/ci/.making scripts/in-conda $(1) true
pytest = ($(call made,$(1)) && KINSYN_HALF=$(2) scripts/in-conda $(1) python3 -m pytest -q --require-freecad $(3)) \
	> build/ci/$@.log 2>&1

JOBS := 0.20 1.1-window 1.1-features 1.1-others 1.1-tour 1.0 26.3
.PHONY: all $(JOBS)
all: $(JOBS)

# It runs its own jobs two at a time, beside the rest.
0.20:
	KINSYN_HALF=0 MAKEFLAGS= make --jobs=2 --keep-going --output-sync test > build/ci/$@.log 2>&1

1.1-window:
	$(call pytest,1.1,1,tests/gui/test_window.py)

1.1-features:
	$(call pytest,1.1,1,tests/features)

# What needs no FreeCAD has run on numpy 2 in `make test`.
1.1-others:
	$(call made,python-3.8)
	$(call pytest,1.1,1,$(addprefix --ignore=tests/,core files package gui features) \
		--old-python="$$(scripts/in-conda python-3.8 sh -c 'command -v python3')")

1.1-tour:
	$(call pytest,1.1,1,tests/gui --ignore=tests/gui/test_window.py)

# Only what 1.0 shares with neither neighbour: its Assembly, its OpenCASCADE and its documents, and the tutorials that
# use them.
1.0:
	$(call pytest,1.0,0,tests/shapes tests/features/test_assembly.py tests/features/test_origins.py \
		tests/install/test_documents.py tests/gui/test_window.py --in-window="assembly or tutorial" -k "not first_panel and not each_reopens")

# What is new in the development build: OpenCASCADE 8, a panel for each document, timers that run during a boolean, the
# removal of objects that have expressions, and its solver and fields.
26.3:
	$(call pytest,26.3,1,tests/shapes tests/jobs tests/features/test_actions.py tests/gui/test_window.py \
		--in-window="closes or into_view or drag_stops or inches")
