"""The rescorer: if a neural language model is installed, it ranks a word's options a second time.

1. The model reads the text as it stands, which gives the surprisal of the word and of those after it.
2. The search for candidates is run again with a wider beam, the wider the more surprising the word was.
3. A screen picks the few candidates that might change the verdict, and the model scores the text with each in place.
4. The judge ranks those once more, from their first scores and the model's, with trees of its own.

A gap is rescored only if the judge has some doubt of it, and then with its likeliest candidates.

Reading every word is most of the cost. So unless it is thorough, the rescorer takes only the words that the judge
doubts, and the model reads only the few words around each.
"""

from dataclasses import replace
from math import log

from purview.languages.english.component import Component
from purview.languages.english.context.surprisal import excess_surprisals
from purview.languages.english.evidence.neural import Rescoring, Surprisal, only_adds_apostrophe, with_prediction
from purview.languages.english.grammar.patterns import Rule
from purview.languages.english.models import WordModel
from purview.languages.english.ranking.candidates import CandidateFinder
from purview.languages.english.ranking.judge import RESCORED, Judge, classifier_name
from purview.lexicon.tuning import tuned
from purview.neural.interface import LanguageModel
from purview.view import PATTERN, Candidate, Features, Options, Status, View
from purview.view.ranking import Ranking

_TUNED = tuned("rescorer")
_LEAST_PROBABILITY = 1e-9


class Rescorer(Component):
    """Takes a view and its first ranking, if it has one. Returns the new ranking, or the first if that stands."""

    finder: CandidateFinder
    judge: Judge
    model: LanguageModel
    is_thorough: bool
    rules: list[Rule]
    words: WordModel

    def __call__(self, view: View, first: Ranking | None) -> Ranking | None:
        if not self._is_wanted(view, first):
            return first
        if not self.is_thorough:
            view = view._replace(surroundings=view.surroundings.starting_at(_start_of_short_context(view)))
        if first and view.word.status is Status.GAP:
            return self._rescored_gap(with_prediction(self.model, view), first)

        view = with_prediction(self.model, view)
        is_marked = first is not None and first.is_likely_enough_to_mark
        surprisal_margin = self._margin_for_surprisal(view)
        if not is_marked and not surprisal_margin and _was_well_predicted(view):
            return first

        wider_view = view._replace(extra_margin=_TUNED.extra_margin + surprisal_margin)
        found = self.finder.find(wider_view, first.options if first else None)
        if found is None:
            return first
        wider = self.judge.rank(found)

        options = self._with_first_scores(view, wider)
        Surprisal(self.words).add_features(options)
        if view.word.is_nonword:
            options.candidates = _likeliest(options, wider)
        else:
            options.candidates = self._screened(options, is_marked)
            if not options.candidates:
                return first
        Rescoring(self.model).add_features(options)
        return self.judge.rank(options)._replace(before=wider)

    def _rescored_gap(self, view: View, first: Ranking) -> Ranking:
        options = self._with_first_scores(view, first)
        Surprisal(self.words).add_features(options)
        options.candidates = _likeliest(options, first)
        Rescoring(self.model).add_features(options)
        return self.judge.rank(options)._replace(before=first)

    def _is_wanted(self, view: View, first: Ranking | None) -> bool:
        if view.is_alone or self._is_matter_of_dialect(view, first):
            return False
        if view.word.status is Status.GAP:
            return first is not None and bool(first.wrong > _TUNED.least_doubt_of_gap)
        if first is None:
            return self.is_thorough and view.word.status is not Status.UNKNOWN
        if view.word.is_nonword:
            return bool(first.keep <= _TUNED.surely_meant)
        if (best := first.best) and best.probability >= first.thresholds.auto:
            return not only_adds_apostrophe(view, best.candidate)
        return self.is_thorough or bool(first.wrong > _TUNED.least_doubt)

    def _is_matter_of_dialect(self, view: View, first: Ranking | None) -> bool:
        # The model has read every dialect, and cannot know which is wanted.
        if view.word.status is Status.DIALECT:
            return True
        if first is None or first.best is None or not first.is_likely_enough_to_mark:
            return False
        origin = first.best.proposal.origin
        return origin.startswith(PATTERN) and any(rule.dialects and PATTERN + rule.id == origin for rule in self.rules)

    def _margin_for_surprisal(self, view: View) -> float:
        """Returns how much wider to search, because a real word or those just after it are very surprising."""
        if view.prediction is None or view.word.is_nonword:
            return 0.0
        worst = max(excess_surprisals(view, self.words)[: _TUNED.surprisal_reach])
        return float(max(0, min(worst - _TUNED.usual_excess_surprisal, _TUNED.most_surprisal_margin)))

    def _with_first_scores(self, view: View, ranking: Ranking) -> Options:
        """Returns the ranking's options for the rescorer's classifier, each with its log odds as one more feature."""
        name = classifier_name(ranking.options)
        first, second = self.judge.classifiers[name], self.judge.classifiers[RESCORED + name]
        # What the first trees may not see is hidden from the second too.
        hidden = first.fixed - second.fixed

        def visible(features: Features) -> Features:
            return {name: value for name, value in features.items() if name not in hidden}

        def log_score(probability: float, features: Features) -> float:
            # The writer's history is taken out, because the second classifier adds it again.
            history = {name: value for name, value in features.items() if name.startswith("history:")}
            return log(max(probability, _LEAST_PROBABILITY)) - first.score(history)

        def with_first_score(probability: float, features: Features) -> Features:
            log_odds = log_score(probability, features) - log_score(ranking.keep, ranking.options.keep)
            return visible(features) | {"first score": log_odds}

        options = Options(view, [], is_listed=ranking.options.is_listed, rescored=True)
        options.keep = visible(ranking.options.keep) | {"word: may be a name": view.may_be_name}
        if view.word.is_nonword:
            options.other_error = with_first_score(ranking.other_error, ranking.options.other_error)
        for probability, candidate in ranking.candidates:
            features = with_first_score(probability, candidate.features) | {"slip: cost": candidate.proposal.cost}
            options.candidates.append(replace(candidate, features=features))
        return options

    def _screened(self, options: Options, is_marked: bool) -> list[Candidate]:
        """Returns the candidates for a real word that pass the screen, and the first if the word is marked for it."""
        scores = self.judge.screen(options)
        if scores is None:
            return options.candidates
        best = sorted(range(len(scores)), key=lambda index: -scores[index])[: _TUNED.most_candidates]
        kept = {index for index in best if scores[index] > _TUNED.screened_out}
        if is_marked:
            kept.add(0)
        return [candidate for index, candidate in enumerate(options.candidates) if index in kept]


def _likeliest(options: Options, ranking: Ranking) -> list[Candidate]:
    """Returns the candidates that are not far behind the best. `options` has them in ranked order."""
    if ranking.best is None:
        return []
    least = _TUNED.least_share * ranking.best.probability
    ranked = zip(options.candidates, ranking.candidates, strict=True)
    kept = [candidate for candidate, scored in ranked if scored.probability >= least or scored.proposal.always_scored]
    return kept[: _TUNED.most_candidates]


def _start_of_short_context(view: View) -> int:
    """Returns where the word's sentence begins, or where a later word does if that is far back."""
    before = [word for word in (*view.earlier, *view.words[: view.focus + 1]) if word.token.text]
    first = max(0, len(before) - _TUNED.short_context)
    return int(before[first].token.start)


def _was_well_predicted(view: View) -> bool:
    """Whether the model expected this real word, and then the next."""
    if view.prediction is None or view.word.is_nonword:
        return False
    this_word_and_next = view.prediction.scores[:2]
    return bool(sum(map(sum, this_word_and_next)) > _TUNED.well_predicted)
