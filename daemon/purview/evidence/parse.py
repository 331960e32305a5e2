"""Whether each candidate lets the partial parse run on where the text as it stands breaks."""

from purview.evidence.features import Options
from purview.lexicon.tuning import tuned
from purview.models.ngrams import PAUSE, SENTENCE
from purview.view import Component, Resources

_TUNED = tuned("parse")
_FORMS = ("number", "verb-form")


class PartialParse(Component):
    def __init__(self, resources: Resources) -> None:
        super().__init__(resources)
        self._parser = self.pack.parser

    def add_features(self, options: Options) -> None:
        view = options.view
        if view.word.doubtful:
            return
        for candidate in options.candidates:
            if (
                candidate.features.get("words: context", _TUNED.promising) < _TUNED.promising
                and not candidate.proposal.message
            ):
                continue
            start, end = candidate.proposal.start, candidate.proposal.end
            clause = view.clause_before(start)
            before, after = (
                [key for word in clause[-_TUNED.behind :] for key in word.reading],
                view.keys(end, end + _TUNED.ahead),
            )
            ends = [index for index, key in enumerate(after) if key in (PAUSE, SENTENCE)]
            after = after[: min(ends, default=_TUNED.ahead)]
            old = self._segments([*before, *view.keys(start, end), *after], bool(ends))
            new = self._segments([*before, *candidate.words, *after], bool(ends))
            candidate.features["parse: fewer segments"] = old > new
            candidate.features["parse: more segments"] = old < new
            # A word's form is wrong only against something that it should agree with.
            candidate.features["parse: no clash to mend"] = old <= new and candidate.proposal.origin in _FORMS

    def _segments(self, words: list[str], closed: bool) -> int:
        """Where punctuation has closed the right edge, an unfinished last phrase counts as one more."""
        breaks, column = self._parser.parse(words)
        return 1 + len(breaks) + (closed and not column.whole)
