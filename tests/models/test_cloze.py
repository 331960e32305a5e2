"""The cloze model, and the reading of sentences in batches."""

import numpy as np
import pytest

from purview.languages.english.models.cloze import UNSEEN
from support import US, findings, sentences_of


def odds(model, before, words, after):
    """On the first of two words, where the empty one is no word."""
    left, right = ([model.units.of(word, False) for word in text.split()] for text in (f"<s> {before}", after))
    (states,) = model.read([left])
    (blank,) = model.blanks(states[-1:, 0], np.array([[left[-1], *right, UNSEEN, UNSEEN][:4]]))
    units = [model.units.of(word, False) for word in words]
    first, second = (model.fits(blank, unit) - model.cost(word, unit) for word, unit in zip(words, units, strict=True))
    return first - second


@pytest.mark.parametrize(
    ("favouring_first", "favouring_second", "words", "after"),
    [
        ("the pictures on the wall", "the picture on the wall", ("are", "is"), "very old <s>"),
        ("she sold these very old", "she sold this very old", ("books", "book"), "<s>"),
        ("why did the old man", "why has the old man", ("go", "gone"), "home <s>"),
        ("it was more useful to us", "it was so useful to us", ("than", "that"), "we"),
        ("we would like", "we would not", ("to", ""), "invite you"),
    ],
)
def test_a_word_beyond_the_reach_of_trigrams_decides(pack, favouring_first, favouring_second, words, after):
    assert odds(pack.cloze, favouring_first, words, after) > 0 > odds(pack.cloze, favouring_second, words, after)


def test_a_sentence_is_judged_alike_whatever_was_read_before(checker):
    text = "The pictures on the wall of the hall is very old."
    first = findings(checker, text)
    findings(checker, "The pictures on the floor were new.")
    assert [verdict.text for verdict in first] == ["is"]
    assert findings(checker, text) == first


def test_a_batch_gives_exactly_the_states_of_each_sentence_alone(checker):
    text = "The keys to the cellar are here. A well-known author, who lives abroad, wrote it. No."
    batch, english = sentences_of(checker, text), checker.pipeline(US).language
    assert len(batch) == 3
    for sentence in batch:
        (alone,) = english.read([sentence.words])
        assert np.array_equal(alone.states, sentence.encoding.states)


def test_a_sentence_is_read_again_only_from_its_correction_on(checker, monkeypatch):
    (sentence,) = sentences_of(checker, "The old parcel came form Spain today.")
    english, words, model = checker.pipeline(US).language, list(sentence.words), checker.pack.cloze
    words[5] = english.read_as(words[5], ("from",))
    (afresh,) = english.read([words])
    lengths, read = [], model.read
    monkeypatch.setattr(model, "read", lambda rows, *state: lengths.extend(map(len, rows)) or read(rows, *state))
    again = english.read_again(sentence.encoding, words, 5)
    assert lengths == [len(["from", "Spain", "today", "."])]
    assert np.array_equal(again.states, afresh.states)
    # The rescorer's thread may still hold the old one.
    assert sentence.encoding.words[5].reading == ("form",)
    assert not np.array_equal(sentence.encoding.states, again.states)
