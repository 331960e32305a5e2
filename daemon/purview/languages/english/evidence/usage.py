"""What ALEK's usage statistics find odd in the text as written, and in the text as each candidate would leave it."""

from purview.languages.english.component import Component
from purview.languages.english.models import UsageModel
from purview.languages.english.models.usage import WINDOW, Anomaly, Assessment
from purview.view import Options

_NAMES = {
    Anomaly.RARE_PAIR: "usage: rare sequence",
    Anomaly.RARE_TRIPLE: "usage: rare sequence",
    Anomaly.SHUNNED_CUE: "usage: odd for this word",
}


class UsageAnomalies(Component):
    """Gives each candidate for a real word the anomalies that it removes, less those that it makes."""

    usage: UsageModel

    def add_features(self, options: Options) -> None:
        view = options.view
        if view.word.is_nonword:
            return
        for candidate in options.candidates:
            start, end, features = candidate.proposal.start, candidate.proposal.end, candidate.features
            before, after = view.keys(start - WINDOW, start), view.keys(end, end + WINDOW)
            written = self._assess(before, view.keys(start, end), after)
            # A candidate with no correction stands for whatever would remove every anomaly.
            has_correction = candidate.proposal.replacement is not None
            corrected = self._assess(before, list(candidate.words), after) if has_correction else Assessment([], 0.0)
            features["usage: anomalies as written"] = len(written.anomalies)
            features["usage: rarity as written"] = written.rarity
            features["usage: rarity as corrected"] = corrected.rarity
            features["usage: rarity removed"] = written.rarity - corrected.rarity
            for sign, assessment in ((1, written), (-1, corrected)):
                for name in filter(None, map(_NAMES.get, assessment.anomalies)):
                    features[name] = features.get(name, 0) + sign

    def _assess(self, before: list[str], words: list[str], after: list[str]) -> Assessment:
        """Returns the anomalies of all `words` and their highest rarity. With no words, it assesses the next one."""
        phrase, first = before + words + after, len(before)
        assessed = words or after[:1]
        places = range(first, first + len(assessed))
        each = [self.usage.assess(phrase[:place], phrase[place], phrase[place + 1 :]) for place in places]
        anomalies = [anomaly for assessment in each for anomaly in assessment.anomalies]
        return Assessment(anomalies, max((assessment.rarity for assessment in each), default=0.0))
