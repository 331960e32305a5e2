"""Facts that the Lisp and the daemon must both know. Each test holds the two copies of one fact alike.

The file names of each syntax are compared in test_agreement.py.
"""

import json
import re
import tomllib
from typing import get_args, get_type_hints

import pytest

from grades import SYNTAXES
from purview import __version__, paths
from purview.engine.installed_model import ModelState
from purview.engine.settings import NAMES
from purview.errors import PurviewError
from purview.lexicon.words import DIALECT_NAMES
from purview.replay import replay
from purview.serve import wire
from purview.text.encrypted import is_encrypted_name
from support import ROOT, US, emacs

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
SWITCHES = tomllib.loads((paths.RULES / "markup/switches.toml").read_text())
SWITCH_COMMENTS = [
    *("purview: off", "purview:on", "PURVIEW: ignore"),
    *("cspell:disable", "cSpell: enable", "spell-checker:disable-line", "spellchecker: disable-next-line"),
    *("codespell:ignore-begin", "codespell:ignore-end", "codespell:ignore-next-line", "codespell:ignore"),
    *("vale off", "vale on", "vale  off", "vale Vale.Spelling = NO", "vale Vale.Spelling=NO", "vale spelling  = YES"),
    *("LTeX: enabled=false", "ltex:language=de-DE", "LTeX: enabled=true"),
]
WORD_LISTS = [
    *("LocalWords: one two", ";; LocalWords:one,two", "localwords: one"),
    *("<!-- cspell:ignore one, two --> three", "/* cSpell:words one */ two", "{cspell: word one} two"),
    *("CSPELL:ignore one", "[spell-checker:ignore one] two", "SpellChecker:words one"),
    *("cspell:IGNORE one", "cspell:ignoreRegExp one", "cspell:disable one"),
    *("codespell:ignore one", "How to spell: words fail me", "type-checker: ignore one", "my_cspell:ignore one"),
]
FILE_NAMES = [
    *("a.gpg", "a.org.pgp", "a.age", "a.asc", "A.GPG", "a.gpg~", "a.gpg.~1~", "a.age.~12~"),
    *("a.txt", "a.txt~", "a.txt.~1~", "a.gpg.txt", "a.page", "a.ascii", "gpg", "a.gpg/b.txt"),
]


def lisp_value(form):
    return emacs(f"(require 'purview-doctor) (typist-print {form})")[0]


def for_each(strings, body):
    """The value of `body` for each of the strings, which it knows as `it`, in a new buffer."""
    items = " ".join(map(json.dumps, strings))
    values = emacs(f"(dolist (it '({items})) (with-temp-buffer (typist-print (progn {body}))))")
    return dict(zip(strings, values, strict=True))


def test_the_versions():
    header = '(progn (require \'lisp-mnt) (lm-version (locate-library "purview.el")))'
    assert lisp_value(f"(vector purview--protocol purview--version {header})") == [
        wire.VERSION,
        __version__,
        __version__,
    ]


def test_emacs_notices_every_switch_comment():
    for form in (form for forms in SWITCHES["comments"].values() for form in forms):
        assert any(re.fullmatch(form, comment, re.I) for comment in SWITCH_COMMENTS), f"add an example of {form}"
    noticed = for_each([*SWITCH_COMMENTS, "Plain prose."], "(insert it) (and (purview--has-switch-p) t)")
    assert [comment for comment, is_noticed in noticed.items() if not is_noticed] == ["Plain prose."]


def test_the_words_that_a_file_lists():
    for form in SWITCHES["word-lists"]:
        assert any(re.search(form, line) for line in WORD_LISTS), f"add an example of {form}"
    in_emacs = for_each(WORD_LISTS, "(insert it) (vconcat (purview--read-local-words))")
    assert in_emacs == {line: SYNTAXES.local_words(line) for line in WORD_LISTS}


def test_the_names_of_encrypted_files():
    body = '(let ((buffer-file-name (concat "/" it))) (if (purview--encrypted-p) t :json-false))'
    assert for_each(FILE_NAMES, body) == {name: is_encrypted_name(name) for name in FILE_NAMES}


def test_the_syntaxes():
    used = lisp_value("(vconcat (delq nil (mapcar (lambda (entry) (plist-get (cdr entry) :syntax)) purview-modes)))")
    # Emacs sends no syntax for these two, and says itself what is protected.
    assert set(used) == set(SYNTAXES) - {"plain", "unknown"}


def test_the_dialects():
    assert sorted(lisp_value("(vconcat purview--dialects)")) == sorted(DIALECT_NAMES)


@pytest.mark.parametrize("setting", ["auto", "keyboard"])
def test_the_choices_of_a_setting(setting):
    with pytest.raises(PurviewError) as refusal:
        US.updated({setting: "?"})
    choices = str(refusal.value).partition("it takes ")[2].split(", ")
    offered = f"(delq nil (mapcar (lambda (const) (car (last const))) (cdr (get 'purview-{setting} 'custom-type))))"
    safe = f"(seq-filter (lambda (value) (safe-local-variable-p 'purview-{setting} value)) '({' '.join(choices)}))"
    assert lisp_value(f"(vector (vconcat {offered}) (vconcat {safe}))") == [choices, choices]


def test_each_option_is_sent_as_the_setting_of_its_name():
    options = lisp_value("(vconcat purview--setting-options)")
    sent = lisp_value(
        "(progn (dolist (option purview--setting-options) (set option 1)) (setq purview-neural nil) (purview--settings))"
    )
    assert {f"purview-{name}" for name in sent} == set(options) and set(sent) <= set(NAMES)


def test_what_emacs_sends_is_within_the_daemons_limits():
    limits = "purview--max-stretch purview--max-lead purview--max-edits purview--max-edit-length"
    limits += " purview--max-local-words purview--max-local-word-length"
    stretch, lead, edits, edit_length, words, word_length = lisp_value(f"(vector {limits})")
    assert max(stretch, lead) <= wire.MAX_TEXT_LENGTH
    assert max(edits, words) <= wire.MAX_LIST_LENGTH
    # An edit has an old and a new text, and merging can double the new one. A character takes up to four bytes.
    characters = stretch + lead + edits * 3 * edit_length + words * word_length
    assert 4 * characters <= wire.MAX_MESSAGE_BYTES


def test_a_replay_pauses_and_sends_context_as_emacs_does():
    pause = "(round (* 1000 (eval (car (get 'purview-pause 'standard-value)) t)))"
    in_emacs = lisp_value(f"(vector {pause} purview--context-before purview--context-after purview--max-stretch)")
    context = [replay._CONTEXT_BEFORE, replay._CONTEXT_AFTER, replay._MARKUP_CONTEXT_BEFORE]
    assert in_emacs == [replay.PAUSE_MILLISECONDS, *context]


def test_the_doctor_knows_every_state_of_the_model():
    states = get_args(get_type_hints(ModelState)["state"])
    body = """(require 'purview-doctor)
              (cl-letf (((symbol-function 'purview--doctor-status) (lambda () (list :model it))))
                (purview--doctor-line "Model" #'purview--doctor-model))"""
    lines = for_each([*states, "new"], body)
    assert [state for state, line in lines.items() if "unknown" in line] == ["new"]


def test_the_installer_knows_the_distribution_and_its_oldest_python():
    command = '(vconcat (apply #\'append (purview--uv-commands "uv" "/a" ".")))'
    words, probe, message = lisp_value(f"(vector {command} purview--python-probe purview--no-python)")
    oldest = PROJECT["requires-python"].removeprefix(">=")
    assert PROJECT["name"] in words and PROJECT["requires-python"] in words
    assert f"< ({oldest.replace('.', ', ')})" in probe and f"Python {oldest} " in message
