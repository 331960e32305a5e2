"""Corrections for what ALEK's usage statistics find odd: another form, no article, or a mark with no correction."""

from collections.abc import Iterator
from math import inf

from purview.languages.english.component import Component
from purview.languages.english.models import Confusions, UsageModel
from purview.languages.english.models.confusions import FORMS
from purview.languages.english.models.usage import INDEFINITE, WINDOW, Anomaly
from purview.languages.english.propose.confusables import ORIGINS
from purview.languages.english.propose.phrase_errors import adjoins
from purview.languages.english.vocabulary import Vocabulary
from purview.lexicon.tuning import tuned
from purview.lexicon.words import Lexicon
from purview.text.letters import Case, in_style_of
from purview.view import Advice, Proposal, Status, View

_TUNED = tuned("usage_repairs")


class UsageRepairs(Component):
    """Proposes changes to a word that is in a rare sequence of tags, or is wrongly used as a count noun."""

    confusion_table: Confusions
    lexicon: Lexicon
    usage: UsageModel
    vocabulary: Vocabulary

    applies_to = (Status.ORDINARY, Status.UNKNOWN)

    def concerns(self, word: str) -> bool:
        return not self.usage.is_function_word(word)

    def head_start(self, word: str) -> float:
        return inf if self.usage.is_uncounted(word) else 0.0

    def propose(self, view: View) -> Iterator[Proposal]:
        word, focus, usage = view.word, view.focus, self.usage
        if word.case is not Case.LOWER or word.token.compound:
            return
        # Tagging is too slow to spend on every word, so quick tests come first.
        left, right = view.keys(focus - 1, focus), view.keys(focus + 1, focus + 2)
        is_ordinary = word.status is Status.ORDINARY
        seems_rare = is_ordinary and usage.untagged_rarity(left, word.key, right) >= _TUNED.least_rarity
        may_be_miscounted = not is_ordinary or bool(left and usage.cue(left[-1]) == INDEFINITE)
        if not (seems_rare or (may_be_miscounted and usage.is_uncounted(word.key))):
            return
        left, right = view.keys(focus - WINDOW, focus), view.keys(focus + 1, focus + 1 + WINDOW)
        anomalies = usage.anomalies(left, word.key, right)
        if Anomaly.NOT_COUNTED in anomalies:
            yield from self._without_article(view)
        if Anomaly.RARE_FORM in anomalies and not is_ordinary:
            yield from self._singulars(view, right)
        if Anomaly.RARE_PAIR in anomalies and seems_rare:
            yield from self._for_rare_pair(view, left, right)

    def _without_article(self, view: View) -> Iterator[Proposal]:
        """Yields "advice" for "an advice"."""
        before, text = view.neighbour(-1), view.word.token.text
        if before and adjoins(before, view.word):
            advice = Advice(f'"{text}" is not counted, so it takes no "{before.token.text}" here')
            replacement = in_style_of(before.token.text, text)
            yield Proposal(view.focus - 1, view.focus + 1, replacement, "uncounted", 0.0, advice=advice)

    def _singulars(self, view: View, right: list[str]) -> Iterator[Proposal]:
        """Yields "information" for "informations", unless that may be a possessive without its apostrophe."""
        may_be_possessive = self.usage.cue(right[0]).startswith("NN") if right else view.ends_in_word
        if may_be_possessive:
            return
        for lemma in {analysis.lemma for analysis in self.lexicon.analyses(view.word.key)}:
            advice = Advice(f'"{lemma}" is not counted')
            yield Proposal(view.focus, view.focus + 1, lemma, "uncounted", 0.0, advice=advice)

    def _for_rare_pair(self, view: View, left: list[str], right: list[str]) -> Iterator[Proposal]:
        """Yields each other form that has no anomaly here, and then a proposal with no correction."""
        start, end = view.focus, view.focus + 1
        for meant, link, cost in self.confusion_table.of(view.word.key):
            if link in FORMS and not self.usage.anomalies(left, meant, right) and self.vocabulary.can_suggest(meant):
                yield Proposal(start, end, meant, ORIGINS[link], cost)
        advice = Advice(f'"{view.word.token.text}" is hardly ever used like this')
        yield Proposal(start, end, None, "usage", _TUNED.cost, advice=advice)
