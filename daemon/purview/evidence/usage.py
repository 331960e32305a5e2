"""How many of ALEK's anomalies each candidate removes."""

from purview.evidence.hearing import Hearing
from purview.models.usage import Anomaly
from purview.propose.tools import Tools

_NAMES = {
    Anomaly.RARE_PAIR: "usage: rare sequence",
    Anomaly.RARE_TRIPLE: "usage: rare sequence",
    Anomaly.SHUNNED_CUE: "usage: odd for this word",
}


class Usage:
    def __init__(self, tools: Tools) -> None:
        self._usage = tools.pack.usage

    def testify(self, hearing: Hearing) -> None:
        view = hearing.view
        if view.word.doubtful:
            return
        for candidate in hearing.candidates:
            start, end = candidate.proposal.start, candidate.proposal.end
            before, after, evidence = view.keys(start - 1, start), view.keys(end, end + 1), candidate.evidence
            # A candidate with no repair stands for whatever would remove them all.
            mended = [] if candidate.proposal.replacement is None else [(-1, list(candidate.words))]
            for sign, words in [(1, view.keys(start, end)), *mended]:
                phrase = before + words + after
                for place in range(len(before), len(before) + len(words)):
                    for anomaly in self._usage.anomalies(phrase[:place], phrase[place], phrase[place + 1 :]):
                        if name := _NAMES.get(anomaly):
                            evidence[name] = evidence.get(name, 0) + sign
