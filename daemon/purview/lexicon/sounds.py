"""Spelling by sound: similarity keys that find words, and a model that prices a spelling against a pronunciation.

A key is the string of a word's consonant sounds, in broad classes. Words are indexed under the keys of both
their pronunciation and their spelling; a misspelling is looked up under every key that its letters may stand for.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import lru_cache
from itertools import groupby
from math import exp, inf, log
from pathlib import Path

from purview.lexicon.storage import Table
from purview.lexicon.twolevel import Pair, compile_rules

LONGEST_GRAPHEME = 4
# A letter that stands for no phone, and one that stands for a phone which it is never seen to spell.
STRAY_LETTER_COST, ODD_LETTER_COST = 9.0, 11.0
# In the table of graphemes: the edge of a word, and any phone or any other grapheme.
EDGE, ANY = "#", "*"
_MAX_KEYS = 8


def squeeze(key: str) -> str:
    """Returns the key with each run of one sound reduced to a single one."""
    return "".join(sound for sound, _ in groupby(key))


class SoundKeys:
    """Turns spellings into similarity keys, by sounds.rules."""

    def __init__(self, rules: Path) -> None:
        self._pairs: dict[str, list[Pair]] = defaultdict(list)
        for pair in compile_rules(rules / "sounds.rules"):
            self._pairs[pair.surface[:1]].append(pair)

    def of_spelling(self, word: str) -> list[str]:
        """Returns the keys that `word` may sound like, the likeliest first."""
        keys_from: dict[int, list[str]] = {len(word): [""]}
        for start in reversed(range(len(word))):
            keys = [sound + rest for sound, end in self._readings(word, start) for rest in keys_from[end]]
            keys_from[start] = list(dict.fromkeys(keys))[:_MAX_KEYS]
        return list(dict.fromkeys(squeeze(key.replace("_", "")) for key in keys_from[0]))

    def _readings(self, word: str, start: int) -> list[tuple[str, int]]:
        """Returns each sound that the letters from `start` may stand for, with where those letters end."""
        readings = []
        for pair in self._pairs.get(word[start], ()):
            end = start + len(pair.surface)
            if word.startswith(pair.surface, start) and pair.surface_context.surrounds(word, start, end):
                readings.append((pair.lexical, end))
                if pair.obligatory:
                    return readings
        return [*readings, (word[start], start + 1)]


class Sounds:
    """The pack's pronunciations, its index of words by key, and its costs of spelling each phone."""

    def __init__(self, pack: Path, rules: Path) -> None:
        self.keys = SoundKeys(rules)
        self._index = Table(pack / "sound-keys.marisa")
        self._pronunciations = Table(pack / "pronunciations.marisa")
        self._graphemes = Table(pack / "graphemes.marisa")
        self._costs_of = lru_cache(maxsize=1 << 9)(self._read_costs)
        self._spellings = lru_cache(maxsize=1 << 7)(self._spellings_between)
        self.cost = lru_cache(maxsize=1 << 8)(self._cost)

    def _read_costs(self, phones: str) -> dict[str, float]:
        fields = self._graphemes.get(phones).split(" ")
        return dict(zip(fields[::2], map(float, fields[1::2]), strict=False))

    def _spellings_between(self, before: str, phone: str, after: str) -> dict[str, float]:
        """Returns the cost of each way to write a phone. Each neighbour adjusts it on its own."""
        left, right = self._costs_of(before + phone + ANY), self._costs_of(ANY + phone + after)
        left_rest, right_rest = left.get(ANY, 0.0), right.get(ANY, 0.0)
        alone = self._costs_of(phone)
        costs = {
            piece: cost + left.get(piece, left_rest) + right.get(piece, right_rest)
            for piece, cost in alone.items()
            if cost < ODD_LETTER_COST
        }
        total = log(sum([exp(-cost) for cost in costs.values()]))
        return alone | {piece: cost + total for piece, cost in costs.items()}

    def words_under(self, key: str) -> list[str]:
        """Returns the commonest words with this key, commonest first."""
        return self._index.get(key).split()

    def pronunciations(self, word: str) -> list[str]:
        """Returns the word's pronunciations, with one character for a phone, as lexicon/rules/phones.txt has them."""
        return self._pronunciations.get(word).split()

    def _cost(self, meant: str, typed: str) -> float:
        """Returns the cost of writing `typed` for the sounds of `meant`; infinite if those are not known."""
        best = inf
        for phones in self.pronunciations(meant):
            padded = EDGE + phones + EDGE
            # Each phone, between the one before it and the one after it.
            spellings = list(map(self._spellings, padded, phones, padded[2:]))
            costs = spell(spellings, typed)
            best = min(best, costs[len(phones)][len(typed)])
        return best


def spell(phones: Sequence[Mapping[str, float]], letters: str) -> list[list[float]]:
    """Returns the table of the lowest costs of writing the first j letters for the first i phones.

    Each phone is given as the costs of the ways to write it.
    """
    size = len(letters)
    pieces = [
        [(end, letters[start:end]) for end in range(start, min(size, start + LONGEST_GRAPHEME) + 1)]
        for start in range(size + 1)
    ]
    rows = [[STRAY_LETTER_COST * j for j in range(size + 1)]]
    for costs in phones:
        above, row = rows[-1], [inf] * (size + 1)
        beam = min(above) + 2 * STRAY_LETTER_COST
        for start, spent in enumerate(above):
            if start and row[start - 1] + STRAY_LETTER_COST < row[start]:
                row[start] = row[start - 1] + STRAY_LETTER_COST
            if spent < beam:
                for end, piece in pieces[start]:
                    if piece in costs and spent + costs[piece] < row[end]:
                        row[end] = spent + costs[piece]
        rows.append(row)
    return rows
