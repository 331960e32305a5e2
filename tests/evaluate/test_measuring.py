import json
from xml.dom.minidom import parse

import pytest
from rapidfuzz.distance import OSA

from purview.evaluate.experiments import variations
from purview.evaluate.selection import Hits, best_size, forward_selection
from support import json_rows, purview

M2 = """S I recieve the mail , and he do n't care .
A 1 2|||R:SPELL|||receive|||REQUIRED|||-NONE-|||0
A 7 9|||R:VERB|||does n't|||REQUIRED|||-NONE-|||0
A 2 3|||U:DET|||-NONE-|||REQUIRED|||-NONE-|||1

S We want leave early .
A 2 2|||M:PART|||to|||REQUIRED|||-NONE-|||0

S All is well .
A -1 -1|||noop|||-NONE-|||REQUIRED|||-NONE-|||0
"""


def record(text, wrong=None, fix=None):
    errors = (
        [{"start": text.index(wrong), "end": text.index(wrong) + len(wrong), "fix": fix, "kind": "realword"}]
        if wrong
        else []
    )
    return json.dumps({"text": text, "errors": errors}) + "\n"


@pytest.mark.parametrize(
    ("contents", "expected"),
    [
        (M2, {"errors": 3, "nonword": 100, "phrase": 100, "stray/1k": 0}),
        ("$receive\nrecieve\nqqqq\n$a_lot\nalot 3\n", {"errors": 3, "nonword": 50, "space": 100, "nw marked": 100}),
        (record("I could of gone.", "of", "have") + record("A wrod."), {"realword": 100, "stray/1k": 166.7}),
    ],
)
def test_scores_in_each_format(tmp_path, contents, expected):
    (tmp_path / "set").write_text(contents)
    (row,) = json.loads(purview("eval", "--json", tmp_path / "set").stdout).values()
    assert {column: row[column] for column in expected} == expected


@pytest.mark.parametrize(
    ("contents", "message"),
    [("S a b\nA 5 9|||x|||y|||0\n", "set:2:"), ('{"text": 1}', "set:1:"), ("prose", "expected JSON")],
)
def test_a_broken_set_is_explained(tmp_path, contents, message):
    (tmp_path / "set").write_text(contents)
    assert message in purview("eval", tmp_path / "set").stderr


def test_slips_are_seeded_and_one_damerau_step_away(tmp_path):
    (tmp_path / "clean.txt").write_text("The quick brown fox jumps over the lazy dog.\n\n" * 20)
    first, again, other = (
        purview("eval", "--make-slips", "--rate", 0.3, "--seed", seed, tmp_path / "clean.txt").stdout
        for seed in (1, 1, 2)
    )
    assert first == again != other
    pairs = [(row["text"][e["start"] : e["end"]], e["fix"]) for row in json_rows(first) for e in row["errors"]]
    assert len(pairs) > 20 and {OSA.distance(*pair) for pair in pairs} == {1}


def test_experiments_give_a_table_and_a_plot(tmp_path):
    (tmp_path / "set").write_text(record("We went despite of the the rain.", "the the", "the"))
    result = purview("eval", "--experiments", "--json", "--plot", tmp_path / "p.svg", tmp_path / "set")
    rows = json.loads(result.stdout)
    assert list(rows) == list(variations()) and rows["default"]["fixed"] == 100
    assert "without doubled-words" in parse(str(tmp_path / "p.svg")).toxml()


def test_selection_credits_a_rule_only_for_what_it_adds():
    hits = {
        "noisy": Hits({(0, 9)}, {(1, 1), (1, 2)}),
        "shadowed": Hits({(0, 1), (0, 2)}),
        "best": Hits({(0, 1), (0, 2), (0, 3)}),
        "small": Hits({(0, 4)}),
    }
    steps = forward_selection(hits, 1, 1)
    assert [(step.rule, step.score) for step in steps] == [("best", 3), ("small", 4), ("shadowed", 4), ("noisy", 3)]
    assert best_size(steps) == 3 and best_size(forward_selection(hits, 3, 1)) == 4


def test_rules_select_writes_its_results(tmp_path):
    (tmp_path / "set").write_text(record("I could of gone.", "of", "have") + record("We went despite of it."))
    assert purview("rules", "select", tmp_path / "set", "--output", tmp_path).returncode == 0
    assert (tmp_path / "ranking.tsv").read_text().splitlines()[1] == "1\tmodal-of\t1\t0\t1.0"
    assert (tmp_path / "deselected.txt").read_text() == "despite-of\n"
    assert "modal-of" in (tmp_path / "chosen.txt").read_text()
    assert len(parse(str(tmp_path / "selection.svg")).getElementsByTagName("polyline")) == 3


def test_explain_shows_analyses_proposals_evidence_and_verdict():
    output = purview("explain", "She is hoping it came form Spain.").stdout
    for expected in ("hope +ing", "form: correct -> 'from'", "(from near-word", "differential: odds", "words: context"):
        assert expected in output
