"""What the differential grammar of two confused words says of this context, for each of the two.

Such a grammar lists environments, which are short runs of neighbouring words, with the odds of each word in them.
"""

from purview.languages.english.component import Component
from purview.languages.english.models import DifferentialGrammars
from purview.lexicon.tuning import tuned
from purview.view import Options

_TUNED = tuned("differential")


class Differential(Component):
    """Gives a one-word candidate its odds against the written word, in the largest environments that match."""

    differential: DifferentialGrammars
    precision: float

    def add_features(self, options: Options) -> None:
        view, focus = options.view, options.view.focus
        if view.word.is_nonword:
            return
        before, after = view.keys(focus - _TUNED.reach, focus), view.keys(focus + 1, focus + 1 + _TUNED.reach)
        for candidate in options.candidates:
            if len(candidate.words) != 1 or candidate.proposal.end - candidate.proposal.start != 1:
                continue
            decisions = self.differential.largest_environments(view.word.key, candidate.words[0], before, after)
            if not decisions:
                continue
            # The left and the right environment may disagree. Either word is upheld only if its worse one is enough.
            worst, best, features = min(decisions), max(decisions), candidate.features
            decided = worst.passes(self.precision)
            features["differential: odds"] = worst.odds
            features["differential: beyond frequency"] = worst.odds - worst.prior
            features["differential: both sides"] = sum(decision.odds - decision.prior for decision in decisions)
            features["differential: diameter"] = worst.diameter
            features["differential: reliable"] = worst.reliable
            features["differential: decided"] = decided
            features["differential: decided as written"] = best.reversed().passes(self.precision)
            if decided:
                candidate.context = view.span(focus - worst.left, focus + worst.right + 1)
