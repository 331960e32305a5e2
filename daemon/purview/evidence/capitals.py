"""For a word whose capitals are in doubt: how the writer uses them, and whether a name would fit there as well."""

from purview.evidence.features import Features, Options
from purview.lexicon.tuning import tuned
from purview.models.ngrams import SENTENCE, UNKNOWN
from purview.text.letters import Case
from purview.view import Component, Status, View, Word
from purview.view.capitals import openings_before, sentence_end_before

_TUNED = tuned("capitals")


class Capitalisation(Component):
    def add_features(self, options: Options) -> None:
        view, word = options.view, options.view.word
        if word.status not in (Status.MISCASED, Status.MISCASED_HERE):
            return
        openings, category = openings_before(self.pack, view), self.lexicon.category(word.key)
        options.keep |= {
            "capitals: sentences with one": min(openings.with_capital, _TUNED.most_openings),
            "capitals: sentences without": min(openings.in_lower_case, _TUNED.most_openings),
            "capitals: the latest has one": openings.latest_has_capital,
            "capitals: the word's share": self.lexicon.usage(word.key).capital_share,
            "capitals: listed in upper case": bool(category and not category.cases <= {Case.LOWER, Case.TITLE}),
            "capitals: fit beside an unknown word's": self._lead_over_unknown(view),
            "capitals: typed with some": word.case is not Case.LOWER,
        }
        if end := sentence_end_before(view):
            options.keep |= self._features_of_stop(word, *end)

    def _lead_over_unknown(self, view: View) -> float:
        """By how much the neighbours prefer this word to one that the model lacks, however rare either is."""
        model, (left, right) = self.pack.words, self.bigrams.context(view, view.focus, view.focus + 1)
        left = left or model.code(SENTENCE)

        def misfit(code: str) -> float:
            return sum(model.costs(left + code + right, len(left))) - sum(map(model.cost, code))

        return misfit(model.code(UNKNOWN)) - misfit(view.word.code)

    def _features_of_stop(self, word: Word, last: Word, stop: Word) -> Features:
        """A full stop may be an abbreviation's, or a slip for a comma, and then the sentence goes on."""
        cost, boundary, before = self.pack.words.pair_cost, stop.code, last.code[-1:] or self.pack.words.code(UNKNOWN)
        return {
            "capitals: after a stop": 1,
            "capitals: after a full stop": stop.token.text == ".",
            "capitals: letters before the stop": len(last.key) * (last.status is not Status.SYMBOL),
            "capitals: rarity before the stop": cost(before),
            "capitals: odds of a new sentence": (
                cost(before + word.code[0]) - cost(before + boundary) - cost(boundary + word.code[0])
            ),
        }
