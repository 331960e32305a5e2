"""What the intervals between keys show. They are short at swapped letters or an extra key, and long at a dropped one.

The evidence is a likelihood ratio, from measured shares of each length of interval. It has a fixed weight, since few of
the texts that the trees are fitted to have times.
"""

from math import log
from typing import NamedTuple

from rapidfuzz.distance import Prefix

from purview.languages.english.component import Component
from purview.lexicon.tuning import tuned
from purview.memory.key_timing import KeyIntervals
from purview.text.letters import fold
from purview.view import Options

_TUNED = tuned("timing")


class _TimedSlip(NamedTuple):
    """A slip that shows in the timing."""

    # Its name in the table of shares in tuning.toml.
    kind: str
    # The typed letters whose intervals show it, as offsets into the word.
    places: tuple[int, ...]


class KeyTimingOdds(Component):
    """Gives a candidate that is one such slip away the log odds of that slip, by the interval at its place.

    Only typing and `replay` have the times of keys, so it changes nothing on the sets.
    """

    def add_features(self, options: Options) -> None:
        intervals, token = options.view.key_intervals, options.view.word.token
        if intervals is None or _came_bunched(intervals, token.start, token.end):
            return
        for candidate in options.candidates:
            proposal = candidate.proposal
            if not proposal.replacement or proposal.end - proposal.start != 1:
                continue
            slip = _timed_slip(fold(token.text), fold(proposal.replacement))
            if slip is None:
                continue
            offsets = [token.start + place for place in slip.places]
            known = [intervals.before[offset] for offset in offsets if offset in intervals.before]
            if known:
                candidate.features["timing: log odds"] = _log_odds(slip.kind, min(known), intervals.usual)


def _came_bunched(intervals: KeyIntervals, start: int, end: int) -> bool:
    """Whether several keys arrived at once, as from a busy editor or a remote terminal, so their times mean nothing."""
    near_zero = [at for at in range(start, end + 1) if intervals.before.get(at, intervals.usual) < _TUNED.bunched]
    return len(near_zero) > 1 or intervals.usual < _TUNED.short


def _timed_slip(typed: str, meant: str) -> _TimedSlip | None:
    """Returns the one slip that turns `meant` into `typed`, or None if timing says nothing of the difference."""
    if typed == meant:
        return None
    # The first letter that differs.
    at = Prefix.similarity(typed, meant)
    if typed[at + 1 :] == meant[at:]:
        return _TimedSlip("extra", (at, at + 1))
    if typed[at:] == meant[at + 1 :]:
        return _TimedSlip("dropped", (at,))
    if typed[at : at + 2] == meant[at : at + 2][::-1] and typed[at + 2 :] == meant[at + 2 :]:
        return _TimedSlip("swapped", (at + 1,))
    return None


def _log_odds(kind: str, interval: float, usual: float) -> float:
    """Returns the log of how much likelier this interval is at such a slip than in right typing."""
    if interval < _TUNED.short:
        length = "very short" if interval < _TUNED.very_short else "short"
    else:
        length = "long" if interval > _TUNED.long * usual else "usual"
    right = "right, the shorter of two" if kind == "extra" else "right"
    return log(_TUNED.shares[kind][length] / _TUNED.shares[right][length])
