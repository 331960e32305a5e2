"""The cloze model, and the long-integer arithmetic that it runs on."""

import random
from array import array
from operator import mul

import pytest

from purview.languages.english.models.cloze import State
from purview.languages.english.models.lanes import OFFSET, Lanes
from support import findings

BEYOND_IT = pytest.mark.xfail(strict=True, reason="so small a model has not learned this, and the parse must see it")


def test_packed_rows_multiply_as_a_matrix_does():
    generator, lanes = random.Random(1), Lanes(7)
    rows = [[generator.randint(-128, 127) for _ in range(7)] for _ in range(6)]
    vector = [generator.randint(-32, 32) for _ in rows]
    packed = [lanes.pack(array("b", row).tobytes()) for row in rows]
    expected = [sum(map(mul, column, vector)) for column in zip(*rows, strict=True)]
    assert min(expected) < 0 < max(expected)
    product = sum(map(mul, packed, vector))
    assert lanes.offset_lanes(product, 3) == [(value + OFFSET) // 8 for value in expected]
    assert lanes.positive_lanes(product) == [max(0, value) for value in expected]


def odds(model, before, words, after):
    """On the first of two words, where the empty one is no word."""
    left, right = ([model.units.of(word, False) for word in text.split()] for text in (f"<s> {before}", after))
    state = State()
    for unit in left:
        state = model.read(state, unit)
    blank = model.blank(state, left, right)
    units = [model.units.of(word, False) if word else model.units.no_word for word in words]
    first, second = (model.fit(blank, unit) - model.cost(word, unit) for word, unit in zip(words, units, strict=True))
    return first - second


@pytest.mark.parametrize(
    ("favouring_first", "favouring_second", "words", "after"),
    [
        ("the pictures on the wall", "the picture on the wall", ("are", "is"), "very old <s>"),
        ("she sold these very old", "she sold this very old", ("books", "book"), "<s>"),
        pytest.param("why did the old man", "why has the old man", ("go", "gone"), "home <s>", marks=BEYOND_IT),
        pytest.param("it was more useful to us", "it was so useful to us", ("than", "that"), "we", marks=BEYOND_IT),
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
