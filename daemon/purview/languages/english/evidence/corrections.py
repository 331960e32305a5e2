"""How often each candidate's change was made in a corpus of real corrections, and how often its words were kept."""

from math import log, log1p

from purview.languages.english.component import Component
from purview.languages.english.models import Corrections
from purview.languages.english.models.corrections import Change
from purview.view import Options


class RealCorrections(Component):
    """Looks each candidate's change up in the pack's counts of real corrections."""

    corrections: Corrections

    def add_features(self, options: Options) -> None:
        view, corrections = options.view, self.corrections
        for candidate in options.candidates:
            start, end = candidate.proposal.indexes
            left, right = view.keys(start - 1, start), view.keys(end, end + 1)
            change = Change.between(left + view.keys(start, end) + right, [*left, *candidate.words, *right])
            times, after_left, before_right = corrections.times(change)
            features = candidate.features
            # How often editors left each side of the change as it was. An empty side takes the other's count.
            meant_uses = corrections.use(change.meant or change.written).right
            features["editors: uses of the correction"] = log1p(meant_uses)
            if times:
                written_uses = corrections.use(change.written or change.meant).right
                features["editors: made this change"] = log1p(times)
                features["editors: made it beside this word"] = after_left + before_right
                features["editors: rarity of this slip"] = log((meant_uses + times + 1) / times)
                features["editors: rarity of this change"] = log((written_uses + times + 1) / times)
