"""Planting errors between words, and rewriting statements."""

import pytest

from builder.dependencies import link
from builder.gapsites import GapKind, GapSiteFinder
from builder.planted import Plantable
from builder.rewriting import QUESTION, SUBJUNCTIVE, Rewriter
from purview.evaluate.annotated import Record, read_gaps
from purview.evaluate.gaps import tally_gaps
from purview.view.verdicts import Verdict


def parsed(tree):
    """A token is text/tag/relation/head, and + joins it to the one before."""
    text, rows = "", []
    for token in tree.split():
        word, tag, relation, head = token.removeprefix("+").split("/")
        text += " " * bool(text and not token.startswith("+"))
        rows.append((word, len(text), tag, relation, int(head)))
        text += word
    return text, link(rows)


LIST = "cats/NNS/ROOT/0 +,/,/punct/0 dogs/NNS/conj/0 +,/,/punct/2 and/CC/cc/2 mice/NNS/conj/2"
MEASURE = "a/DT/det/4 two/CD/nummod/3 +-/HYPH/punct/3 +hour/NN/compound/4 wait/NN/ROOT/4"
SUBJECT = "The/DT/det/2 old/JJ/amod/2 man/NN/nsubj/3 sings/VBZ/ROOT/3 well/RB/advmod/3 +././punct/3"


@pytest.mark.parametrize(
    ("kind", "tree", "wrong"),
    [
        (GapKind.COMMA_IN_LIST, LIST, ["cats dogs, and mice"]),
        (GapKind.HYPHEN_AFTER_NUMBER, MEASURE, ["a two hour wait"]),
        (GapKind.PLURAL_UNIT, MEASURE, ["a two hours wait", "a two-hours wait"]),
        (GapKind.COMMA_AFTER_SUBJECT, SUBJECT, ["The old man, sings well."]),
        (GapKind.COMMA_AFTER_OPENING, "In/IN/prep/4 May/NNP/pobj/0 +,/,/punct/4 we/PRP/nsubj/4 left/VBD/ROOT/4", []),
    ],
)
def test_only_what_an_editor_would_correct_is_planted(pack, kind, tree, wrong):
    text, tokens = parsed(tree)
    sites = [site for site in GapSiteFinder(pack).sites(text, tokens) if site.kind == kind]
    assert [Plantable(Record(text, []), []).with_errors([site]).text for site in sites] == wrong


def test_a_statement_becomes_a_question_and_a_subjunctive(pack):
    variants = dict(Rewriter(pack).variants(*parsed(SUBJECT)))
    assert variants[QUESTION] == "Does the old man sing well?" and variants[SUBJUNCTIVE].endswith(
        " the old man sing well."
    )


def test_a_suggestion_is_right_if_any_annotator_made_it_and_fixes_a_gap_only_if_two_did(tmp_path):
    path = tmp_path / "gaps.jsonl"
    path.write_text('{"text": "a two hour wait so we left", "gaps": [[5, 6, "-"]], "allowed": [[15, 15, ","]]}\n')
    (record,) = read_gaps(path)
    changes = [(2, 10, "two-hour"), (11, 18, "wait, so"), (19, 26, "we, left")]
    counts = tally_gaps(record, [Verdict(start, end, "", "correct", (new,)) for start, end, new in changes])
    assert [counts[f"gaps{figure}: hyphen"] for figure in ("", " fixed", " offered", " right")] == [1, 1, 1, 1]
    assert [counts[f"gaps{figure}: comma"] for figure in ("", " fixed", " offered", " right")] == [0, 0, 2, 1]
