"""How often real editors have made each candidate's change, and how often they have left its words as they are."""

from math import log, log1p

from purview.evidence.features import Options
from purview.models.corrections import Change
from purview.view import Component


class RealCorrections(Component):
    def add_features(self, options: Options) -> None:
        view, corrections = options.view, self.pack.corrections
        for candidate in options.candidates:
            start, end = candidate.proposal.indexes
            left, right = view.keys(start - 1, start), view.keys(end, end + 1)
            change = Change.between(left + view.keys(start, end) + right, [*left, *candidate.words, *right])
            times, after_left, before_right = corrections.times(change)
            features, meant = candidate.features, corrections.use(change.meant or change.written)
            features["editors: uses of the correction"] = log1p(meant.right)
            if times:
                features["editors: made this change"] = log1p(times)
                features["editors: made it beside this word"] = after_left + before_right
                features["editors: rarity of this slip"] = log((meant.right + times + 1) / times)
                features["editors: rarity of this change"] = log(
                    (corrections.use(change.written or change.meant).right + times + 1) / times
                )
