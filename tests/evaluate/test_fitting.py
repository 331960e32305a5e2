"""Fitting the judge, and measuring it on what it was not fitted to."""

import json
import random
from math import exp

import numpy as np
import pytest

from builder.corrections import write_corrections
from purview.evaluate.annotated import Error, Record
from purview.evaluate.boosting import Rows
from purview.evaluate.running_text import woven
from purview.evaluate.training import FIRST_CANDIDATE, KEEP_OUTCOME, Example
from purview.languages.classifier import Classifier
from purview.languages.english.models import Corrections
from purview.languages.english.models.corrections import Change
from purview.languages.english.models.trees import Forest
from support import ROOT, purview


def test_trees_learn_what_no_weighted_sum_could_and_leave_fixed_features_alone():
    generator, examples = random.Random(1), []
    for _ in range(4000):
        word, own, habit = (generator.choice([-1, 1]) for _ in range(3))
        is_error = generator.random() < (0.9 if word == own else 0.1)
        outcomes = [{"word": word}, {}, {"own": own, "habit": habit}]
        examples.append(
            Example("classifier", outcomes, [FIRST_CANDIDATE if is_error else KEEP_OUTCOME], True, False, 0)
        )
    rows = Rows(Classifier({"habit": 0.0}, frozenset({"habit"}), {}, None), examples)
    forest = Forest.of_text(rows.fit(np.ones(len(examples)), 300, feature_fraction=1))
    assert rows.names == ["own", "word"]
    probabilities = [1 / (1 + exp(-score)) for score in forest.scores({"word": -1}, [{"own": -1}, {"own": 1}])]
    assert probabilities == pytest.approx([0.9, 0.1], abs=0.04)


def test_woven_documents_keep_every_error_in_its_place():
    records = [
        Record(f"Line {n} is bda.", [Error(9 + len(str(n)), 12 + len(str(n)), "bad", "nonword")]) for n in range(50)
    ]
    documents = list(woven(records))
    assert 5 < len(documents) < 50
    assert [document.text[e.start : e.end] for document in documents for e in document.errors] == ["bda"] * 50


def test_corrections_are_counted_by_what_changes(tmp_path):
    swap = Record("It is to big.", [Error(6, 8, "too", "realword")])
    drop = Record("We want go.", [Error(8, 8, "to ", "phrase")])
    write_corrections({"one": [swap, swap, drop], "other": [swap]}, tmp_path / "table")
    corrections = Corrections(tmp_path / "table")
    assert corrections.times(Change.between(["is", "to", "old"], ["is", "too", "old"])) == [3, 3, 0]
    assert corrections.times(Change.between(["want", "go"], ["want", "to", "go"])) == [1, 1, 1]
    assert corrections.meant_by("to") == {"too": 3}
    assert corrections.use("to") == (1, 1, 3)


@pytest.fixture
def planted(tmp_path):
    path = tmp_path / "set.jsonl"
    path.write_text(purview("eval", "--make-slips", "--rate", 0.1, ROOT / "tests/pages/letter.txt").stdout)
    return path


def test_an_ablation_can_be_refitted(planted):
    result = purview("eval", "--experiments", "--refit", "--only", "without error-rules", "--json", planted)
    rows = json.loads(result.stdout)
    assert list(rows) == ["default", "without error-rules"]
    assert rows["default"]["nonword"] > max(70, rows["without error-rules"]["nonword"])


def test_an_unknown_run_is_refused(planted):
    result = purview("eval", "--experiments", "--only", "without wings", planted)
    assert result.returncode == 2 and "without differential" in result.stderr


def test_the_differential_grammars_and_alek_are_measured_alone(tmp_path):
    rows = [
        {"text": "It came form the shop.", "errors": [{"start": 8, "end": 12, "fix": "from", "kind": "realword"}]},
        {"text": "Ask weather it is open.", "errors": [{"start": 4, "end": 11, "fix": "whether", "kind": "realword"}]},
        {"text": "He gave me an advice.", "errors": [{"start": 11, "end": 14, "fix": "", "kind": "phrase"}]},
    ]
    (tmp_path / "set").write_text("".join(json.dumps(row) + "\n" for row in rows))
    figures = json.loads(purview("eval", "--alone", "--json", tmp_path / "set").stdout)
    differential, few_pairs, reliable, alek, _, parse = figures.values()
    assert (differential["errors in scope"], differential["true errors"]) == (2, 2)
    assert few_pairs["errors in scope"] == 1
    assert reliable["true errors"] >= 1 and reliable["false errors"] == 0
    assert alek["true errors"] >= 1 and alek["precision"] == 100
    assert parse.keys() == alek.keys() and parse["false errors"] == 0


def test_alek_is_also_measured_against_optional_edits(tmp_path):
    row = {"text": "He gave me an advice.", "errors": [{"start": 11, "end": 14, "fix": "", "kind": "optional"}]}
    (tmp_path / "set").write_text(json.dumps(row))
    *_, strict, lenient, _ = json.loads(purview("eval", "--alone", "--json", tmp_path / "set").stdout).values()
    assert (strict["true errors"], strict["false errors"]) == (0, 1)
    assert (lenient["true errors"], lenient["false errors"]) == (1, 0)


def test_the_commonest_pairs_are_measured_apart(tmp_path):
    row = {"text": "It is one off the best.", "errors": [{"start": 10, "end": 13, "fix": "of", "kind": "realword"}]}
    (tmp_path / "set").write_text(json.dumps(row))
    rows = json.loads(purview("eval", "--alone", "--json", tmp_path / "set").stdout)
    assert rows[f"differential of 78 pairs, {tmp_path}/set"]["true errors"] == 1
