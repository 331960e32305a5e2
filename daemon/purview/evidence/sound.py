"""Whether the typed word is a fair attempt at each candidate by ear, beyond what its letters' slips explain."""

from math import exp, log1p

from purview.evidence.hearing import Hearing
from purview.propose.tools import Tools

# The cost of spelling by ear at all.
_BY_EAR = 2.0
# Where the letters explain it this cheaply, the ear has little to add and is not worth its time.
_PLAIN_SLIP = 5.0


class Sound:
    def __init__(self, tools: Tools) -> None:
        self._tools = tools

    def testify(self, hearing: Hearing) -> None:
        if not hearing.view.word.doubtful:
            return
        typed, sounds = hearing.view.word.key, self._tools.pack.sounds
        for candidate in hearing.candidates:
            proposal = candidate.proposal
            if proposal.origin != "space" and proposal.cost > _PLAIN_SLIP:
                by_ear = _BY_EAR + sounds.cost(candidate.words[0], typed)
                candidate.evidence["sound: by ear"] = log1p(exp(min(proposal.cost - by_ear, 50)))
