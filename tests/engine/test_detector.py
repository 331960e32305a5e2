"""The detector, which decides what is worth a search."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from purview.engine.window import Window
from purview.view.passage import Passage
from support import ROOT, US, Buffer, findings, sentences_of

PROSE = " ".join((ROOT / "tests/pages/slips.txt").read_text().split())
CLEAN = "The committee met on Tuesday, and agreed to put off its decision until the figures had been checked again."
LACKS_A_WORD = pytest.mark.xfail(strict=True, reason='this text has "they live the road", which is marked too')
ONE_CLASS = pytest.mark.xfail(strict=True, reason="all names are one class, so a town and a state are one name")


@pytest.fixture
def suspicions(checker, monkeypatch):
    """Each score that is asked for, by where its word begins and how many tokens are seen after it."""
    found, own = {}, checker.pipeline(US).language.resources.detector
    suspicion = own.suspicion

    def noted(view):
        found[view.word.token.start, min(3, len(view.words) - 1 - view.focus)] = score = suspicion(view)
        return score

    monkeypatch.setattr(own, "suspicion", noted)
    return found


def searched(checker, monkeypatch, text):
    finder, words = checker.pipeline(US).language.finder, set()
    search = finder._search
    with monkeypatch.context() as patch:
        patch.setattr(finder, "_search", lambda view, known: words.add(view.word.token.text) or search(view, known))
        findings(checker, text)
    return words


def test_only_the_suspects_are_searched(checker, monkeypatch):
    assert len(searched(checker, monkeypatch, CLEAN)) <= 2
    assert "of" in searched(checker, monkeypatch, CLEAN.replace("put off", "put of"))
    assert "figrues" in searched(checker, monkeypatch, CLEAN.replace("figures", "figrues"))


def test_one_threshold_sets_the_trade(checker, monkeypatch):
    counts = []
    for threshold in (0, -5, -10):
        monkeypatch.setattr(checker.pipeline(US).language.resources.detector, "threshold", threshold)
        counts.append(len(searched(checker, monkeypatch, PROSE)))
    assert counts == sorted(set(counts))


def test_a_rule_makes_a_suspect_of_any_word_that_it_matches(checker, monkeypatch, tmp_path):
    monkeypatch.setattr(checker.pipeline(US).language.resources.detector, "threshold", 1000)
    rules = tmp_path / "house.rules"
    rules.write_text("house-style: { committee } => board\n  why We call it the board\n")
    found = findings(checker, f"{CLEAN} It took a hour.", rule_files=[str(rules)])
    assert [finding.suggestions[0] for finding in found] == ["board", "an"]


def test_a_whole_sentence_gets_the_scores_that_its_words_got_while_they_were_typed(checker, suspicions):
    text = "The well-known author, who lives in Zagreb, has sold her rights to a small firm."
    Buffer(checker).type(text + " ")
    typed = dict(suspicions)
    suspicions.clear()
    findings(checker, text)
    assert len(suspicions) > 12
    assert {place: typed[place] for place in suspicions} == pytest.approx(suspicions, abs=1e-4)


@pytest.mark.parametrize(
    ("text", "following", "filler"),
    [
        ("When the rain had finally stopped we went back outside.", "we", ","),
        pytest.param("They moved to Austin Texas in the spring.", "Texas", ",", marks=ONE_CLASS),
        ("It is a well known fact about cats.", "known", "-"),
        ("She is twenty one years old.", "one", "-"),
        ("We would like invite you to dinner.", "invite", "to"),
        ("This is one the best books.", "the", "of"),
    ],
)
def test_the_likeliest_filler_of_any_gap_is_the_missing_one(checker, text, following, filler):
    (sentence,) = sentences_of(checker, text)
    own = checker.pipeline(US).language.resources.detector
    odds = own.gap_odds(sentence.encoding)[2:]
    place, best = divmod(odds.argmax(), len(own.fillers))
    assert (sentence.words[2 + place].token.text, own.fillers[best]) == (following, filler)
    assert odds.max() > 0


@pytest.mark.parametrize("before", [*range(84, 98), pytest.param(98, marks=LACKS_A_WORD), 99])
def test_each_word_of_a_very_long_sentence_is_judged_once_and_with_its_neighbours(checker, before):
    lead = ("and then we went on down the road " * 20).split()[-before:]
    text = " ".join([*lead, "until we came to the hou se where they live", *lead])
    verdicts = list(checker.window(US).read(text))
    assert [(v.text, v.suggestions[0]) for v in verdicts if v.verdict != "accept"] == [("hou se", "house")]
    assert len({verdict.start for verdict in verdicts}) == len(verdicts) == len(text.split()) - 1


def test_a_line_break_is_scored_as_a_space(checker):
    (spaced,), (wrapped,) = (sentences_of(checker, f"It came{gap}form Spain.") for gap in (" ", "\r\n  "))
    assert spaced.encoding.suspicions == wrapped.encoding.suspicions != {}


def test_threads_that_share_a_pipeline_get_the_findings_that_each_would_alone(checker):
    pipeline, texts = checker.pipeline(US), [PROSE[start : start + 600] for start in range(0, 2400, 300)]

    def check(text):
        return list(Window(pipeline, checker.memory()).findings(text))

    alone = list(map(check, texts))
    with ThreadPoolExecutor(4) as pool:
        assert any(alone) and list(pool.map(check, texts)) == alone


TERMS = "The methylation of these ontologies was described by Zhuangzi in the subclassing notes."


def test_names_and_terms_are_mostly_not_searched_for(checker, monkeypatch):
    assert len(searched(checker, monkeypatch, TERMS) & {"methylation", "ontologies", "Zhuangzi", "subclassing"}) <= 1


def test_a_term_is_searched_for_if_it_is_near_one_of_the_writers_words(checker):
    assert not findings(checker, TERMS)
    drafts = []
    list(checker.window(US, words=["methylations"], observer=drafts.append).findings(TERMS))
    assert "methylation" in {draft.word.key for draft in drafts}


def test_a_term_that_is_not_searched_for_still_has_suggestions_on_request(checker, monkeypatch):
    text = "We hand the token to the verifier first."
    assert "verifier" not in searched(checker, monkeypatch, text)
    assert "verified" in checker.window(US).suggest(Passage.of_prose(text), text.index("verifier"), 5).suggestions
