"""How often each kind of proposal is right, and how error-prone this writer has been."""

from purview.languages.english.component import Component, Facts
from purview.languages.english.models import UsageModel
from purview.languages.english.vocabulary import CandidateSearch
from purview.text.letters import Case
from purview.view import Options, Status

# These get no feature.
_PLAIN_ORIGINS = ("spelling", "sound", "space", "capitals", "habit", "personal")


class Origins(Component):
    """Gives each candidate a feature that names its origin. All the patterns share one."""

    facts: Facts
    usage: UsageModel

    def add_features(self, options: Options) -> None:
        for candidate in options.candidates:
            origin, _, _ = candidate.proposal.origin.partition(":")
            if origin not in _PLAIN_ORIGINS:
                candidate.features[f"origin: {origin}"] = 1
            if origin == "pattern":
                candidate.features["origin: not its first correction"] = candidate.proposal.cost > 0
            if origin == "doubled-word" and self.usage.is_function_word(word := options.view.word.key):
                may_be_meant = word in self.facts["doubling"]["may-be-meant"]
                candidate.features["doubled: may be meant" if may_be_meant else "doubled: never meant"] = 1


class SlipRate(Component):
    """Says how many slips the document has had, and whether one close by may be what makes a real word look wrong."""

    search: CandidateSearch

    def add_features(self, options: Options) -> None:
        view, features = options.view, options.keep
        features["writer: slip rate"] = view.memory.log_slip_rate
        if view.word.is_nonword:
            return
        neighbours, ahead = view.neighbours(), view.words[view.focus + 1 :]
        unknown = (word for word in ahead if word.status is Status.UNKNOWN and word.case is Case.LOWER)
        is_set_apart = bool(view.word.token.compound) or view.word.quoted or view.may_be_name
        features["writer: after a wrong word"] = any(word.marked and not word.is_nonword for word in neighbours)
        features["writer: slip ahead"] = any(self.search.guess(word.key) != word.key for word in unknown)
        features["writer: capital, hyphen or quotation"] = is_set_apart
