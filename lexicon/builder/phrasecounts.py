"""Counts which words fill each frame, and keeps the words that dominate theirs or are bound to it.

A frame is a phrase with one slot open, as in `purview.models.fixed_phrases`. It is hashed to the high bits of an
integer whose low bits are the lemma in its slot, so that one sort brings together all that fills it.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from builder.phrasetext import BREAK, OTHER, CodedText, Codes
from purview.languages.english.models.fixed_phrases import MOST_LEFT

Keys = NDArray[np.uint64]
Numbers = NDArray[np.int64]
_CODE_BITS, _SIEVE_BITS = 16, 26
_CODE_MASK = np.uint64((1 << _CODE_BITS) - 1)
_MULTIPLIER = np.uint64(0x9E3779B97F4A7C15)
# What a word needs in a frame, unless WordNet lists the phrase.
_FEWEST_TIMES, _FEWEST_SOURCES = 3, 2
# Unless it dominates the frame, it must be this many times likelier there than by chance, and have this share of
# its own uses there.
_LEAST_LIFT, _LEAST_BOUNDNESS = 30, 0.004


class Counted(NamedTuple):
    """The counts of the phrases whose frames have one shape. Each array but the last two has a row for each phrase."""

    # The lemmas of the whole phrase.
    phrases: Codes
    # The commonest form of its word, and the share of that form.
    forms: Codes
    form_shares: NDArray[np.float64]
    # How often its word filled the frame, how often any did, and in how many sources its word did.
    times: Numbers
    totals: Numbers
    sources: Numbers
    listed: NDArray[np.bool_]
    # Where the lemmas that filled its frame more than once begin and end in `fillers` and `filler_times`.
    first_fillers: Numbers
    last_fillers: Numbers
    fillers: Codes
    filler_times: Numbers


def _runs(values: Keys) -> tuple[Numbers, Numbers]:
    """Returns where each run of equal values begins, and its length."""
    starts = np.flatnonzero(np.concatenate([[True], values[1:] != values[:-1]])[: len(values)])
    return starts, np.diff(starts, append=len(values))


def _find(wanted: Keys, keys: Keys) -> tuple[Numbers, Numbers]:
    """Returns the indices of the `keys` that are among the sorted `wanted`, and their indices in `wanted`."""
    sieve = np.zeros(1 << _SIEVE_BITS, bool)
    sieve[wanted >> np.uint64(64 - _SIEVE_BITS)] = True
    places = np.flatnonzero(sieve[(keys >> np.uint64(64 - _SIEVE_BITS)).view(np.int64)])
    places = places[np.argsort(keys[places])]
    rows = np.minimum(np.searchsorted(wanted, keys[places]), len(wanted) - 1)
    found = wanted[rows] == keys[places]
    return places[found], rows[found]


def _commonest(rows: Numbers, values: Codes) -> tuple[Codes, Numbers]:
    """Returns the commonest value of each row, and its count."""
    pairs, counts = np.unique(rows << _CODE_BITS | values, return_counts=True)
    order = np.lexsort((-counts, pairs >> _CODE_BITS))
    best = order[np.unique(pairs[order] >> _CODE_BITS, return_index=True)[1]]
    return pairs[best].astype(np.uint16), counts[best]


class FrameCounter:
    """Counts the frames of a text, one shape at a time."""

    def __init__(self, text: CodedText, lemmas: Codes) -> None:
        """`lemmas` is indexed by code."""
        margin = np.full(MOST_LEFT + 1, BREAK, np.uint16)
        parts = [margin, *text.sources, text.listed, margin]
        self._forms = np.concatenate(parts)
        self._lemmas = lemmas[self._forms]
        self._source_ends = np.cumsum([len(part) for part in parts])
        self._listed_from = int(self._source_ends[-3])
        self.word_counts = np.bincount(self._lemmas, minlength=len(lemmas))

    def count(self, left: int, right: int, among: NDArray[np.bool_] | None = None) -> Counted:
        """Counts the frames with so many words to each side. With `among`, no other codes count as filling a slot."""
        offsets = [offset for offset in range(-left, right + 1) if offset]
        is_word = self._lemmas > OTHER
        is_slot = self._lemmas != BREAK if among is None else among[self._forms]
        for offset in offsets:
            is_slot &= np.roll(is_word, -offset)
        slots = np.flatnonzero(is_slot).astype(np.int32)
        keys = np.zeros(len(slots), np.uint64)
        for offset in offsets:
            _mix(keys, np.roll(self._lemmas, -offset)[is_slot])
        keys &= ~_CODE_MASK
        keys |= self._lemmas[is_slot]
        return self._phrases(keys, slots, left, right)

    def _listed(self, keys: Keys, slots: NDArray[np.int32], left: int, right: int) -> Keys:
        """Returns the keys of the frames that span a whole lemma of WordNet."""
        first = int(np.searchsorted(slots, self._listed_from))
        before, after = self._lemmas[slots[first:] - left - 1], self._lemmas[slots[first:] + right + 1]
        return np.unique(keys[first:][(before == BREAK) & (after == BREAK)])

    def _phrases(self, keys: Keys, slots: NDArray[np.int32], left: int, right: int) -> Counted:
        """Returns the counts of the phrases that stand out, given the key of the frame at each slot."""
        ordered = np.sort(keys)
        starts, counts = _runs(ordered)
        repeated, repeats = ordered[starts[counts > 1]], counts[counts > 1]
        del starts, counts
        listed_keys = self._listed(keys, slots, left, right)
        pairs = np.union1d(repeated[repeats >= _FEWEST_TIMES], listed_keys)
        pairs = pairs[pairs & _CODE_MASK > OTHER]
        times = np.searchsorted(ordered, pairs, "right") - np.searchsorted(ordered, pairs)
        totals = np.searchsorted(ordered, pairs | _CODE_MASK, "right") - np.searchsorted(ordered, pairs & ~_CODE_MASK)
        listed = np.isin(pairs, listed_keys)
        boundness = times / self.word_counts[pairs & _CODE_MASK]
        is_bound = (boundness >= _LEAST_BOUNDNESS) & (boundness * self.word_counts.sum() >= _LEAST_LIFT * totals)
        stands_out = listed | is_bound | (2 * times > totals)
        pairs, times, totals, listed = (column[stands_out] for column in (pairs, times, totals, listed))

        found, rows = _find(pairs, keys)
        places = slots[found]
        examples = places[np.unique(rows, return_index=True)[1]]
        source_of = np.searchsorted(self._source_ends, places, "right")
        in_source = np.sort((rows << _CODE_BITS | source_of).view(np.uint64))
        sources = np.bincount(in_source[_runs(in_source)[0]].view(np.int64) >> _CODE_BITS, minlength=len(pairs))
        forms, form_times = _commonest(rows, self._forms[places])
        kept = listed | (sources >= _FEWEST_SOURCES)
        return Counted(
            phrases=self._lemmas[examples[kept, None] + np.arange(-left, right + 1)],
            forms=forms[kept],
            form_shares=form_times[kept] / times[kept],
            times=times[kept],
            totals=totals[kept],
            sources=sources[kept],
            listed=listed[kept],
            first_fillers=np.searchsorted(repeated, pairs[kept] & ~_CODE_MASK),
            last_fillers=np.searchsorted(repeated, pairs[kept] | _CODE_MASK, "right"),
            fillers=repeated.astype(np.uint16),
            filler_times=repeats,
        )


def _mix(hashes: Keys, codes: Codes) -> None:
    """Mixes the codes into the hashes, in place."""
    hashes ^= hashes >> np.uint64(29)
    hashes += codes
    hashes *= _MULTIPLIER
