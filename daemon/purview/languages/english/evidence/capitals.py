"""For a word whose capitals are in doubt: how the writer uses them, and whether a name would fit there as well."""

from purview.languages.english.component import Component
from purview.languages.english.context import Bigrams, CapitalsInText
from purview.languages.english.models import WordModel
from purview.lexicon.tuning import tuned
from purview.lexicon.words import Lexicon
from purview.text.letters import Case
from purview.text.tokens import SENTENCE, UNKNOWN
from purview.view import Options, Status, View

_TUNED = tuned("capitals")


class Capitalisation(Component):
    """Describes the writer's use of capitals, the word's own, and whether its place calls for one."""

    bigrams: Bigrams
    capitals: CapitalsInText
    lexicon: Lexicon
    words: WordModel

    def add_features(self, options: Options) -> None:
        view, word = options.view, options.view.word
        if word.status not in (Status.MISCASED, Status.MISCASED_HERE):
            return
        starts, category = self.capitals.sentence_starts_before(view), self.lexicon.category(word.key)
        options.keep |= {
            "capitals: sentences with one": min(starts.with_capital, _TUNED.most_openings),
            "capitals: sentences without": min(starts.in_lower_case, _TUNED.most_openings),
            "capitals: the latest has one": starts.latest_has_capital,
            "capitals: the word's share": self.lexicon.usage(word.key).capital_share,
            "capitals: listed in upper case": bool(category and not category.cases <= {Case.LOWER, Case.TITLE}),
            "capitals: fit beside an unknown word's": self._lead_over_unknown(view),
            "capitals: typed with some": word.case is not Case.LOWER,
        }
        if word.case is Case.LOWER:
            self._limit_capitals(options)

    def _limit_capitals(self, options: Options) -> None:
        """Lets a capital be no surer than that the place calls for one: a sentence has ended, or a name belongs."""
        probability = self.capitals.probability_of_capital(options.view)
        options.keep["capitals: called for by the place"] = probability
        for candidate in options.candidates:
            if candidate.words == (options.view.word.key,):
                candidate.ceiling = probability

    def _lead_over_unknown(self, view: View) -> float:
        """Returns by how much the neighbours prefer this word to an unknown one, however rare either is."""
        model = self.words
        left, right = self.bigrams.context(view, view.focus, view.focus + 1)
        left = left or model.code(SENTENCE)

        def cost_in_context(code: str) -> float:
            return sum(model.costs(left + code + right, len(left))) - sum(map(model.cost, code))

        return cost_in_context(model.code(UNKNOWN)) - cost_in_context(view.word.code)
