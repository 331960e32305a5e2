"""Whether each candidate lets the partial parse run on where the text as it stands breaks."""

from purview.evidence.hearing import Hearing
from purview.models.ngrams import PAUSE, SENTENCE
from purview.propose.tools import Tools

_BEHIND, _AHEAD = 5, 2
# Parsing is dear, and is spent only on candidates that the word n-grams favour by this much.
_PROMISING = 1.5
_FORMS = ("number", "verb-form")


class PartialParse:
    def __init__(self, tools: Tools) -> None:
        self._parser = tools.pack.parser

    def testify(self, hearing: Hearing) -> None:
        view = hearing.view
        if view.word.doubtful:
            return
        for candidate in hearing.candidates:
            if candidate.evidence.get("words: context", _PROMISING) < _PROMISING and not candidate.proposal.message:
                continue
            start, end = candidate.proposal.start, candidate.proposal.end
            clause = view.clause_before(start)
            before, after = [key for word in clause[-_BEHIND:] for key in word.reading], view.keys(end, end + _AHEAD)
            ends = [index for index, key in enumerate(after) if key in (PAUSE, SENTENCE)]
            after = after[: min(ends, default=_AHEAD)]
            old = self._segments([*before, *view.keys(start, end), *after], bool(ends))
            new = self._segments([*before, *candidate.words, *after], bool(ends))
            candidate.evidence["parse: fewer segments"] = old > new
            candidate.evidence["parse: more segments"] = old < new
            # A word's form is wrong only against something that it should agree with.
            candidate.evidence["parse: no clash to mend"] = old <= new and candidate.proposal.origin in _FORMS

    def _segments(self, words: list[str], closed: bool) -> int:
        """Where punctuation has closed the right edge, an unfinished last phrase counts as one more."""
        breaks, column = self._parser.parse(words)
        return 1 + len(breaks) + (closed and not column.whole)
