"""Fixed phrases, as frames: a phrase with one slot open, and the word that belongs in the slot.

A word may dominate its frame, as "salt" does "with a grain of _", or only be bound to it, as "peek" is to "sneak _",
and so a frame may have several words. In a frame for prepositions only those were counted, so that "for" dominates
"_ the first time".

Words are written in the word model's codes. In a frame a verb stands for all its forms, and a pronoun for all of its
kind. A frame's key lists its words outwards from the slot, so one search of the trie for prefixes finds frames of
several lengths. The key's id indexes the arrays of words and of statistics.
"""

from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import starmap
from math import exp, inf, log
from pathlib import Path
from typing import NamedTuple

from rapidfuzz.distance import OSA

from purview.languages.english.models.ngrams import WordModel
from purview.lexicon.storage import map_arrays, map_trie
from purview.lexicon.tuning import tuned
from purview.text.hashing import blake2s
from purview.view import View

_TUNED = tuned("frames")
STEM = "fixed-phrases"
MOST_LEFT, MOST_RIGHT = 4, 3
# How many words a frame may have to the left of its slot, and to the right.
OPEN_SHAPES = ((1, 0), (2, 0), (3, 0), (4, 0), (0, 1), (0, 2), (0, 3), (1, 1), (2, 1), (3, 1), (1, 2), (2, 2))
PREPOSITION_SHAPES = ((1, 0), (2, 0), (3, 0), (0, 1), (0, 2), (0, 3), (1, 1), (2, 1))
# These say in which order a key lists its words. Like the marks after them, they are below every word's code.
_LEFT, _RIGHT, _AROUND, _AROUND_RIGHT = "\x02\x03\x04\x05"
_PADDING, _PREPOSITIONS = "\x06\x07"
# A frame's words after the first are stored under its key, this mark and a number.
FURTHER = "\x08"
# Sixteen bits hold the logarithms of a count and of the odds, in so many steps to the nat, and three flags.
_STEPS, _LOWEST_ODDS = 4, -10
_LISTED, _INFLECTS, _HAS_FURTHER = 1 << 13, 1 << 14, 1 << 15
_ODDS, _EVEN_ODDS = 127 << 6, -_LOWEST_ODDS * _STEPS << 6
_BLOOM_HASHES = 5


class Frame(NamedTuple):
    """A frame with one of its words."""

    key: str
    # In the form that is commonest there.
    word: str
    # The logarithms of how often the word was seen there, and of its odds against all others, by Laplace's rule.
    log_count: float
    log_odds: float
    # Whether the phrase is a lemma of WordNet.
    listed: bool
    # Whether other forms of the word were seen there too.
    inflects: bool

    @classmethod
    def counted(cls, key: str, word: str, times: int, total: int, listed: bool, inflects: bool) -> "Frame":
        """Returns the frame for a word that was seen there so many `times`, out of a `total` for all words."""
        return cls(key, word, log(times), log((times + 1) / (total - times + 1)), listed, inflects)

    @property
    def is_open(self) -> bool:
        """Whether any word was counted in it, and not only prepositions."""
        return self.key[0] != _PREPOSITIONS

    @property
    def share(self) -> float:
        """The probability that the slot holds this word."""
        return 1 / (1 + exp(-self.log_odds))

    @property
    def length(self) -> int:
        """How many words it has beside the slot."""
        return len(self.key) - (1 if self.is_open else 2)

    @property
    def strength(self) -> float:
        """How surely another word is a mistake. A longer frame is less often met by accident."""
        length = self.length + 1 if self.listed else self.length
        return float(self.log_odds + _TUNED.length_bonus * length)

    def encode(self, has_further: bool) -> int:
        """Returns the statistics and the flags in sixteen bits."""
        count = min(63, round(_STEPS * self.log_count))
        odds = max(0, min(127, round(_STEPS * (self.log_odds - _LOWEST_ODDS))))
        bits = count | odds << 6
        if self.listed:
            bits |= _LISTED
        if self.inflects:
            bits |= _INFLECTS
        if has_further:
            bits |= _HAS_FURTHER
        return bits

    @classmethod
    def decode(cls, key: str, word: str, bits: int) -> "Frame":
        count, odds = (bits & 63) / _STEPS, ((bits & _ODDS) >> 6) / _STEPS + _LOWEST_ODDS
        return cls(key, word, count, odds, bool(bits & _LISTED), bool(bits & _INFLECTS))


def frame_context(view: View, start: int, end: int) -> tuple[str, str]:
    """Returns the codes to the left and right of these words, as far as a frame can reach."""
    left = "".join([word.code for word in view.words[max(0, start - MOST_LEFT) : start]])
    right = "".join([word.code for word in view.words[end : end + MOST_RIGHT]])
    return left, right


def frame_key(left: str, right: str, is_open: bool) -> str:
    """Returns a frame's key. `left` and `right` are its lemmas, in the order of the text."""
    mark = "" if is_open else _PREPOSITIONS
    leftwards = left[::-1]
    if not right:
        return mark + _LEFT + leftwards
    if not left:
        return mark + _RIGHT + right
    order = _AROUND if len(right) == 1 else _AROUND_RIGHT
    return mark + order + leftwards[0] + right + leftwards[1:]


def bloom_bits(key: str, lemma: str, size: int) -> Iterator[tuple[int, int]]:
    """Yields the bytes, and the bit of each, that record a word of a frame in a Bloom filter of `size` bytes."""
    digest = blake2s((lemma + key).encode(), digest_size=4 * _BLOOM_HASHES).digest()
    for start in range(0, len(digest), 4):
        byte, bit = divmod(int.from_bytes(digest[start : start + 4]) % (8 * size), 8)
        yield byte, 1 << bit


class FixedPhrases:
    """The table of frames, searched by the words around a slot."""

    def __init__(self, pack: Path, words: WordModel, prepositions: Iterable[str]) -> None:
        self._words, self.prepositions = words, frozenset(prepositions)
        self._trie = map_trie(pack / f"{STEM}.marisa")
        arrays = map_arrays(pack / f"{STEM}.bin")
        self._lemmas = dict(zip(arrays["forms"], arrays["lemmas"], strict=True))
        self._attested = arrays["attested"]
        self._fillers, self._statistics = arrays["fillers"], arrays["statistics"]
        self._spellings = map_trie(pack / f"{STEM}-words.marisa")
        self._entries = lru_cache(maxsize=1 << 9)(self._read_entries)
        self.lemma = lru_cache(maxsize=1 << 10)(self._lemma)

    def _lemma(self, word: str) -> str:
        """Returns the code that stands for this folded word in a frame."""
        return self._words.code(word).translate(self._lemmas)

    def _keys(self, left: str, right: str, is_open: bool) -> list[str]:
        """Returns the keys of the frames that match between these codes."""
        left = left[: -MOST_LEFT - 1 : -1].translate(self._lemmas) or _PADDING
        right = right.translate(self._lemmas) or _PADDING
        mark, prefixes = "" if is_open else _PREPOSITIONS, self._trie.prefixes
        keys: list[str] = prefixes(f"{mark}{_LEFT}{left}") + prefixes(f"{mark}{_RIGHT}{right}")
        keys += prefixes(f"{mark}{_AROUND}{left[0]}{right[0]}{left[1:]}")
        if is_open and len(right) > 1:
            keys += prefixes(f"{_AROUND_RIGHT}{left[0]}{right[:2]}{left[1:]}")
        return keys

    def _read_entries(self, key: str) -> list[tuple[str, int]]:
        """Returns a frame's words, each with its encoded statistics."""
        ids = [self._trie[key]]
        if self._statistics[ids[0]] & _HAS_FURTHER:
            ids += [further for _, further in self._trie.items(key + FURTHER)]
        return [(self._spellings.restore_key(self._fillers[n]), self._statistics[n]) for n in ids]

    def alternatives(self, left: str, word: str, right: str, stem: str = "") -> list[Frame]:
        """Returns the frames between these codes whose word is not `word`, and dominates them or is spelt like it.

        An inflected verb is compared by its `stem` too. This is asked of most words in a text, so a preposition is only
        looked up among the prepositions.
        """
        is_open, frames = word not in self.prepositions, []
        alike, least = OSA.normalized_similarity, _TUNED.roughly_alike if is_open else inf
        for key in self._keys(left, right, is_open):
            for own, bits in self._entries(key):
                dominates = bits & _ODDS > _EVEN_ODDS
                if own != word and (dominates or alike(word, own) >= least or (stem and alike(stem, own) >= least)):
                    frames.append(Frame.decode(key, own, bits))
        return frames

    def filled(self, left: str, word: str, right: str) -> list[Frame]:
        """Returns the frames between these codes that the folded `word` is a word of."""
        keys = self._keys(left, right, is_open=True)
        if word in self.prepositions:
            keys += self._keys(left, right, is_open=False)
        lemma = self.lemma(word)
        entries = ((key, own, bits) for key in keys for own, bits in self._entries(key) if self.lemma(own) == lemma)
        return [frame for frame in starmap(Frame.decode, entries) if self.fills(frame, word)]

    def fills(self, frame: Frame, word: str) -> bool:
        """Whether this is the frame's own word, in a form that the phrase allows."""
        return word == frame.word or (frame.inflects and self.lemma(word) == self.lemma(frame.word))

    def is_attested(self, frame: Frame, word: str) -> bool:
        """Whether writers put this other word in the frame too. The Bloom filter gives about 2% of false positives."""
        bits = bloom_bits(frame.key, self.lemma(word), len(self._attested))
        return all(self._attested[byte] & bit for byte, bit in bits)
