"""What the differential grammar of two confused words says of this context."""

from math import log

from purview.evidence.hearing import Hearing
from purview.propose.tools import Tools

_MOST_ODDS = 8.0


class Differential:
    def __init__(self, tools: Tools) -> None:
        self._grammars = tools.pack.differential
        self._precision = tools.precision

    def testify(self, hearing: Hearing) -> None:
        view, focus = hearing.view, hearing.view.focus
        if view.word.doubtful:
            return
        before, after = view.keys(focus - 3, focus), view.keys(focus + 1, focus + 4)
        for candidate in hearing.candidates:
            if len(candidate.words) != 1 or candidate.proposal.end - candidate.proposal.start != 1:
                continue
            if decision := self._grammars.decide(view.word.key, candidate.words[0], before, after):
                # Powers's threshold: a small environment must be surer than a large one.
                threshold = self._precision + (1 - self._precision) / (2 * (decision.left + decision.right))
                decided = decision.odds > log(threshold / (1 - threshold))
                candidate.evidence["differential: odds"] = max(-_MOST_ODDS, min(decision.odds, _MOST_ODDS))
                candidate.evidence["differential: beyond frequency"] = decision.odds - decision.prior
                candidate.evidence["differential: decided"] = decided
                if decided:
                    candidate.context = view.span(focus - decision.left, focus + decision.right + 1)
