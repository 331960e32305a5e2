"""Whether the typed word is a fair attempt at each candidate by ear, beyond what its letters' slips explain."""

from math import exp, inf, log1p

from purview.languages.english.component import Component
from purview.lexicon.sounds import Sounds
from purview.lexicon.tuning import tuned
from purview.view import Options

_TUNED = tuned("sound")


class Sound(Component):
    """Scores a non-word as a spelling of each candidate's pronunciation."""

    sounds: Sounds

    def add_features(self, options: Options) -> None:
        if not options.view.word.is_nonword:
            return
        typed, sounds = options.view.word.key, self.sounds
        # Someone who asks about one word is unsure of its spelling; in running text most slips are the fingers'.
        is_alone = options.view.is_alone
        for candidate in options.candidates:
            proposal, features = candidate.proposal, candidate.features
            if proposal.origin == "space" or proposal.is_from_rule:
                continue
            meant = candidate.words[0]
            # The costs of spelling its sounds in the right way, and as they were typed.
            as_meant = sounds.cost(meant, meant)
            if as_meant == inf:
                continue
            as_typed = sounds.cost(meant, typed)
            # How much likelier the typed word is if it may come by ear too. The bound keeps `exp` from overflowing.
            gain = log1p(exp(min(proposal.cost - as_typed - _TUNED.by_ear, 50)))
            lead = min(as_meant - as_typed, _TUNED.most_lead)
            features["sound: beyond the letters"] = gain
            features["sound: of a word alone"] = gain if is_alone else 0.0
            features["sound: as fair as the right spelling"] = max(0, lead + _TUNED.unlike)
