"""How likely the writer was to type this for each candidate: its slips, their cost, and its capitals."""

from math import log

from purview.evidence.hearing import Candidate, Evidence, Hearing
from purview.lexicon.keyboards import Slip
from purview.lexicon.words import Source
from purview.propose.tools import Tools
from purview.propose.view import View
from purview.text.letters import Case

_MIDDLING_ZIPF = 4
_USUAL_COST = 7.0
# Slips of one family share a weight.
_FAMILIES = {
    Slip.UNDOUBLED: Slip.OMISSION,
    Slip.NEAR_INSERTION: Slip.INSERTION,
    Slip.REPEAT: Slip.INSERTION,
    Slip.WRONG_DOUBLE: Slip.TRANSPOSITION,
    Slip.ACCENT: Slip.LETTER_GROUP,
    Slip.NEAR_LETTER_FOR_SPACE: Slip.LETTER_FOR_SPACE,
}


class ChannelCost:
    def __init__(self, tools: Tools) -> None:
        self._tools = tools

    def testify(self, hearing: Hearing) -> None:
        for candidate in hearing.candidates:
            candidate.evidence["channel: cost"] = -candidate.proposal.cost


class SlipKinds:
    def __init__(self, tools: Tools) -> None:
        self._lexicon = tools.lexicon
        self._misspellings = tools.pack.table("misspellings")

    def testify(self, hearing: Hearing) -> None:
        view = hearing.view
        listed = self._misspellings.get(view.word.key).split(",") if view.word.doubtful else []
        for candidate in hearing.candidates:
            proposal, evidence = candidate.proposal, candidate.evidence
            for slip in proposal.slips:
                name = f"slip: {_FAMILIES.get(slip, slip)}"
                evidence[name] = evidence.get(name, 0.0) + 1
            if proposal.end - proposal.start == 1 and not proposal.message and proposal.origin != "missing-word":
                evidence |= self._compare(view, candidate)
                evidence["slip: on record"] = " ".join(candidate.words) in listed
            categories = map(self._lexicon.category, candidate.words)
            evidence["slip: uncommon word"] = any(c is not None and c.source is not Source.COMMON for c in categories)

    def _compare(self, view: View, candidate: Candidate) -> Evidence:
        typed, meant = view.word.key, " ".join(candidate.words)
        evidence = {
            "slip: first letter": meant[0] != typed[0],
            "slip: letters dropped": max(-2, min(len(meant) - len(typed), 2)),
            "slip: capital fit": self._capital_fit(view, candidate),
        }
        if not view.word.doubtful:
            is_typo = candidate.proposal.origin == "near-word"
            return evidence | {"slip: far-fetched": is_typo * max(0, candidate.proposal.cost - _USUAL_COST)}
        return evidence | {
            "slip: last letter": meant[-1] != typed[-1],
            "slip: no new letter": set(typed) <= set(meant),
            "slip: several": len(candidate.proposal.slips) > 1,
            # Everyday words are misspelt more often than edited text has them.
            "slip: everyday word": min(self._lexicon.usage(word).zipf for word in candidate.words) - _MIDDLING_ZIPF,
        }

    def _capital_fit(self, view: View, candidate: Candidate) -> float:
        """How likely the candidate is to begin with a capital, or not to, as the typed word does."""
        share = self._lexicon.usage(candidate.words[0]).capital_share
        if view.word.case is Case.LOWER:
            return log(1 - share)
        return 0.0 if view.word.case is Case.UPPER or view.begins_sentence else log(share)
