"""Planting errors in correct text, and making documents of it."""

from builder.planted import Plantable, plant
from builder.planting import Site
from purview.evaluate.annotated import Error, Record
from purview.evaluate.running_text import DEPTH, FOLDS, buried, cut, without_errors, woven

LINES = [Record(f"This is line {n} of the text.", []) for n in range(200)]


def test_one_sentence_is_in_one_fold_however_it_was_mistyped():
    first = Record("We saw teh film.", [Error(7, 10, "the", "nonword")])
    second = Record("we saw the flim", [Error(0, 2, "We", "optional"), Error(11, 15, "film", "nonword")])
    assert first.fold_key == second.fold_key == without_errors(first).fold_key != LINES[0].fold_key


def test_a_document_holds_the_sentences_of_one_fold():
    for document in woven(LINES):
        assert {line.fold_key % FOLDS for line in LINES if line.text in document.text} == {document.fold_key % FOLDS}


def test_a_sentence_whose_annotators_disagreed_is_not_taken_as_correct():
    assert without_errors(Record("He like cats", [Error(3, 7, "likes", "optional")])) is None
    assert without_errors(Record("he likes cats", [Error(0, 2, "He", "optional")])).text == "He likes cats"


def test_a_paragraph_is_cut_between_sentences():
    paragraph = Record("It rained all day. We stayed in.", [])
    assert [(part.text, part.fold_key) for part in cut(paragraph)] == [
        ("It rained all day.", paragraph.fold_key),
        ("We stayed in.", paragraph.fold_key),
    ]


def test_a_buried_error_keeps_its_word_and_its_fold():
    record = Record("It came form Spain.", [Error(8, 12, "from", "realword")])
    document = buried(record, LINES)
    (error,) = document.errors
    assert (
        document.text[error.start : error.end] == "form"
        and error.start >= DEPTH
        and document.fold_key == record.fold_key
    )


def test_a_rare_kind_is_planted_as_often_as_a_common_one_and_can_be_undone():
    sites = [Site(5, 7, "are", "common")], [Site(5, 7, "be", "rare")]
    texts = [Plantable(line, sites[n % 8 == 0]) for n, line in enumerate(LINES)]
    planted = plant(texts)
    kinds = [error.kind for record in planted for error in record.errors]
    assert kinds.count("planted rare") > len(kinds) / 4 > 5
    assert [record.corrected(record.errors) for record in planted] == [line.text for line in LINES]
