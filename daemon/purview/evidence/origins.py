"""How often each kind of proposal is right, and how error-prone this writer has been."""

from purview.evidence.hearing import Hearing
from purview.propose.tools import Tools
from purview.propose.view import Standing
from purview.text.letters import Case

_PLAIN_ORIGINS = ("spelling", "sound", "space", "capitals", "habit", "personal")


class Origins:
    def __init__(self, tools: Tools) -> None:
        self._tools = tools

    def testify(self, hearing: Hearing) -> None:
        for candidate in hearing.candidates:
            if (origin := candidate.proposal.origin.partition(":")[0]) not in _PLAIN_ORIGINS:
                candidate.evidence[f"origin: {origin}"] = 1
            if origin == "pattern":
                candidate.evidence["origin: not its first correction"] = candidate.proposal.cost > 0


class Carelessness:
    """A real word is doubted more where slips are frequent. A non-word is doubted the same anywhere."""

    def __init__(self, tools: Tools) -> None:
        self._tools = tools

    def testify(self, hearing: Hearing) -> None:
        view = hearing.view
        if not view.word.doubtful:
            hearing.keep["writer: slip rate"] = view.carelessness
            ahead = view.words[view.focus + 1 :]
            unknown = (word for word in ahead if word.standing is Standing.UNKNOWN and word.case is Case.LOWER)
            neighbours = list(filter(None, (view.neighbour(-1), view.neighbour(1))))
            hearing.keep["writer: beside a slip"] = any(word.doubtful for word in neighbours)
            hearing.keep["writer: after a wrong word"] = any(word.marked and not word.doubtful for word in neighbours)
            hearing.keep["writer: slip ahead"] = any(self._tools.guess(word.key) != word.key for word in unknown)
            hearing.keep["writer: capital, hyphen or quotation"] = bool(
                view.word.token.compound or view.word.quoted
            ) or (view.word.case is not Case.LOWER and not view.begins_sentence)
