"""For a word whose capitals are in doubt: how the writer uses them, and whether a name would fit there as well."""

from purview.evidence.features import Features, Options
from purview.lexicon.tuning import tuned
from purview.models.ngrams import SENTENCE, UNKNOWN
from purview.text.letters import Case
from purview.view import Component, Status, View, Word
from purview.view.capitals import SentenceEnd, sentence_end_before, sentence_starts_before

_TUNED = tuned("capitals")


class Capitalisation(Component):
    """Describes the writer's use of capitals, the word's own, and the end of the sentence before it."""

    def add_features(self, options: Options) -> None:
        view, word = options.view, options.view.word
        if word.status not in (Status.MISCASED, Status.MISCASED_HERE):
            return
        starts, category = sentence_starts_before(self.pack, view), self.lexicon.category(word.key)
        options.keep |= {
            "capitals: sentences with one": min(starts.with_capital, _TUNED.most_openings),
            "capitals: sentences without": min(starts.in_lower_case, _TUNED.most_openings),
            "capitals: the latest has one": starts.latest_has_capital,
            "capitals: the word's share": self.lexicon.usage(word.key).capital_share,
            "capitals: listed in upper case": bool(category and not category.cases <= {Case.LOWER, Case.TITLE}),
            "capitals: fit beside an unknown word's": self._lead_over_unknown(view),
            "capitals: typed with some": word.case is not Case.LOWER,
        }
        if end := sentence_end_before(view):
            options.keep |= self._features_of_stop(word, end)

    def _lead_over_unknown(self, view: View) -> float:
        """Returns by how much the neighbours prefer this word to an unknown one, however rare either is."""
        model = self.pack.words
        left, right = self.bigrams.context(view, view.focus, view.focus + 1)
        left = left or model.code(SENTENCE)

        def cost_in_context(code: str) -> float:
            return sum(model.costs(left + code + right, len(left))) - sum(map(model.cost, code))

        return cost_in_context(model.code(UNKNOWN)) - cost_in_context(view.word.code)

    def _features_of_stop(self, word: Word, end: SentenceEnd) -> Features:
        """Returns what shows whether the sentence really ended. A stop may end an abbreviation, or be a slip."""
        model, cost = self.pack.words, self.pack.words.pair_cost
        before, boundary, first = end.last_word.code[-1:] or model.code(UNKNOWN), end.stop.code, word.code[0]
        letters = 0 if end.last_word.status is Status.SYMBOL else len(end.last_word.key)
        new_sentence_odds = cost(before + first) - cost(before + boundary) - cost(boundary + first)
        return {
            "capitals: letters before the stop": letters,
            "capitals: rarity before the stop": cost(before),
            "capitals: odds of a new sentence": new_sentence_odds,
        }
