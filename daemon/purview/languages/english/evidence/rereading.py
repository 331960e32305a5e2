"""How much better a candidate's neighbours fit once it is in place: the cloze model's pseudo-likelihood (Besag).

One blank can compare only single words. Reading on from the change compares any two wordings, commas and all.
"""

from purview.languages.english.component import Component
from purview.languages.english.context import ClozeScorer, Rewording
from purview.languages.english.detector import Detector
from purview.view import Options, Status


class Rereading(Component):
    """Has the cloze model read the purview again, with each candidate for a real word or a gap."""

    cloze: ClozeScorer
    detector: Detector
    rewording: Rewording

    def add_features(self, options: Options) -> None:
        view = options.view
        if view.word.status not in (Status.ORDINARY, Status.GAP):
            return
        if view.word.status is Status.GAP and self.detector.is_known_with_comma(view, view.focus - 1):
            return
        for candidate in options.candidates:
            proposal = candidate.proposal
            if proposal.replacement is None:
                continue
            old, new = self.cloze.compare(view, *proposal.indexes, self.rewording.words(view, proposal))
            before, after = sum(new.before) - sum(old.before), sum(new.after) - sum(old.after)
            candidate.features |= {
                "rereading: gain": before + sum(new.changed) - sum(old.changed) + after,
                "rereading: gain before": before,
                "rereading: gain after": after,
                "rereading: gain of the word before": sum(new.before[-1:]) - sum(old.before[-1:]),
                "rereading: gain of the word after": sum(new.after[:1]) - sum(old.after[:1]),
                "rereading: own fit as written": sum(old.changed),
                "rereading: own fit as meant": sum(new.changed),
                "rereading: worst fit as written": min(old.before[-1:] + old.changed + old.after[:1], default=0),
                "rereading: worst fit as meant": min(new.before[-1:] + new.changed + new.after[:1], default=0),
            }
