"""What the timing of keys shows. Swapped letters and an extra key come very close together; a dropped one leaves a gap.

The evidence is a likelihood ratio, from measured shares of each kind of gap. It has a fixed weight, since few of the
texts that the trees are fitted to have times.
"""

from math import log

from rapidfuzz.distance import Prefix

from purview.evidence.features import Options
from purview.lexicon.tuning import tuned
from purview.memory.key_timing import KeyIntervals
from purview.text.letters import fold
from purview.view import Component

_TUNED = tuned("timing")


class KeyTimingOdds(Component):
    def add_features(self, options: Options) -> None:
        view, token = options.view, options.view.word.token
        if view.key_intervals is None or _came_bunched(view.key_intervals, token.start, token.end):
            return
        for candidate in options.candidates:
            proposal = candidate.proposal
            if proposal.replacement and proposal.end - proposal.start == 1:
                kind, places = _slip(fold(token.text), fold(proposal.replacement))
                gaps = [view.key_intervals.before.get(token.start + place) for place in places]
                if known := [gap for gap in gaps if gap is not None]:
                    candidate.features["timing: log odds"] = _log_odds(kind, min(known), view.key_intervals.usual)


def _came_bunched(gaps: KeyIntervals, start: int, end: int) -> bool:
    """A busy editor or a remote terminal hands on several keys at once, and then their times mean nothing."""
    near_zero = [at for at in range(start, end + 1) if gaps.before.get(at, gaps.usual) < _TUNED.bunched]
    return len(near_zero) > 1 or gaps.usual < _TUNED.short


def _slip(typed: str, meant: str) -> tuple[str, tuple[int, ...]]:
    """Its kind, and the letters whose gaps show it. No letters for a slip that timing says nothing of."""
    at = Prefix.similarity(typed, meant)
    if typed == meant:
        return "", ()
    if typed[at + 1 :] == meant[at:]:
        return "extra", (at, at + 1)
    if typed[at:] == meant[at + 1 :]:
        return "dropped", (at,)
    if typed[at : at + 2] == meant[at : at + 2][::-1] and typed[at + 2 :] == meant[at + 2 :]:
        return "swapped", (at + 1,)
    return "", ()


def _log_odds(kind: str, gap: float, usual: float) -> float:
    if gap < _TUNED.short:
        length = "very short" if gap < _TUNED.very_short else "short"
    else:
        length = "long" if gap > _TUNED.long * usual else "usual"
    right = "right, the shorter of two" if kind == "extra" else "right"
    return log(_TUNED.shares[kind][length] / _TUNED.shares[right][length])
