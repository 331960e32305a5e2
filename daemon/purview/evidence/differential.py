"""What the differential grammar of two confused words says of this context."""

from purview.evidence.features import Options
from purview.lexicon.tuning import tuned
from purview.view import Component, Resources

_TUNED = tuned("differential")


class Differential(Component):
    def __init__(self, resources: Resources) -> None:
        super().__init__(resources)
        self._grammars = self.pack.differential
        self._precision = self.resources.precision

    def add_features(self, options: Options) -> None:
        view, focus = options.view, options.view.focus
        if view.word.doubtful:
            return
        before, after = view.keys(focus - _TUNED.reach, focus), view.keys(focus + 1, focus + 1 + _TUNED.reach)
        for candidate in options.candidates:
            if len(candidate.words) != 1 or candidate.proposal.end - candidate.proposal.start != 1:
                continue
            if decision := self._grammars.decide(view.word.key, candidate.words[0], before, after):
                decided = decision.passes(self._precision)
                candidate.features["differential: odds"] = max(-_TUNED.most_odds, min(decision.odds, _TUNED.most_odds))
                candidate.features["differential: beyond frequency"] = decision.odds - decision.prior
                candidate.features["differential: decided"] = decided
                if decided:
                    candidate.context = view.span(focus - decision.left, focus + decision.right + 1)
