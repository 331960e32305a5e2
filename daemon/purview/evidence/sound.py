"""Whether the typed word is a fair attempt at each candidate by ear, beyond what its letters' slips explain."""

from math import exp, inf, log1p

from purview.evidence.hearing import Hearing
from purview.propose.tools import Tools

# The cost of spelling by ear at all.
_BY_EAR = 2.0
# A spelling this much dearer than the right one does not sound like it at all.
_UNLIKE = 8.0


class Sound:
    def __init__(self, tools: Tools) -> None:
        self._tools = tools

    def testify(self, hearing: Hearing) -> None:
        if not hearing.view.word.doubtful:
            return
        typed, sounds = hearing.view.word.key, self._tools.pack.sounds
        # Someone who asks about one word is unsure of its spelling; in running text most slips are the fingers'.
        alone = hearing.view.alone
        for candidate in hearing.candidates:
            proposal = candidate.proposal
            if (
                proposal.origin == "space"
                or proposal.message
                or (own := sounds.cost(candidate.words[0], candidate.words[0])) == inf
            ):
                continue
            by_ear = sounds.cost(candidate.words[0], typed)
            beyond = log1p(exp(min(proposal.cost - by_ear - _BY_EAR, 50)))
            candidate.evidence["sound: beyond the letters"] = beyond
            candidate.evidence["sound: of a word alone"] = beyond * alone
            candidate.evidence["sound: as fair as the right spelling"] = max(0, min(own - by_ear, 2) + _UNLIKE)
