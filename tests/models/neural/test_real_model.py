"""With SmolLM2 itself, which these tests fetch. `make test-model` runs them, and so does CI."""

import json
import os
import subprocess
from pathlib import Path

import pytest

from purview import paths
from purview.neural.conversion.checkpoint import Checkpoint
from purview.neural.scorer import Scorer
from support import BIN, ROOT, emacs, json_rows, purview
from tiny_model import assert_scores_match

pytestmark = pytest.mark.real_model
# Before any test has moved HOME, where the hub's client may have its settings.
OWN_ENVIRONMENT = dict(os.environ)
# The n-grams cannot tell what is poured, and the model can.
TEXT = "The waiter uncorked the wone for us. "


@pytest.fixture(scope="module")
def data_folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("data")
    subprocess.run(
        [BIN / "purview", "model", "install"], env=OWN_ENVIRONMENT | {"XDG_DATA_HOME": str(folder)}, check=True
    )
    return folder


@pytest.fixture(autouse=True)
def installed(home, data_folder):
    paths.model_folder().parent.mkdir(parents=True)
    paths.model_folder().symlink_to(data_folder / "purview/model")


def test_the_converted_model_agrees_with_a_float32_forward_pass(tmp_path):
    program = f"import pathlib, purview.neural.conversion.hub as hub; print(hub.fetch(pathlib.Path('{tmp_path}')))"
    path = subprocess.check_output([BIN / "python", "-c", program], env=OWN_ENVIRONMENT, text=True).strip()
    assert_scores_match(Scorer(paths.model_folder()), Checkpoint(Path(path)), tolerance=1.2)


def test_it_has_been_read_rightly_since_it_knows_english():
    prefix = "The days of the week are Monday, Tuesday, Wednesday,"
    right, wrong = Scorer(paths.model_folder()).score(prefix, [" Thursday, Friday", " Friday, Thursday"])
    assert right > -1 and wrong < -4


def finding(*options):
    record = json.dumps({"id": 1, "text": TEXT})
    return json.loads(purview("check", "--jsonl", *options, stdin=record).stdout)["findings"][0]


def test_check_uses_it_unless_told_not_to():
    with_it, without = finding(), finding("--no-neural")
    assert (
        with_it["suggestions"][0] == "wine" and with_it["probability"] > without["probability"] and not without["auto"]
    )
    paths.settings_file().parent.mkdir(parents=True)
    paths.settings_file().write_text("neural = false\n")
    assert json_rows(purview("check", "--format=json", stdin=TEXT).stdout)[0]["probability"] == without["probability"]


@pytest.mark.parametrize(
    ("text", "meant"),
    [("He said that he wont be able to come.", "won't"), ("I cant book the hotel until then.", "can't")],
)
def test_it_does_not_stop_a_contraction_from_getting_its_apostrophe(text, meant):
    for flag in ("--no-neural", "--neural"):
        (found,) = json_rows(purview("check", "--format=json", "--auto=slips", flag, stdin=text).stdout)
        assert found["suggestions"][0] == meant and found["auto"]


def test_an_unpaced_replay_does_not_depend_on_timing():
    first, second = (json.loads(purview("replay", "--json", ROOT / "examples/letter.keylog").stdout) for _ in range(2))
    assert first["corrections"] == second["corrections"] and "I receive the mail" in first["text"]


def test_it_revises_a_verdict_in_emacs():
    first, second = (finding(flag)["probability"] for flag in ("--no-neural", "--neural"))
    assert second > first + 0.05
    revised = f"(lambda (mark) (> (plist-get (overlay-get mark 'purview) :probability) {(first + second) / 2}))"
    lisp = f"""(setq purview-auto 'off) (typist-buffer) (typist-type "{TEXT}")
               (typist-wait (lambda () (seq-some {revised} (purview--marks 1 (point-max))))) (typist-report)"""
    assert emacs(lisp) == [[TEXT + "|", ["wone"]]]


def test_it_makes_a_correction_sure_in_emacs():
    assert not finding("--no-neural")["auto"]
    lisp = f"""(typist-buffer) (typist-type "{TEXT}")
               (typist-wait (lambda () (string-search "wine" (buffer-string)))) (typist-report)"""
    assert emacs(lisp) == [[TEXT.replace("wone", "wine") + "|", []]]
