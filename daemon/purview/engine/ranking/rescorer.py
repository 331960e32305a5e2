"""The last stage, if a neural model is installed: it proposes more candidates, and scores the best few again.

The model first glances at the text as it stands. The search is then widened, as it can sift more than the n-grams can.
A screen chooses the candidates that might change the verdict, and only those get a trial. The judge then ranks them
once more, from their first scores and all the evidence, with trees of its own.

Reading every word is most of the cost. Unless it is thorough, the rescorer takes only the words that the first judge
doubts, and the model reads only the few words around each.
"""

from collections.abc import Callable
from math import log

from purview.engine.pipeline import Pipeline
from purview.engine.ranking.judge import RESCORED, Ranking, classifier_name
from purview.evidence.features import Candidate, Features, Options
from purview.evidence.neural import Rescoring, Surprisal, with_prediction
from purview.lexicon.tuning import tuned
from purview.models.neural.interface import LanguageModel
from purview.view import PATTERN, Status, View
from purview.view.surprisal import excess_surprisals

_TUNED = tuned("rescorer")
_LEAST_CHANCE = 1e-9

# Takes a view and its first ranking, if it has one. Gives the ranking that is to stand.
Rescore = Callable[[View, Ranking | None], Ranking | None]


class Rescorer:
    def __init__(self, pipeline: Pipeline, model: LanguageModel, is_thorough: bool = True) -> None:
        self._pipeline, self._judge, self._model = pipeline, pipeline.judge, model
        self._is_thorough = is_thorough

    def __call__(self, view: View, first: Ranking | None) -> Ranking | None:
        if view.is_alone or self._is_a_matter_of_dialect(view, first) or _is_surely_meant(view, first):
            return first
        if not self._is_thorough:
            if not _is_doubted(view, first):
                return first
            view = view._replace(surroundings=view.surroundings.starting_at(_start_of_short_context(view)))
        view, is_marked = with_prediction(self._model, view), bool(first and first.marked)
        misfit = self._misfit(view)
        if not is_marked and not misfit and _was_foreseen(view):
            return first
        finder = self._pipeline.for_document(view.memory).finder
        found = finder.find(view._replace(extra_margin=_TUNED.extra_margin + misfit), first.options if first else None)
        if found is None:
            return first
        wide = self._judge.rank(found)
        options = self._with_first_scores(view, wide)
        Surprisal(self._pipeline.resources).add_features(options)
        options.candidates = self._worth_trying(options, wide, is_marked)
        if not options.candidates and not view.word.is_nonword:
            return first
        Rescoring(self._model).add_features(options)
        return self._judge.rank(options)._replace(before=wide)

    def _is_a_matter_of_dialect(self, view: View, first: Ranking | None) -> bool:
        """The model has read every dialect, and cannot know which is wanted."""
        if view.word.status is Status.DIALECT:
            return True
        origin = first.candidates[0][1].proposal.origin if first and first.marked and first.candidates else ""
        rules = self._pipeline.for_document(view.memory).resources.rules if origin.startswith(PATTERN) else ()
        return any(rule.dialects and PATTERN + rule.id == origin for rule in rules)

    def _misfit(self, view: View) -> float:
        """By how much further to search, because a real word or those just after are far out of place."""
        if not view.prediction or view.word.is_nonword:
            return 0.0
        worst = max(excess_surprisals(view, self._pipeline.pack.words)[: _TUNED.surprisal_reach])
        return float(max(0, min(worst - _TUNED.usual_excess_surprisal, _TUNED.most_surprisal_margin)))

    def _with_first_scores(self, view: View, wide: Ranking) -> Options:
        """What the first trees may not see is hidden from these too, and the writer's history keeps its fixed say."""
        first, again = (self._judge.classifiers[stage + classifier_name(wide.options)] for stage in ("", RESCORED))
        hidden = first.fixed - again.fixed

        def shown(features: Features) -> Features:
            return {name: value for name, value in features.items() if name not in hidden}

        def score(chance: float, features: Features) -> float:
            history = {name: value for name, value in features.items() if name.startswith("history:")}
            return log(max(chance, _LEAST_CHANCE)) - first.score(history)

        def scored(chance: float, features: Features) -> Features:
            return shown(features) | {"first score": score(chance, features) - score(wide.keep, wide.options.keep)}

        candidates = [
            Candidate(c.proposal, c.words, scored(chance, c.features) | _kind_of(c), c.context)
            for chance, c in wide.candidates
        ]
        keep = shown(wide.options.keep) | {"word: may be a name": view.may_be_name}
        other_error = scored(wide.other_error, wide.options.other_error) if view.word.is_nonword else {}
        return Options(view, candidates, keep, other_error, wide.options.is_listed, rescored=True)

    def _worth_trying(self, options: Options, wide: Ranking, is_marked: bool) -> list[Candidate]:
        candidates = options.candidates
        if options.view.word.is_nonword:
            best = [chance >= _TUNED.least_share * wide.candidates[0][0] for chance, _ in wide.candidates]
            kept = [c for c, is_near in zip(candidates, best, strict=True) if is_near or c.proposal.always_scored]
            return kept[: _TUNED.most_candidates]
        if (scores := self._judge.screen(options)) is None:
            return candidates
        ranked = sorted(range(len(candidates)), key=lambda n: -scores[n])[: _TUNED.most_candidates]
        return [c for n, c in enumerate(candidates) if (is_marked and n == 0) or _passes(n, ranked, scores)]


def _passes(place: int, ranked: list[int], scores: list[float]) -> bool:
    return place in ranked and scores[place] > _TUNED.screened_out


def _is_doubted(view: View, first: Ranking | None) -> bool:
    return first is not None and (view.word.is_nonword or 1 - first.keep > _TUNED.least_doubt)


def _start_of_short_context(view: View) -> int:
    """Where the word's sentence begins, or a later word if that is far back."""
    before = [word for word in (*view.earlier, *view.words[: view.focus + 1]) if word.token.text]
    return before[-_TUNED.short_context :][0].token.start


def _is_surely_meant(view: View, first: Ranking | None) -> bool:
    return view.word.is_nonword and first is not None and first.keep > _TUNED.surely_meant


def _was_foreseen(view: View) -> bool:
    """Whether the model expected this real word, and then the next."""
    if not view.prediction or view.word.is_nonword:
        return False
    return bool(sum(map(sum, view.prediction.scores[:2])) > _TUNED.well_predicted)


def _kind_of(candidate: Candidate) -> Features:
    proposal = candidate.proposal
    return {
        "from a rule": bool(proposal.message),
        "only a doubt": proposal.replacement is None,
        "slip: cost": proposal.cost,
    }
