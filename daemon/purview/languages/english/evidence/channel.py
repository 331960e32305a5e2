"""How likely the writer was to type this for each candidate: its slips, their cost, and its capitals."""

from math import log

from purview.languages.english.component import Component
from purview.languages.english.models.ngrams import POSSESSIVE
from purview.lexicon.keyboards import Slip
from purview.lexicon.storage import Table
from purview.lexicon.tuning import tuned
from purview.lexicon.words import Lexicon, Source
from purview.text.letters import Case
from purview.text.tokens import PAUSE
from purview.view import Candidate, Features, Options, View

_TUNED = tuned("channel")
# Slips of one family share a weight.
_FAMILIES = {
    Slip.UNDOUBLED: Slip.OMISSION,
    Slip.NEAR_INSERTION: Slip.INSERTION,
    Slip.REPEAT: Slip.INSERTION,
    Slip.WRONG_DOUBLE: Slip.TRANSPOSITION,
    Slip.ACCENT: Slip.LETTER_GROUP,
    Slip.NEAR_LETTER_FOR_SPACE: Slip.LETTER_FOR_SPACE,
}


class ChannelCost(Component):
    """Gives each candidate the log probability of its slips."""

    def add_features(self, options: Options) -> None:
        for candidate in options.candidates:
            candidate.features["channel: cost"] = -candidate.proposal.cost


class SlipKinds(Component):
    """Counts each candidate's slips by kind, and compares its letters with those that were typed."""

    lexicon: Lexicon
    misspellings: Table

    def add_features(self, options: Options) -> None:
        view = options.view
        listed = self.misspellings.get(view.word.key).split(",") if view.word.is_nonword else []
        for candidate in options.candidates:
            proposal, features = candidate.proposal, candidate.features
            for slip in proposal.slips:
                name = f"slip: {_FAMILIES.get(slip, slip)}"
                features[name] = features.get(name, 0.0) + 1
            if proposal.end - proposal.start == 1 and not proposal.is_from_rule and proposal.origin != "missing-word":
                features |= self._compare(view, candidate)
                features["slip: on record"] = " ".join(candidate.words) in listed
            categories = map(self.lexicon.category, candidate.words)
            sources = (category.source for category in categories if category is not None)
            features["slip: uncommon word"] = any(source is not Source.COMMON for source in sources)

    def _compare(self, view: View, candidate: Candidate) -> Features:
        typed, meant, most = view.word.key, " ".join(candidate.words), _TUNED.most_letters_dropped
        usage = self.lexicon.usage
        features = {
            "slip: first letter": meant[0] != typed[0],
            "slip: letters dropped": max(-most, min(len(meant) - len(typed), most)),
            "slip: capital fit": self._capital_fit(view, candidate),
        }
        if not view.word.is_nonword:
            excess_cost = max(0, candidate.proposal.cost - _TUNED.usual_cost)
            features["slip: far-fetched"] = excess_cost if candidate.proposal.origin == "near-word" else 0
            return features
        least_zipf = min(usage(word).zipf for word in candidate.words if word != PAUSE)
        return features | {
            "slip: last letter": meant[-1] != typed[-1],
            "slip: no new letter": set(typed) <= set(meant),
            "slip: usual possessive": meant == typed[:-1] + POSSESSIVE and usage(meant).zipf > usage(typed).zipf,
            "slip: several": len(candidate.proposal.slips) > 1,
            # Everyday words are misspelt more often than edited text has them.
            "slip: everyday word": least_zipf - _TUNED.middling_zipf,
        }

    def _capital_fit(self, view: View, candidate: Candidate) -> float:
        """Returns the log probability that the candidate begins with a capital, or without, as the typed word does."""
        share = self.lexicon.usage(candidate.words[0]).capital_share
        if view.word.case is Case.LOWER:
            return log(1 - share)
        return 0.0 if view.word.case is Case.UPPER or view.begins_sentence else log(share)
