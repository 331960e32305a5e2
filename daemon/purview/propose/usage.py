"""Repairs for what ALEK's statistics find odd: another form, or no article; and failing those, just the doubt."""

from collections.abc import Iterator

from purview.lexicon.tuning import tuned
from purview.models.confusions import FORMS
from purview.models.usage import INDEFINITE, WINDOW, Anomaly
from purview.propose.confusables import ORIGINS
from purview.propose.phrase_errors import adjoins
from purview.text.letters import Case, in_style_of
from purview.view import Advice, Component, Proposal, Resources, Status, View

_TUNED = tuned("usage_repairs")


class UsageRepairs(Component):
    applies_to = (Status.ORDINARY, Status.UNKNOWN)

    def __init__(self, resources: Resources) -> None:
        super().__init__(resources)
        self._usage = self.pack.usage

    def concerns(self, word: str) -> bool:
        return not self._usage.is_function_word(word)

    def propose(self, view: View) -> Iterator[Proposal]:
        word, focus, usage = view.word, view.focus, self._usage
        if word.case is not Case.LOWER or word.token.compound:
            return
        # Tagging is too slow to spend on every word, so quick tests come first.
        left, right = view.keys(focus - 1, focus), view.keys(focus + 1, focus + 2)
        seems_rare = (
            word.status is Status.ORDINARY and usage.untagged_rarity(left, word.key, right) >= _TUNED.least_rarity
        )
        may_be_miscounted = word.status is not Status.ORDINARY or bool(left and usage.cue(left[-1]) == INDEFINITE)
        if not (seems_rare or (may_be_miscounted and usage.is_uncounted(word.key))):
            return
        left, right = view.keys(focus - WINDOW, focus), view.keys(focus + 1, focus + 1 + WINDOW)
        if not (anomalies := usage.anomalies(left, word.key, right)):
            return
        before, text = view.neighbour(-1), word.token.text
        if Anomaly.NOT_COUNTED in anomalies and before and adjoins(before, word):
            message = f'"{text}" is not counted, so it takes no "{before.token.text}" here'
            yield Proposal(
                focus - 1, focus + 1, in_style_of(before.token.text, text), "uncounted", 0.0, advice=Advice(message)
            )
        may_be_possessive = usage.cue(right[0]).startswith("NN") if right else view.is_open
        if Anomaly.RARE_FORM in anomalies and word.status is not Status.ORDINARY and not may_be_possessive:
            for lemma in {analysis.lemma for analysis in self.lexicon.analyses(word.key)}:
                yield Proposal(focus, focus + 1, lemma, "uncounted", 0.0, advice=Advice(f'"{lemma}" is not counted'))
        if seems_rare and Anomaly.RARE_PAIR in anomalies:
            for meant, link, cost in self.pack.confusions.of(word.key):
                if link in FORMS and not usage.anomalies(left, meant, right) and self.vocabulary.can_suggest(meant):
                    yield Proposal(focus, focus + 1, meant, ORIGINS[link], cost)
            yield Proposal(
                focus, focus + 1, None, "usage", _TUNED.cost, advice=Advice(f'"{text}" is hardly ever used like this')
            )
