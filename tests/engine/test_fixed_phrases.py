"""What the fixed phrases propose, and the features that they give. The verdict is the judge's business."""

import pytest

from purview.languages.english.evidence import WITNESSES
from purview.view import Options
from purview.view.verdicts import KINDS
from support import US


def options_for(checker, text, word, **settings):
    drafts = []
    list(checker.window(US.updated({"auto": "off", **settings}), observer=drafts.append).read(text))
    found = [draft.ranking.options for draft in drafts if draft.look.stage != "early"]
    return next((options for options in found if options.view.word.token.text == word), None)


def offered(checker, text, word, **settings):
    """By the proposer, whether or not the detector would have had it asked."""
    options = options_for(checker, text, word, eager=True, **{"disable": "other-words", **settings})
    proposals = [candidate.proposal for candidate in options.candidates] if options else []
    return [proposal.replacement for proposal in proposals if proposal.origin == "fixed-phrase"]


def features(checker, text, word, meant):
    (candidate,) = (c for c in options_for(checker, text, word).candidates if c.words == (meant,))
    return candidate.features


@pytest.mark.parametrize(
    ("text", "written", "meant"),
    [
        ("She took it with a grain of sand.", "sand", "salt"),
        ("I saw the sea by the first time.", "by", "for"),
        ("He had an interior motive.", "interior", "ulterior"),
        ("Storms are reaping havoc there.", "reaping", "wreaking"),
        ("Storms reaped havoc there.", "reaped", "wreaked"),
        ("Under the other hand, it is cheap.", "Under", "On"),
    ],
)
def test_the_phrases_own_word_is_offered_in_the_written_words_form(checker, text, written, meant):
    assert meant in offered(checker, text, written)


@pytest.mark.parametrize(
    ("text", "word"),
    [
        ("There is a grain of sand in my shoe.", "sand"),
        ("She took it with a grain of salt.", "salt"),
        ("Storms are wreaking havoc there.", "wreaking"),
        ("She took it with a grain of Sand.", "Sand"),
    ],
)
def test_nothing_is_offered_for_good_english_or_for_a_name(checker, text, word):
    assert not offered(checker, text, word)


def test_it_can_be_switched_off(checker):
    assert "fixed-phrase" in KINDS
    assert not offered(checker, "He had an interior motive.", "interior", rules_off=["fixed-phrase"])


def test_the_correction_of_a_non_word_is_told_that_it_completes_a_phrase(checker):
    text = "She took it with a grain of salet."
    assert features(checker, text, "salet", "salt")["phrase: length"] >= 3
    assert "phrase: length" not in features(checker, "Please pass me some salet.", "salet", "salt")


def test_a_word_that_completes_a_phrase_as_written_is_vouched_for(checker):
    view = options_for(checker, "We saw it for the first time todya.", "todya").view
    witness, kept = WITNESSES["fixed-phrases"](checker.pipeline(US).language.resources), {}
    for focus, word in enumerate(view.words):
        options = Options(view._replace(focus=focus, word=word), [])
        witness.add_features(options)
        kept[word.key] = options.keep
    assert kept["for"]["phrase: share as written"] > 0.5 and not kept["todya"]


def test_a_frame_knows_its_word_and_which_others_are_written_there(pack):
    phrases = pack.fixed_phrases
    frames = phrases.filled("", "for", pack.words.encode(["the", "first", "time"]))
    assert frames and all(frame.word == "for" and frame.log_count > 4 for frame in frames)
    assert not any(phrases.is_attested(frame, "under") for frame in frames)


def test_words_may_sound_more_alike_than_they_look(pack):
    assert pack.similarity.by_sound("throws", "throes") == 1 > pack.similarity.by_letters("throws", "throes")
