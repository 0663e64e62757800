# Each target sets up what it needs, in a virtual environment that leaves your Sage untouched.
# It builds on the `sage` on PATH. Where there is none, or with SAGE=, it installs passagemath.
SAGE ?= $(shell command -v sage)
PYTHON ?= python3
FLAVOUR ?= $(if $(SAGE),sage,passagemath)
VENV = .venv-$(FLAVOUR)
RUN = $(if $(filter sage,$(FLAVOUR)),$(SAGE) -sh -c '"$$0" "$$@"') $(CURDIR)/$(VENV)/bin/python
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

test: $(VENV)/.test
	$(RUN) -m pytest -q $(TESTS)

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
	$(SAGE) -python -m venv --system-site-packages $(VENV)
	@# A Sage built from source is a virtual environment itself, whose packages are not inherited.
	@$(SAGE) -python -c 'import site; print("import site; list(map(site.addsitedir, %r))" % site.getsitepackages())' \
	    > "$$(echo $(VENV)/lib/python*/site-packages)/sage.pth"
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
