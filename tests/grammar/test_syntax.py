from collections import Counter

import pytest

from builder.eigenunits import discover_suffixes
from purview.errors import PurviewError
from purview.languages.english.grammar.phrases import Grammar
from purview.languages.english.models.confusions import Link
from purview.languages.english.models.usage import Anomaly


@pytest.mark.parametrize(
    "segments",
    [
        "the | the brown bear",
        "ate the nice friendly",
        "ate the nice friendly cat",
        "the boxes that came with the new printer are empty",
        "the boxes that came with the new printer | is empty",
        "she has | wrote",
        "a lot of people are here",
        "the cat and the dog are here",
    ],
)
def test_maximal_segments(pack, segments):
    words = segments.replace("| ", "").split()
    breaks, _ = pack.parser.parse(words)
    assert " ".join("| " * (index in breaks) + word for index, word in enumerate(words)) == segments


def test_an_open_edge_is_not_a_whole_phrase(pack):
    assert not pack.parser.parse(["she", "saw", "the"])[1].is_clause
    assert pack.parser.parse(["she", "saw", "the", "cat"])[1].is_clause


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("what", "g:1: expected"),
        ("S -> NP[Q]", "g:1: the feature Q"),
        ("S -> NP", "nothing makes NP"),
        ("S -> S S", "S begins with itself"),
    ],
)
def test_a_bad_grammar_is_explained(tmp_path, line, message):
    (tmp_path / "g").write_text(line)
    with pytest.raises(PurviewError, match=message):
        Grammar(tmp_path / "g")


@pytest.mark.parametrize(
    ("written", "meant", "link"),
    [
        ("form", "from", Link.KEYBOARD),
        ("there", "their", Link.SOUND),
        ("its", "it's", Link.APOSTROPHE),
        ("go", "went", Link.VERB_FORM),
        ("mouse", "mice", Link.NUMBER),
        ("with", "to", Link.FREQUENCY),
    ],
)
def test_confusions_are_discovered(pack, written, meant, link):
    assert (meant, link) in [confusion[:2] for confusion in pack.confusions.of(written)]


def test_a_differential_grammar_decides_by_its_largest_environment(pack):
    wrong = pack.differential.decide("form", "from", ["it", "came"], ["the", "shop"])
    right = pack.differential.decide("form", "from", ["in", "the"], ["of", "a"])
    assert wrong.odds > 3 > -3 > right.odds and right.left + right.right >= 1
    assert pack.differential.decide("form", "zebra", ["the"], ["of"]) is None


def test_suffixes_can_be_discovered():
    stems = ["walk", "jump", "talk", "play", "look", "kick", "burn", "call", "mend", "sort", "roar", "seem"]
    assert {"ing", "ed", "s"} <= set(discover_suffixes(Counter(s + end for s in stems for end in ("ing", "ed", "s"))))


def test_usage_statistics(pack):
    assert Anomaly.RARE_PAIR in pack.usage.anomalies(["a"], "desks", ["in"])
    assert Anomaly.NOT_COUNTED in pack.usage.anomalies(["a"], "knowledge", ["is"])
    assert pack.usage.anomalies(["a"], "knowledge", ["of"]) == pack.usage.anomalies(["a"], "desk", ["in"]) == []
