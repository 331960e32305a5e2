"""A cloze model: how likely each word is to fill a gap, after context2vec (Melamud, Goldberger and Dagan).

A small LSTM reads the sentence up to the gap, and so can remember a subject or an auxiliary that n-grams have lost. Its
state, the two words before the gap and the three after it go into one hidden layer. A word's score is the product of
that layer with the word's own vector. One of the things that may fill a gap is no word at all.

Only common words have vectors of their own. Any other stands for its class, which is made from its likeliest tags.
"""

import json
from collections.abc import Sequence
from functools import lru_cache
from math import tanh
from operator import mul
from pathlib import Path
from typing import NamedTuple

from purview.lexicon.storage import map_arrays
from purview.models.lanes import Lanes
from purview.models.ngrams import COST_STEP, FIRST_CODE, SYMBOLS, WordModel
from purview.models.tags import TagModel

STATE_SIZE, HIDDEN_SIZE = 40, 96
# Weights and the LSTM's output are whole numbers of 1 / SCALE.
SCALE = 32
# How many words have a vector of their own in each table. A neighbour's is named by its offset from the gap.
NEIGHBOURS = {-2: 1500, -1: 4000, 1: 4000, 2: 1500, 3: 500}
INPUT_WORDS, OUTPUT_WORDS = 2000, 8000
# The first classes: a word that has not been typed yet or is in another sentence, no word, and any rare class.
UNSEEN, NO_WORD, OTHER = FIRST_CLASSES = ("<unseen>", "<no word>", "<other>")
_SECOND_TAG_SHARE = 0.2
_PRODUCT = 1 / SCALE**2


class Unit(NamedTuple):
    """A word as the model knows it."""

    # Its place in order of frequency, or `OUTPUT_WORDS` if it is known only by its class.
    rank: int
    word_class: int


class State(NamedTuple):
    """What the LSTM has read."""

    cell: Sequence[float] = (0.0,) * STATE_SIZE
    output: Sequence[int] = (0,) * STATE_SIZE


def class_names(tags: TagModel, word: str, capital: bool) -> list[str]:
    """The classes that may stand for a folded word, from the most telling to the least."""
    if word in SYMBOLS:
        return [word]
    (first, _), *others = tags.ranked(word)
    second = [name for name, share in others[:1] if share >= _SECOND_TAG_SHARE]
    shape = " capital" * capital + " s" * word.endswith("s")
    return ["/".join([first, *second]) + shape, first + shape, first, OTHER]


class Units:
    """Gives each word its unit."""

    def __init__(self, classes: list[str], words: WordModel, tags: TagModel) -> None:
        self._numbers = {name: number for number, name in enumerate(classes)}
        self._words, self._tags = words, tags
        self.unseen, self.no_word = (Unit(OUTPUT_WORDS, self._numbers[name]) for name in (UNSEEN, NO_WORD))
        self.of = lru_cache(maxsize=1 << 12)(self._unit)

    def _unit(self, word: str, capital: bool) -> Unit:
        """A `capital` inside a sentence makes a name of any word but a pronoun."""
        is_name = capital and not self._tags.ranked(word)[0][0].startswith("PRP")
        names = class_names(self._tags, word, is_name)
        word_class = next(self._numbers[name] for name in names if name in self._numbers)
        code = self._words.code(word)
        rank = ord(code) - FIRST_CODE if len(code) == 1 and not is_name else OUTPUT_WORDS
        return Unit(min(rank, OUTPUT_WORDS), word_class)


class _Table:
    """A row of weights for each of the commonest words, and then one for each class."""

    def __init__(self, weights: memoryview, width: int, words: int) -> None:
        self._weights, self._width, self._words = weights, width, words

    def index(self, unit: Unit) -> int:
        return unit.rank if unit.rank < self._words else self._words + unit.word_class

    def row(self, unit: Unit) -> memoryview:
        start = self.index(unit) * self._width
        return self._weights[start : start + self._width]


class ClozeModel:
    def __init__(self, pack: Path, words: WordModel, tags: TagModel) -> None:
        names = json.loads((pack / "cloze.json").read_bytes())
        self.units = Units(names["classes"], words, tags)
        self.common_words: list[str] = names["common words"]
        self._words = words
        arrays = map_arrays(pack / "cloze.bin")
        self._gates, self._hidden = Lanes(4 * STATE_SIZE), Lanes(HIDDEN_SIZE)
        self._inputs = _Table(arrays["inputs"], 4 * STATE_SIZE, INPUT_WORDS)
        self._neighbours = [_Table(arrays[f"neighbour {at}"], HIDDEN_SIZE, size) for at, size in NEIGHBOURS.items()]
        self._outputs = _Table(arrays["outputs"], HIDDEN_SIZE, OUTPUT_WORDS)
        self._costs = arrays["costs"]
        self._state_to_gates = _packed_rows(arrays["state to gates"], self._gates)
        self._state_to_hidden = _packed_rows(arrays["state to hidden"], self._hidden)

    def read(self, state: State, unit: Unit) -> State:
        """One step of the LSTM. A sigmoid is computed as (1 + tanh(x / 2)) / 2."""
        total = SCALE * self._gates.pack(self._inputs.row(unit)) + sum(map(mul, self._state_to_gates, state.output))
        gates, size, half = self._gates.unpack(total), STATE_SIZE, _PRODUCT / 2
        cell = [
            ((1 + tanh(keep * half)) * old + (1 + tanh(admit * half)) * tanh(new * _PRODUCT)) / 2
            for admit, keep, new, old in zip(gates, gates[size:], gates[2 * size :], state.cell, strict=False)
        ]
        shown = zip(gates[3 * size :], cell, strict=True)
        return State(cell, [round(SCALE / 2 * (1 + tanh(show * half)) * tanh(value)) for show, value in shown])

    def gap(self, state: State, before: Sequence[Unit], after: Sequence[Unit]) -> list[int]:
        """The hidden layer for a gap. `state` has read all of `before`."""
        unseen = [self.units.unseen] * 3
        neighbours = [*unseen, *before][-2:] + [*after, *unseen][:3]
        rows = map(_Table.row, self._neighbours, neighbours)
        total = SCALE * sum(map(self._hidden.pack, rows)) + sum(map(mul, self._state_to_hidden, state.output))
        return [value if value > 0 else 0 for value in self._hidden.unpack(total)]

    def fit(self, gap: Sequence[int], unit: Unit) -> float:
        """The logarithm of how much likelier the unit is in this gap than anywhere."""
        product: int = sum(map(mul, gap, self._outputs.row(unit)))
        return product * _PRODUCT / SCALE

    def cost(self, word: str, unit: Unit) -> float:
        """The cost of a word out of context. That of its class would be too low."""
        if word and unit.rank == OUTPUT_WORDS:
            return self._words.word_cost(word)
        return COST_STEP * self._costs[self._outputs.index(unit)]


def _packed_rows(weights: memoryview, lanes: Lanes) -> list[int]:
    width = len(weights) // STATE_SIZE
    return [lanes.pack(weights[start : start + width]) for start in range(0, len(weights), width)]
