"""The second opinion: a bolder court that hears a word's last hearing again, with the neural model as a witness.

The first court's weights give each outcome a score, which decides whether the word is in enough doubt to ask
about. The judge then weighs that score against the model's, with weights of its own.
"""

from collections.abc import Callable
from math import log

from purview.engine.court import Court
from purview.engine.judge import Opinion
from purview.evidence.hearing import Candidate, Evidence, Hearing
from purview.evidence.neural import LanguageModel, Neural
from purview.propose.view import View

APPEAL = "neural-"
BOLDNESS = 1.5
_MOST_CANDIDATES = 4
# Relative to the best candidate, and for a word to be in doubt at all.
_LEAST_SHARE, _LEAST_DOUBT = 0.002, 0.012
_FLOOR = 1e-9


# Takes a view and whether the first opinion marks it. Gives the second opinion, or None while that is not to be had.
Appeals = Callable[[View, bool], Opinion | None]


class AppealCourt:
    def __init__(self, court: Court, model: LanguageModel) -> None:
        self._court = Court(court.pack, court.settings, BOLDNESS)
        self._court.benches = court.benches
        self._witness = Neural(model)

    def __call__(self, view: View, marked: bool) -> Opinion:
        if view.alone or (first := self._court.hear(view)) is None:
            return self._court.opinion(None)
        keep, lost, *chances = self._court.bench(first).chances(first)
        ranked = sorted(zip(chances, first.candidates, strict=True), key=lambda pair: -pair[0])[:_MOST_CANDIDATES]
        if not marked and not view.word.doubtful and sum(chances) < _LEAST_DOUBT:
            return self._court.opinion(None)
        candidates = [
            Candidate(c.proposal, c.words, _first_opinion(chance) | _kind_of(c), c.context)
            for chance, c in ranked
            if chance >= _LEAST_SHARE * ranked[0][0]
        ]
        as_written = _first_opinion(keep) | {"may be a name": view.may_be_name}
        hearing = Hearing(view, candidates, as_written, _first_opinion(lost), APPEAL)
        self._witness.testify(hearing)
        return self._court.opinion(hearing)


def _first_opinion(chance: float) -> Evidence:
    return {"first opinion": log(max(chance, _FLOOR))}


def _kind_of(candidate: Candidate) -> Evidence:
    proposal = candidate.proposal
    return {
        "from a rule": bool(proposal.message),
        f"origin: {proposal.origin}": not proposal.message,
        "only a doubt": proposal.replacement is None,
        # The model favours the shorter text, whatever it says.
        "words added": len(candidate.words) - (proposal.end - proposal.start),
    }
