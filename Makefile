# Each target sets up what it needs, in a virtual environment that leaves your Sage untouched.
# It builds on the `sage` on PATH. Where there is none, or with SAGE=, it installs passagemath.
SAGE ?= $(shell command -v sage)
PYTHON ?= python3
FLAVOUR ?= $(if $(SAGE),sage,passagemath)
ifeq ($(FLAVOUR),sage)
VERSION := $(shell "$(SAGE)" --version | grep -oE '[0-9]+\.[0-9a-z.]+' | head -n 1)
VENV = .venv-sage-$(VERSION)
RUN = sh $(VENV)/in-sage "$(CURDIR)/$(VENV)/bin/python"
else
VENV = .venv-$(FLAVOUR)
RUN = "$(CURDIR)/$(VENV)/bin/python"
endif
INSTALL = $(RUN) -m pip install --quiet --disable-pip-version-check --prefer-binary

# What each flavour adds for the demo, and for everything else.
BASE_passagemath = passagemath
BASE_partial = passagemath
BASE_standard = passagemath
FULL_passagemath = -e '.[passagemath-plot]'
FULL_standard = passagemath-standard

.PHONY: demo test test-all doc lint wheel

demo: $(VENV)/.base
	@$(RUN) demo.py $(VENV)

# TESTS=tests/test_cli.py runs a part, and JOBS=2 runs two tests at a time.
test: $(VENV)/.test
	$(RUN) -m pytest -q $(if $(JOBS),-n $(JOBS) --dist worksteal) $(TESTS)

# Real Sage, and the partial and the standard install of passagemath.
test-all:
	@test -n "$(SAGE)" || { echo "test-all needs a sage on PATH, or SAGE=/path/to/sage"; exit 1; }
	$(MAKE) test wheel FLAVOUR=sage
	$(MAKE) test wheel FLAVOUR=partial
	$(MAKE) test FLAVOUR=standard

doc: $(VENV)/.doc
	$(RUN) -m sphinx -q -W --keep-going -b html doc doc/_build/html
	@echo "The manual is in doc/_build/html/index.html"

lint: $(VENV)/.lint
	$(VENV)/bin/ruff check .
	$(VENV)/bin/ruff format --check .
	$(VENV)/bin/mypy
	$(VENV)/bin/lint-imports

wheel: $(VENV)/.base
	$(RUN) tests/installed.py

$(VENV)/.base: pyproject.toml
ifeq ($(FLAVOUR),sage)
	@# Not every Sage has -python and -sh, but each can name its Python.
	@set -e; python=$$("$(SAGE)" -c 'import sys; print(sys.executable)' | tail -n 1); \
	echo "$$python -m venv --system-site-packages $(VENV)"; \
	"$$python" -m venv --system-site-packages $(VENV); \
	: "A Sage built from source is a virtual environment itself, whose packages are not inherited."; \
	"$$python" -c 'import site; print("import site; list(map(site.addsitedir, %r))" % site.getsitepackages())' \
	    > "$$(echo $(VENV)/lib/python*.??/site-packages)/sage.pth"; \
	if "$(SAGE)" -sh -c true >/dev/null 2>&1; \
	then echo "exec '$(SAGE)' -sh -c '\"\$$0\" \"\$$@\"' \"\$$@\""; \
	else echo "PATH='$$(dirname "$$python")':\$$PATH exec \"\$$@\""; fi > $(VENV)/in-sage
else
	$(PYTHON) -m venv $(VENV)
endif
	$(INSTALL) -e '.$(if $(BASE_$(FLAVOUR)),[$(BASE_$(FLAVOUR))])'
	@touch $@

$(VENV)/.test $(VENV)/.doc: $(VENV)/.%: $(VENV)/.base
	$(INSTALL) -e '.[$*]' $(FULL_$(FLAVOUR))
	@touch $@

$(VENV)/.lint: $(VENV)/.base
	$(INSTALL) -e '.[lint]'
	@touch $@
