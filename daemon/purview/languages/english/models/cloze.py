"""A cloze model: how likely each word is to fill a blank, after context2vec (Melamud, Goldberger and Dagan).

A small LSTM reads the sentence up to the blank, and so can remember a subject or an auxiliary that n-grams have lost.
Its state, the two words before the blank and the three after it go into one hidden layer. A word's score is the product
of that layer with the word's own vector. One of the things that may fill a blank is no word at all.

Only common words have vectors of their own. Any other stands for its class, which is made from its likeliest tags.
"""

import json
from collections.abc import Sequence
from functools import lru_cache
from itertools import compress
from math import exp, tanh
from operator import add, itemgetter, mul
from pathlib import Path
from typing import NamedTuple

from purview.languages.english.models.lanes import OFFSET, Lanes
from purview.languages.english.models.ngrams import COST_STEP, FIRST_CODE, SYMBOLS, WordModel
from purview.languages.english.models.tags import TagModel
from purview.lexicon.storage import map_arrays

STATE_SIZE, HIDDEN_SIZE = 40, 96
# Weights and the LSTM's output are whole numbers of 1 / SCALE.
SCALE = 32
# How many words have a vector of their own in each table. A neighbour's is named by its offset from the blank.
NEIGHBOURS = {-2: 1500, -1: 4000, 1: 4000, 2: 1500, 3: 500}
INPUT_WORDS, OUTPUT_WORDS = 2000, 8000
# The first classes: a word that has not been typed yet or is in another sentence, no word, and any rare class.
UNSEEN, NO_WORD, OTHER = FIRST_CLASSES = ("<unseen>", "<no word>", "<other>")
# The LSTM's gates are looked up in tables. A lane is a whole number of 1 / SCALE², and its lowest bits are dropped.
_DROPPED_BITS = 5
_GATE_INPUTS = [(lane + (1 << _DROPPED_BITS) / 2) / SCALE**2 for lane in range(-OFFSET, OFFSET, 1 << _DROPPED_BITS)]
_SIGMOID = [1 / (1 + exp(-value)) for value in _GATE_INPUTS]
_TANH = [tanh(value) for value in _GATE_INPUTS]
_SCALED_SIGMOID = [SCALE * value for value in _SIGMOID]


class Unit(NamedTuple):
    """The model's token for a word: the word itself if it is common, and its class."""

    # Its place in order of frequency, or `OUTPUT_WORDS` if it is known only by its class.
    rank: int
    word_class: int


class State(NamedTuple):
    """The LSTM's state, after the words that it has read."""

    cell: Sequence[float] = (0.0,) * STATE_SIZE
    output: Sequence[int] = (0,) * STATE_SIZE


class Blank(NamedTuple):
    """The hidden layer for a blank. Most of its values are 0, so `active` lists the others."""

    hidden: Sequence[int]
    active: Sequence[int]
    # What `fit` has given for it, since several proposers and witnesses ask about the same words.
    fits: dict[Unit, float]


def class_names(tags: TagModel, word: str, capital: bool) -> list[str]:
    """Returns the classes that may stand for a folded word, from the most specific to the least."""
    if word in SYMBOLS:
        return [word]
    main_tags = tags.main_tags(word)
    shape = " capital" if capital else ""
    if word.endswith("s"):
        shape += " s"
    return ["/".join(main_tags) + shape, main_tags[0] + shape, main_tags[0], OTHER]


class Units:
    """Gives each word its unit."""

    def __init__(self, classes: list[str], words: WordModel, tags: TagModel) -> None:
        self._numbers = {name: number for number, name in enumerate(classes)}
        self._words, self._tags = words, tags
        self.unseen, self.no_word = (Unit(OUTPUT_WORDS, self._numbers[name]) for name in (UNSEEN, NO_WORD))

    def of(self, word: str, capital: bool) -> Unit:
        """Returns the unit for a folded word. A `capital` inside a sentence makes a name of any word but a pronoun."""
        is_name = capital and not self._tags.likeliest(word).startswith("PRP")
        names = class_names(self._tags, word, is_name)
        word_class = next(self._numbers[name] for name in names if name in self._numbers)
        code = self._words.code(word)
        rank = ord(code) - FIRST_CODE if len(code) == 1 and not is_name else OUTPUT_WORDS
        return Unit(min(rank, OUTPUT_WORDS), word_class)


class _Table:
    """A row of weights for each of the commonest words, and then one for each class."""

    def __init__(self, weights: memoryview, width: int, words: int) -> None:
        self._weights, self._width, self._words = weights, width, words

    def row(self, unit: Unit) -> memoryview:
        rank, word_class = unit
        start = self._width * (rank if rank < self._words else self._words + word_class)
        return self._weights[start : start + self._width]


class ClozeModel:
    """The trained network, run in integer arithmetic."""

    def __init__(self, pack: Path, words: WordModel, tags: TagModel) -> None:
        names = json.loads((pack / "cloze.json").read_bytes())
        self.units = Units(names["classes"], words, tags)
        self.common_words: list[str] = names["common words"]
        self._words = words
        arrays = map_arrays(pack / "cloze.bin")
        self._gates, self._hidden = Lanes(4 * STATE_SIZE), Lanes(HIDDEN_SIZE)
        inputs = _Table(arrays["inputs"], 4 * STATE_SIZE, INPUT_WORDS)
        self._input = lru_cache(maxsize=1 << 9)(lambda unit: SCALE * self._gates.pack(inputs.row(unit)))
        self._neighbours = [_Table(arrays[f"neighbour {at}"], HIDDEN_SIZE, size) for at, size in NEIGHBOURS.items()]
        self._outputs = _Table(arrays["outputs"], HIDDEN_SIZE, OUTPUT_WORDS)
        self._costs = arrays["costs"]
        self._state_to_gates = _packed_rows(arrays["state to gates"], self._gates)
        self._state_to_hidden = _packed_rows(arrays["state to hidden"], self._hidden)

    def read(self, state: State, unit: Unit) -> State:
        """Returns the LSTM's state after it has read one more unit."""
        total = sum(map(mul, self._state_to_gates, state.output), self._input(unit))
        lanes, size = self._gates.offset_lanes(total, _DROPPED_BITS), STATE_SIZE
        input_gate = itemgetter(*lanes[:size])(_SIGMOID)
        forget_gate = itemgetter(*lanes[size : 2 * size])(_SIGMOID)
        update = itemgetter(*lanes[2 * size : 3 * size])(_TANH)
        output_gate = itemgetter(*lanes[3 * size :])(_SCALED_SIGMOID)
        cell = list(map(add, map(mul, forget_gate, state.cell), map(mul, input_gate, update)))
        return State(cell, list(map(float.__round__, map(mul, output_gate, map(tanh, cell)))))

    def blank(self, state: State, before: Sequence[Unit], after: Sequence[Unit]) -> Blank:
        """Returns the hidden layer for a blank between these units. `state` must have read all of `before`."""
        unseen = [self.units.unseen] * 3
        neighbours = [*unseen, *before][-2:] + [*after, *unseen][:3]
        rows = map(_Table.row, self._neighbours, neighbours)
        total = sum(map(mul, self._state_to_hidden, state.output), SCALE * sum(map(self._hidden.pack, rows)))
        hidden = self._hidden.positive_lanes(total)
        return Blank(hidden, list(filter(None, hidden)), {})

    def fit(self, blank: Blank, unit: Unit) -> float:
        """Returns the logarithm of how much likelier the unit is in this blank than anywhere."""
        if (fit := blank.fits.get(unit)) is None:
            product: int = sum(map(mul, blank.active, compress(self._outputs.row(unit), blank.hidden)))
            fit = blank.fits[unit] = product / SCALE**3
        return fit

    def cost(self, word: str, unit: Unit) -> float:
        """Returns the cost of a word out of context. The empty word follows every other, and so costs nothing."""
        if not word:
            return 0.0
        if unit.rank == OUTPUT_WORDS:
            return self._words.word_cost(word)
        return COST_STEP * self._costs[unit.rank]


def _packed_rows(weights: memoryview, lanes: Lanes) -> list[int]:
    width = len(weights) // STATE_SIZE
    return [lanes.pack(weights[start : start + width]) for start in range(0, len(weights), width)]
