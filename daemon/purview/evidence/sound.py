"""Whether the typed word is a fair attempt at each candidate by ear, beyond what its letters' slips explain."""

from math import exp, inf, log1p

from purview.evidence.features import Options
from purview.lexicon.tuning import tuned
from purview.view import Component

_TUNED = tuned("sound")


class Sound(Component):
    def add_features(self, options: Options) -> None:
        if not options.view.word.is_nonword:
            return
        typed, sounds = options.view.word.key, self.pack.sounds
        # Someone who asks about one word is unsure of its spelling; in running text most slips are the fingers'.
        alone = options.view.is_alone
        for candidate in options.candidates:
            proposal = candidate.proposal
            if (
                proposal.origin == "space"
                or proposal.is_from_rule
                or (own := sounds.cost(candidate.words[0], candidate.words[0])) == inf
            ):
                continue
            by_ear = sounds.cost(candidate.words[0], typed)
            beyond = log1p(exp(min(proposal.cost - by_ear - _TUNED.by_ear, 50)))
            candidate.features["sound: beyond the letters"] = beyond
            candidate.features["sound: of a word alone"] = beyond * alone
            candidate.features["sound: as fair as the right spelling"] = max(
                0, min(own - by_ear, _TUNED.most_fairer) + _TUNED.unlike
            )
