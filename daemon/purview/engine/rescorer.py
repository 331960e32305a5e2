"""The last stage, if a neural model is installed: it scores the best few candidates again.

The search is first widened, as the model can sift more than the n-grams can. If the word is then in enough doubt, the
judge weighs each option's first score against the model's, with weights of its own.
"""

from collections.abc import Callable
from math import log

from purview.engine.judge import Ranking
from purview.engine.pipeline import Pipeline
from purview.evidence.features import Candidate, Features, Options
from purview.evidence.neural import LanguageModel, Neural
from purview.lexicon.tuning import tuned
from purview.view import View

_TUNED = tuned("rescorer")
_LEAST_CHANCE = 1e-9

# Takes a view and its first ranking, if it has one. Gives the ranking that is to stand.
Rescore = Callable[[View, Ranking | None], Ranking | None]


class Rescorer:
    def __init__(self, pipeline: Pipeline, model: LanguageModel) -> None:
        self._pipeline, self._judge, self._witness = pipeline, pipeline.judge, Neural(model)

    def __call__(self, view: View, first: Ranking | None) -> Ranking | None:
        wide_view = view._replace(extra_margin=_TUNED.extra_margin)
        finder = self._pipeline.for_document(view.history).finder
        if view.alone or (options := finder.find(wide_view, first.options if first else None)) is None:
            return first
        wide = self._judge.rank(options)
        if not (first and first.marked) and not view.word.doubtful and wide.mendable < _TUNED.least_doubt:
            return first
        best = wide.candidates[: _TUNED.most_candidates]
        candidates = [
            Candidate(c.proposal, c.words, _first_score(chance) | _kind_of(c), c.context)
            for chance, c in best
            if chance >= _TUNED.least_share * best[0][0]
        ]
        keep = _first_score(wide.keep) | {"may be a name": view.may_be_name}
        rescored = Options(view, candidates, keep, _first_score(wide.other_error), options.is_listed, rescored=True)
        self._witness.add_features(rescored)
        return self._judge.rank(rescored)._replace(before=wide)


def _first_score(chance: float) -> Features:
    return {"first score": log(max(chance, _LEAST_CHANCE))}


def _kind_of(candidate: Candidate) -> Features:
    proposal = candidate.proposal
    return {
        "from a rule": bool(proposal.message),
        f"origin: {proposal.origin}": not proposal.message,
        "only a doubt": proposal.replacement is None,
        # The model favours the shorter text, whatever it says.
        "words added": len(candidate.words) - (proposal.end - proposal.start),
    }
