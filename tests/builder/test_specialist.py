"""Drawing specialists' passages from a corpus."""

from builder.specialist import TermFinder, with_slips
from purview.evaluate.annotated import Record

PARAGRAPH = "The ear has three parts. Each vortical wave passes the sound on. That is all."


def test_a_term_comes_with_its_sentence_and_the_one_before_and_only_a_few_times(pack):
    finder = TermFinder(pack)
    found = [passage for _ in range(5) for passage in finder.passages(PARAGRAPH, is_proofread=True)]
    assert found == ["The ear has three parts. Each vortical wave passes the sound on."] * 2


def test_a_slip_in_the_corpus_is_not_taken_for_a_term(pack):
    finder = TermFinder(pack)
    assert list(finder.passages("The sound is pasesd on.", is_proofread=False)) == []
    assert list(finder.passages("We recieve the sound.", is_proofread=True)) == []
    assert list(finder.passages("The vortical wave passes it on.", is_proofread=False)) != []


def test_the_slips_that_are_planted_are_labelled(pack):
    record = Record(PARAGRAPH, [])
    planted = with_slips(record, TermFinder(pack).vocabulary, pack.channel("qwerty").keyboard)
    assert planted.errors and planted.text != PARAGRAPH
    assert (planted.corrected(planted.errors), planted.fold_key) == (PARAGRAPH, record.fold_key)
