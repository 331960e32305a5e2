"""How often each kind of proposal is right, and how error-prone this writer has been."""

from purview.evidence.features import Options
from purview.text.letters import Case
from purview.view import Component, Status

_PLAIN_ORIGINS = ("spelling", "sound", "space", "capitals", "habit", "personal")


class Origins(Component):
    def add_features(self, options: Options) -> None:
        for candidate in options.candidates:
            if (origin := candidate.proposal.origin.partition(":")[0]) not in _PLAIN_ORIGINS:
                candidate.features[f"origin: {origin}"] = 1
            if origin == "pattern":
                candidate.features["origin: not its first correction"] = candidate.proposal.cost > 0


class SlipRate(Component):
    """How many slips the document has had, and whether one close by may be what makes a real word look wrong."""

    def add_features(self, options: Options) -> None:
        view = options.view
        options.keep["writer: slip rate"] = view.memory.log_slip_rate
        if not view.word.is_nonword:
            ahead = view.words[view.focus + 1 :]
            unknown = (word for word in ahead if word.status is Status.UNKNOWN and word.case is Case.LOWER)
            neighbours = list(filter(None, (view.neighbour(-1), view.neighbour(1))))
            options.keep["writer: beside a slip"] = any(word.is_nonword for word in neighbours)
            options.keep["writer: after a wrong word"] = any(word.marked and not word.is_nonword for word in neighbours)
            options.keep["writer: slip ahead"] = any(self.search.guess(word.key) != word.key for word in unknown)
            options.keep["writer: capital, hyphen or quotation"] = bool(
                view.word.token.compound or view.word.quoted
            ) or (view.word.case is not Case.LOWER and not view.begins_sentence)
