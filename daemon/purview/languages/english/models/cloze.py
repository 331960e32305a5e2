"""A cloze model: how likely each word is to fill a blank, after context2vec (Melamud, Goldberger and Dagan).

An LSTM reads the sentence up to the blank, and so can remember a subject or an auxiliary that n-grams have lost. Its
state, the unit before the blank and the three after it go through one hidden layer, which gives the blank a vector. A
unit's fit is the product of that with its own vector.

A unit is the model's token, and is a row in its tables. Only common words are units of their own. Any other stands for
its class, which is made from its likeliest tags. A comma, a hyphen and no word at all are units too, so the gap
between two words is a blank like any other.

Weights and activations are multiples of a power of two, so their sums are exact in any order. A word therefore gets
the same score in a batch of any size, whichever routines NumPy multiplies with.
"""

import json
from collections.abc import Sequence
from functools import lru_cache
from itertools import zip_longest
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from purview.languages.english.models.ngrams import FIRST_CODE, SYMBOLS, WordModel
from purview.languages.english.models.tags import TagModel
from purview.lexicon.ngrams import COST_STEP
from purview.lexicon.storage import map_arrays
from purview.text.tokens import COMMA, HYPHEN

Floats = NDArray[np.float32]
Indexes = NDArray[np.intp]

WORDS, INPUT_SIZE, STATE_SIZE, HIDDEN_SIZE, OUTPUT_SIZE = 8000, 64, 128, 256, 96
# How many units after a blank are seen.
AHEAD = 3
VECTOR_STEP, WEIGHT_STEP = 1 / 32, 1 / 1024
# The first classes. A word is unseen if it has not been typed yet, or is in another sentence.
FIRST_CLASSES = ("<unseen>", "", COMMA, HYPHEN, "<other>")
UNSEEN, NO_WORD = WORDS, WORDS + 1
# The LSTM's gates: input, forget, update and output.
_GATES = 4
# A sigmoid is made from the tanh of half its argument. With the weights halved, one tanh serves all four gates.
_GATE_SCALES = np.array([1 / 2, 1 / 2, 1, 1 / 2], np.float32).reshape(_GATES, 1, 1)
# With fewer rows than this, a product for each is faster than one product of matrices.
_MANY_ROWS = 12
_ACTIVATION_STEP = 1 / 64
# NumPy takes twice as long over an operation with one of Python's own numbers.
_ZERO, _HALF, _ROUNDER = (np.array(number, np.float32) for number in (0, 1 / 2, 1.5 * 2**23 * _ACTIVATION_STEP))
_NO_STATE = np.zeros((2, STATE_SIZE), np.float32)


def class_names(tags: TagModel, word: str, capital: bool) -> list[str]:
    """Returns the classes that may stand for a folded word, from the most specific to the least."""
    if word in SYMBOLS or word in FIRST_CLASSES:
        return [word]
    main_tags = tags.main_tags(word)
    shape = " capital" if capital else ""
    if word.endswith("s"):
        shape += " s"
    return ["/".join(main_tags) + shape, main_tags[0] + shape, main_tags[0], FIRST_CLASSES[-1]]


class Units:
    """Gives each word its unit. A `capital` inside a sentence makes a name of any word but a pronoun."""

    def __init__(self, classes: list[str], words: WordModel, tags: TagModel) -> None:
        self._numbers = {name: number for number, name in enumerate(classes)}
        self._words, self._tags = words, tags

    def of(self, word: str, capital: bool) -> int:
        code = self._words.code(word)
        if len(code) == 1 and ord(code) - FIRST_CODE < WORDS and not self._is_name(word, capital):
            return ord(code) - FIRST_CODE
        return WORDS + self.word_class(word, capital)

    def word_class(self, word: str, capital: bool) -> int:
        names = class_names(self._tags, word, self._is_name(word, capital))
        return next(self._numbers[name] for name in names if name in self._numbers)

    def _is_name(self, word: str, capital: bool) -> bool:
        return capital and not self._tags.likeliest(word).startswith("PRP")


class ClozeModel:
    """The trained network. A state is the LSTM's output and its cell, as two rows."""

    def __init__(self, pack: Path, words: WordModel, tags: TagModel) -> None:
        names = json.loads((pack / "cloze.json").read_bytes())
        self.units = Units(names["classes"], words, tags)
        self.common_words: list[str] = names["common words"]
        self._words = words
        self.unit_and_cost = lru_cache(maxsize=1 << 12)(self._unit_and_cost)
        arrays = {name: np.asarray(values) for name, values in map_arrays(pack / "cloze.bin").items()}
        self._costs = arrays["costs"]
        self.input_vectors = arrays["input vectors"].reshape(-1, INPUT_SIZE)
        self._output_vectors = arrays["output vectors"].reshape(-1, OUTPUT_SIZE)

        def weights(name: str, width: int) -> Floats:
            return arrays[name].reshape(-1, width) * np.float32(WEIGHT_STEP)

        def of_gates(name: str) -> Floats:
            return np.stack(np.hsplit(weights(name, _GATES * STATE_SIZE), _GATES)) * _GATE_SCALES

        self._input_to_gates, self._gate_biases = of_gates("input to gates"), of_gates("gate biases")
        self._state_to_gates = of_gates("state to gates")
        self._hidden, self._hidden_biases = weights("hidden", HIDDEN_SIZE), weights("hidden biases", HIDDEN_SIZE)
        self._blank, self._blank_biases = weights("blank", OUTPUT_SIZE), weights("blank biases", OUTPUT_SIZE)

    def read(self, rows: Sequence[Sequence[int]], first_state: Floats = _NO_STATE) -> list[Floats]:
        """Reads rows of units side by side. Returns the states of each: the first, and that after each unit."""
        units = np.array(list(zip_longest(*rows, fillvalue=UNSEEN)), np.intp).reshape(-1, len(rows))
        inputs = self._vectors(units.ravel()) @ self._input_to_gates
        inputs += self._gate_biases
        states = np.empty((len(units) + 1, 2, len(rows), STATE_SIZE), np.float32)
        states[0] = first_state[:, None]
        output, cell = states[0]
        # Each step writes into these two, so the names below always show its gates.
        tanhs, sigmoids = np.empty((2, _GATES, len(rows), STATE_SIZE), np.float32)
        (input_gate, forget_gate, _, output_gate), (_, _, update, _) = sigmoids, tanhs
        has_few_rows, for_each_row = len(rows) < _MANY_ROWS, self._state_to_gates[:, None]
        by_step = inputs.reshape(_GATES, len(units), len(rows), STATE_SIZE).swapaxes(0, 1)
        for step, from_input in enumerate(by_step, 1):
            from_state = np.vecmat(output, for_each_row) if has_few_rows else output @ self._state_to_gates
            np.tanh(from_input + from_state, out=tanhs)
            np.add(tanhs * _HALF, _HALF, out=sigmoids)
            cell = states[step, 1] = forget_gate * cell + input_gate * update
            output = states[step, 0] = _rounded(output_gate * np.tanh(cell))
        return [states[: len(row) + 1, :, number] for number, row in enumerate(rows)]

    def blanks(self, outputs: Floats, neighbours: Indexes) -> Floats:
        """Returns a vector for each blank, from the LSTM's output and the unit before it, and the units after it."""
        inputs = np.hstack([outputs, self._vectors(neighbours).reshape(len(outputs), -1)])
        hidden = inputs @ self._hidden
        hidden += self._hidden_biases
        hidden = _rounded(np.maximum(hidden, _ZERO, out=hidden))
        return _rounded(hidden @ self._blank + self._blank_biases)

    def fits(self, blanks: Floats, units: Indexes) -> Floats:
        """Returns the log of how much likelier each unit is in its blank than anywhere. The two are broadcast."""
        fits: Floats = np.vecdot(blanks, self._output_vectors[units].astype(np.float32))
        return fits * np.float32(VECTOR_STEP)

    def _unit_and_cost(self, word: str, capital: bool) -> tuple[int, float]:
        unit = self.units.of(word, capital)
        return unit, self.cost(word, unit)

    def cost(self, word: str, unit: int) -> float:
        """Returns the cost of a word out of context. The empty word follows every other, and so costs nothing."""
        if not word:
            return 0.0
        is_own_unit = unit < WORDS or word in FIRST_CLASSES
        return COST_STEP * int(self._costs[unit]) if is_own_unit else self._words.word_cost(word)

    def unit_costs(self, units: Indexes) -> Floats:
        """Returns the cost of each unit out of context."""
        return self._costs[units] * np.float32(COST_STEP)

    def _vectors(self, units: Indexes) -> Floats:
        return self.input_vectors[units] * np.float32(VECTOR_STEP)


def _rounded(values: Floats) -> Floats:
    """Rounds in place to the nearest `_ACTIVATION_STEP`, which is the last place that is left in so large a sum."""
    values += _ROUNDER
    values -= _ROUNDER
    return values
