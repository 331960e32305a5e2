# Every target does its own set-up: the only prerequisites are make and Python 3.11 or later.

PYTHON ?= python3
EMACS  ?= emacs
CORPUS ?= data/corpus
SETS   ?= data/sets
CORRECTIONS ?=
DOCUMENTS ?= docs tests/samples
PEERS  ?= tests/benchmarks/peer.py

BIN   := .venv/bin
READY := .venv/ready
EMACS_30 := .cache/emacs-30/emacs
GRAMMARS := .cache/grammars
LANGUAGES := .cache/languages
WINDOWS := .cache/windows
# The tests that type at a human pace mostly wait, so there are more workers than cores.
PYTEST := $(BIN)/pytest -q --numprocesses 4 --dist worksteal
export PATH := $(CURDIR)/$(BIN):$(PATH)
export EMACS

.PHONY: run try demo test test-quick test-emacs test-emacs-30 test-lisp test-model test-windows lint bench bench-neural bench-scaling
.PHONY: bench-lsp bench-markup bench-languages lexicon judge judge-neural judge-languages
.PHONY: emacs parsers aspell dictionaries neovim tmux lisp-packages clean

run: $(READY)
	$(BIN)/purview replay examples/letter.keylog

try: $(READY) emacs
	$(EMACS) -Q -L elisp -l examples/try.el

# Records the README's animation.
demo: $(READY)-demo emacs
	@sh .ci/need fc-match "fontconfig fonts-dejavu-core" fontconfig
	$(BIN)/python docs/record_demo.py $(EMACS) docs/demo.gif

test: test-lisp tmux parsers aspell dictionaries neovim $(READY)-dev
	$(PYTEST)

# The tests that start few processes, and never wait for a typist.
QUICK := $(addprefix tests/,engine grammar lexicon markup text models/test_cloze.py models/test_trees.py \
  memory/test_repairs.py cli/test_check.py serve/test_daemon.py serve/lsp/test_in_step.py \
  test_api.py test_layers.py test_pack.py test_snapshot.py test_tuning.py)

test-quick: test-lisp parsers $(READY)-dev
	$(BIN)/pytest -q --numprocesses auto --dist worksteal --ignore tests/markup/test_properties.py $(QUICK)

# Only the tests that run Emacs, for trying another one with EMACS=.
test-emacs: test-lisp tmux dictionaries $(READY)-dev
	$(PYTEST) tests/end_to_end tests/serve/test_faults.py

test-emacs-30: lisp-packages $(EMACS_30) $(GRAMMARS)/ready
	$(MAKE) test-emacs EMACS=$(CURDIR)/$(EMACS_30)

test-lisp: lisp-packages
	$(EMACS) -Q --batch -L elisp -L tests/elisp $(addprefix -l ,$(wildcard tests/elisp/*-test.el)) \
	  -f ert-run-tests-batch-and-exit

test-model: $(READY)-dev emacs tmux
	$(BIN)/pytest -q -m real_model

# Installs a wheel in a Windows Python, under Wine. The sample must come out as it does here.
test-windows: $(READY)-dev $(WINDOWS)/ready
	sh .ci/test-windows $(WINDOWS)

$(WINDOWS)/ready: pyproject.toml .ci/make-windows-python | $(READY)-dev
	sh .ci/make-windows-python $(WINDOWS)
	touch $@

lint: $(READY)-dev lisp-packages
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(EMACS) -Q --batch -L elisp -l tests/elisp/packages.el -l tests/elisp/lint.el

# With folders of its own, so that the user's daemon and habits are left alone.
bench: $(READY)-peers emacs
	$(BIN)/python -m compileall -q daemon
	$(BIN)/python tests/benchmarks/peers.py $(SETS) $(PEERS)
	$(BIN)/python tests/benchmarks/second_check.py $(SETS)
	$(BIN)/python tests/benchmarks/typing_pace.py $(SETS)
	for script in keystrokes round_trip; do \
	  dir=$$(mktemp -d /tmp/purview-bench.XXXXXX); XDG_RUNTIME_DIR=$$dir XDG_DATA_HOME=$$dir XDG_CONFIG_HOME=$$dir \
	    $(EMACS) -Q --batch -L elisp -l tests/benchmarks/$$script.el; status=$$?; rm -r $$dir; [ $$status = 0 ] || exit 1; \
	done

bench-neural: $(READY)-neural
	$(BIN)/python tests/benchmarks/neural.py $(SETS)
	$(BIN)/python tests/benchmarks/checking_files.py $(DOCUMENTS)
	$(BIN)/python tests/benchmarks/earlier_text.py $(DOCUMENTS)

bench-lsp: $(READY)-peers
	$(BIN)/python tests/benchmarks/language_server.py $(SETS)

bench-markup: $(READY)-dev parsers
	$(BIN)/python tests/benchmarks/real_files.py $(DOCUMENTS)
	$(BIN)/python tests/benchmarks/markup.py $(DOCUMENTS)

bench-languages: $(LANGUAGES)/ready
	XDG_DATA_HOME=$(CURDIR)/$(LANGUAGES) $(BIN)/python tests/benchmarks/languages.py $(SETS)/languages

$(LANGUAGES)/ready: $(READY)-dev | dictionaries
	for code in de_DE es_ES fr_FR ru_RU; do XDG_DATA_HOME=$(CURDIR)/$(@D) $(BIN)/purview languages add $$code || exit 1; done
	touch $@

bench-scaling: $(READY)
	$(BIN)/python tests/benchmarks/scaling.py $(SETS)

lexicon: $(READY)-lexicon
	$(BIN)/python -m builder $(CORPUS) $(addprefix --corrections ,$(CORRECTIONS))

judge: $(READY)-dev $(READY)-lexicon
	$(BIN)/python -m builder.judge $(SETS) $(addprefix --corrections ,$(CORRECTIONS)) --reliability

judge-neural: $(READY)-dev $(READY)-lexicon
	$(BIN)/python -m builder.judge $(SETS) $(addprefix --corrections ,$(CORRECTIONS)) --reliability --neural

judge-languages: $(LANGUAGES)/ready
	XDG_DATA_HOME=$(CURDIR)/$(LANGUAGES) $(BIN)/python -m builder.languagejudge $(SETS)/languages --measure records

emacs:
	@sh .ci/need $(EMACS) emacs-nox emacs

# The tests of markup compare Purview with these.
parsers: emacs
	@sh .ci/need makeinfo texinfo texinfo
	@sh .ci/need asciidoctor asciidoctor asciidoctor
	@sh .ci/need patch patch patch

# The tests of the ispell pipe compare Purview with this.
aspell:
	@sh .ci/need aspell "aspell aspell-en" aspell

dictionaries:
	@sh .ci/need /usr/share/hunspell/de_DE.dic hunspell-de-de hunspell-de
	@sh .ci/need /usr/share/hunspell/es_ES.dic hunspell-es hunspell-es
	@sh .ci/need /usr/share/hunspell/fr_FR.dic hunspell-fr hunspell-fr
	@sh .ci/need /usr/share/hunspell/ru_RU.dic hunspell-ru hunspell-ru

neovim:
	@sh .ci/need nvim neovim neovim

tmux:
	@sh .ci/need tmux tmux tmux

$(EMACS_30):
	sh .ci/unpack-emacs-30 $(@D)

$(GRAMMARS)/ready: .ci/grammars.txt .ci/export_grammars.py | $(READY)
	@sh .ci/need cc "gcc libc6-dev" gcc
	rm -rf $(GRAMMARS)
	$(BIN)/pip install --quiet --no-deps --no-compile --only-binary :all: --target $(GRAMMARS)/wheels --requirement $<
	$(BIN)/python .ci/export_grammars.py $(GRAMMARS)
	touch $@

lisp-packages: emacs
	$(EMACS) -Q --batch -l tests/elisp/packages.el -f test-packages-install

clean:
	rm -rf .venv .cache dist

# pip leaves an editable install uncompiled. Under PYTHONDONTWRITEBYTECODE every process would then compile it again.
$(READY): pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --editable .
	$(BIN)/python -m compileall -q daemon
	touch $@

$(READY)-%: $(READY)
	$(BIN)/pip install --quiet --editable '.[$*]'
	touch $@
