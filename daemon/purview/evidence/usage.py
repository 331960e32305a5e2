"""How many of ALEK's anomalies each candidate removes."""

from purview.evidence.features import Options
from purview.models.usage import Anomaly
from purview.view import Component, Resources

_NAMES = {
    Anomaly.RARE_PAIR: "usage: rare sequence",
    Anomaly.RARE_TRIPLE: "usage: rare sequence",
    Anomaly.SHUNNED_CUE: "usage: odd for this word",
}


class Usage(Component):
    def __init__(self, resources: Resources) -> None:
        super().__init__(resources)
        self._usage = self.pack.usage

    def add_features(self, options: Options) -> None:
        view = options.view
        if view.word.doubtful:
            return
        for candidate in options.candidates:
            start, end = candidate.proposal.start, candidate.proposal.end
            before, after, features = view.keys(start - 1, start), view.keys(end, end + 1), candidate.features
            # A candidate with no repair stands for whatever would remove them all.
            mended = [] if candidate.proposal.replacement is None else [(-1, list(candidate.words))]
            for sign, words in [(1, view.keys(start, end)), *mended]:
                phrase = before + words + after
                for place in range(len(before), len(before) + len(words)):
                    for anomaly in self._usage.anomalies(phrase[:place], phrase[place], phrase[place + 1 :]):
                        if name := _NAMES.get(anomaly):
                            features[name] = features.get(name, 0) + sign
