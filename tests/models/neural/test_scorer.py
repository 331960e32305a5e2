"""However the questions are batched and cached, the answers are those of a plain forward pass."""

import json
import random
import shutil
import subprocess
from itertools import pairwise

import numpy as np
import pytest

from purview import paths
from purview.neural.conversion.gguf_file import GgufFile
from purview.neural.conversion.install import install
from purview.neural.folder import FORMAT
from purview.neural.loading import open_scorer
from support import BIN, ROOT, purview
from tiny_model import assert_scores_match, log_probabilities, write_gguf

FORMAT_1 = ROOT / "tests/fixtures/model-format-1"
TEXT = "We went to the post office, and the parcel came from Spain at last, as they had told us that it would."


@pytest.fixture
def model(tmp_path):
    install(path := write_gguf(tmp_path / "tiny.gguf"))
    return GgufFile(path)


def new_scorer():
    return open_scorer(paths.model_folder(), threads=1)


def test_foresight_is_that_of_a_forward_pass(model):
    scorer, at = new_scorer(), TEXT.index(" the parcel")
    expected = log_probabilities(model, [0, *scorer.tokens("\n" + TEXT)])[len(scorer.tokens("\n" + TEXT[:at])) :]
    scores, words = scorer.predict(TEXT[:at], [" the", " parcel"], TEXT[at + 11 :], -100)
    assert list(map(len, scores)) == [1, 7] and np.abs(np.concatenate(scores) - expected[:8]).max() < 0.4
    assert words.keys() == {"t", "the"} and words["the"] == scores[0][0]
    assert scorer.predict(TEXT[:at], [" the"], "", 0).words == {}


def test_answers_do_not_depend_on_what_was_asked_before(model):
    used, generator, words = new_scorer(), random.Random(1), (TEXT.split() * 8)
    for _ in range(25):
        at = generator.choice([0, 1, 5, 6, 7, 20, 21, 150, 151])
        prefix, word = " ".join(words[:at]), " " + generator.choice([words[at], "other"])
        ahead = generator.choice(["", " " + " ".join(words[at + 1 : at + 30])])
        texts = [word + " and so on", word, *(f" {other} of it" * 2 for other in generator.sample(words, 4))]
        fresh = new_scorer()
        assert used.predict(prefix, [word], ahead, -9).scores[0] == pytest.approx(
            fresh.predict(prefix, [word], "", -9).scores[0], abs=0.2
        )
        assert used.score(prefix, texts) == pytest.approx([fresh.score(prefix, [t])[0] for t in texts], abs=0.5)


def test_a_tree_is_laid_out_alike_however_far_ahead_the_text_was_read(model, monkeypatch):
    at, layouts = TEXT.index(" the parcel"), []
    for ahead in (None, "", " came", TEXT[at + 11 :]):
        scorer, passes = new_scorer(), []
        run = scorer._network.run
        if ahead is not None:
            scorer.predict(TEXT[:at], [" the", " parcel"], ahead, -9)
        monkeypatch.setattr(
            scorer._network, "run", lambda *args, run=run, passes=passes: passes.append(args) or run(*args)
        )
        scorer.score(TEXT[:at], [" the parcel", " a parcel"])
        tokens, sees = passes[-1]
        layouts.append((tokens, [(np.flatnonzero(row) % 16).tolist() for row in sees]))
    assert layouts == layouts[:1] * 4


def test_the_opening_is_not_read_again_and_no_token_of_the_trunk_is_read_alone(model, monkeypatch):
    scorer, passes = new_scorer(), []
    run = scorer._network.run
    monkeypatch.setattr(scorer._network, "run", lambda *args: passes.append(args[1].shape) or run(*args))
    for at in (*range(30), 0):
        scorer.predict(TEXT[:at], [TEXT[at]], "", -9)
    assert len(passes) > 9
    assert all(tokens > 1 and places - tokens >= len(scorer._opening) for tokens, places in passes)


def test_a_frugal_scorer_gives_the_same_answers(model):
    usual, low_memory = new_scorer(), open_scorer(paths.model_folder(), threads=1, low_memory=True)
    for start, end in pairwise(at for at, letter in enumerate(TEXT) if letter == " "):
        question = TEXT[:start], [TEXT[start:end]], TEXT[end:], -9
        assert low_memory.predict(*question).scores[0] == pytest.approx(usual.predict(*question).scores[0], abs=0.2)


def test_reading_ahead_saves_passes(model, monkeypatch):
    scorer, passes = new_scorer(), []
    run = scorer._network.run
    monkeypatch.setattr(scorer._network, "run", lambda tokens, *rest: passes.append(tokens) or run(tokens, *rest))
    spaces = [at for at, letter in enumerate(TEXT) if letter == " "]
    for start, end in pairwise(spaces):
        scorer.predict(TEXT[:start], [TEXT[start:end]], TEXT[end:], -9)
    assert len(passes) <= 3 and sum(map(len, passes)) <= len(scorer.tokens("\n" + TEXT))


def test_a_model_of_format_1_is_migrated_once_by_whoever_comes_first(tmp_path):
    shutil.copytree(FORMAT_1, paths.model_folder())
    assert purview("model", "status").stdout.startswith("installed: Tiny")
    (tmp_path / "a.txt").write_text("It is a grat day.")
    command = [BIN / "purview", "check", tmp_path / "a.txt"]
    checks = [subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) for _ in range(3)]
    assert [check.communicate()[1] for check in checks] == [b""] * 3
    assert json.loads((paths.model_folder() / "model.json").read_text())["format"] == FORMAT
    assert not list(paths.model_folder().parent.glob(".*"))
    # Its weights have been rounded twice, and the errors of up to 15 tokens add up.
    assert_scores_match(new_scorer(), GgufFile(write_gguf(tmp_path / "tiny.gguf")), tolerance=1.5)


def test_a_migration_that_fails_leaves_the_old_model(monkeypatch):
    def disk_full(*_):
        raise OSError(28, "No space left on device")

    shutil.copytree(FORMAT_1, paths.model_folder())
    monkeypatch.setattr("purview.neural.conversion.install.write_graph", disk_full)
    with pytest.raises(Exception, match="No space left"):
        new_scorer()
    assert all((paths.model_folder() / old.name).read_bytes() == old.read_bytes() for old in FORMAT_1.iterdir())


def test_an_interrupted_installation_is_cleared_away_and_loses_nothing(model, tmp_path):
    (left := paths.model_folder().with_name(".model-left")).mkdir()
    paths.model_folder().rename(left / "old")
    assert purview("model", "install", tmp_path / "absent.gguf").returncode == 2
    assert purview("model", "status").returncode == 0 and not left.exists()
