# Every target does its own set-up: the only prerequisites are make and Python 3.11 or later.

PYTHON ?= python3
EMACS  ?= emacs
CORPUS ?= ../shared/corpus
SETS   ?= ../shared/eval
PEERS  ?= ../shared/tools/peer.py

BIN   := .venv/bin
READY := .venv/ready
export PATH := $(CURDIR)/$(BIN):$(PATH)
export EMACS

.PHONY: run try test test-model lint bench bench-neural bench-scaling lexicon judge emacs lisp-packages clean

run: $(READY)
	$(BIN)/purview replay examples/letter.keylog

try: $(READY) emacs
	$(EMACS) -Q -L elisp -l examples/try.el

test: $(READY)-dev lisp-packages
	@sh .ci/need tmux tmux tmux
	$(EMACS) -Q --batch -L elisp -L tests/elisp $(addprefix -l ,$(wildcard tests/elisp/*-test.el)) \
	  -f ert-run-tests-batch-and-exit
	$(BIN)/pytest -q

test-model: $(READY)-dev emacs
	$(BIN)/pytest -q -m real_model

lint: $(READY)-dev lisp-packages
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(EMACS) -Q --batch -L elisp -l tests/elisp/packages.el -l tests/elisp/lint.el

# With folders of its own, so that the user's daemon and habits are left alone.
bench: $(READY)-peers emacs
	$(BIN)/python -m compileall -q daemon
	$(BIN)/python tests/benchmarks/peers.py $(SETS) $(PEERS)
	dir=$$(mktemp -d /tmp/purview-bench.XXXXXX); XDG_RUNTIME_DIR=$$dir XDG_DATA_HOME=$$dir XDG_CONFIG_HOME=$$dir \
	  $(EMACS) -Q --batch -L elisp -l tests/benchmarks/keystrokes.el; status=$$?; rm -r $$dir; exit $$status

bench-neural: $(READY)-neural
	$(BIN)/python tests/benchmarks/neural.py $(SETS)

bench-scaling: $(READY)
	$(BIN)/python tests/benchmarks/scaling.py $(SETS)

lexicon: $(READY)-lexicon
	$(BIN)/python -m builder $(CORPUS)

judge: $(READY)-dev
	$(BIN)/python -m builder.judge $(SETS) --reliability

emacs:
	@sh .ci/need $(EMACS) emacs-nox emacs

lisp-packages: emacs
	$(EMACS) -Q --batch -l tests/elisp/packages.el -f test-packages-install

clean:
	rm -rf .venv .cache dist

$(READY): pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --editable .
	touch $@

$(READY)-%: $(READY)
	$(BIN)/pip install --quiet --editable '.[$*]'
	touch $@
