"""Gives one word its verdict, from the hearings that the typist would have let it have.

A word is heard as soon as it ends, and corrected unasked then only if that is already sure; again after the next
word; and finally after `lag` words or at the end of its sentence. A file gets the same hearings as live typing,
so it gets the same automatic corrections.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from purview.engine.appeal import Appeals
from purview.engine.court import Court
from purview.engine.findings import finding
from purview.engine.judge import Opinion, Ruling
from purview.engine.verdicts import Verdict
from purview.evidence.hearing import Hearing
from purview.memory.document import DocumentMemory
from purview.models.ngrams import PAUSE, SENTENCE
from purview.propose.view import Standing, View, Word
from purview.text.letters import APOSTROPHES, fold

PUNCTUATION = (PAUSE, SENTENCE)
# A word that is this likely a slip is logged as one, and does not count as a use however often it comes.
_LIKELY_ERROR = 0.5
_NEVER = 2.0

Observer = Callable[[Hearing, bool], None]


class Reading(NamedTuple):
    """A text that is being read, and the terms on which."""

    text: str
    # Whether no more words will follow it.
    settled: bool
    may_change: Callable[[int, int], bool]


class Deliberation:
    def __init__(
        self, court: Court, memory: DocumentMemory, observer: Observer | None, appeals: Appeals | None
    ) -> None:
        self._court, self._settings = court, court.settings
        self._memory, self._observer, self._appeals = memory, observer, appeals

    def verdict(self, reading: Reading, words: list[Word], focus: int, previous: Sequence[Word]) -> Verdict:
        """`words` is the sentence so far. A correction is entered in it, for the words that come after."""
        word, lag, token = words[focus], self._settings.lag, words[focus].token
        accept = Verdict(token.start, token.end, token.text)
        if not token.text.isalpha():
            self._memory.apostrophe = next((c for c in token.text if c in APOSTROPHES), self._memory.apostrophe)
        if word.standing is Standing.EXEMPT or self._memory.is_left_alone(word.key):
            return accept
        # Where the view ends with no word after the focus, with one, and so on.
        ends = [n for n in range(focus + 1, len(words)) if words[n].key not in PUNCTUATION] + [len(words)]
        last = ends[min(lag, len(ends) - 1)]
        finished = reading.settled or len(ends) > lag or words[last - 1].key == SENTENCE
        changeable = self._changeable(word) and reading.may_change(token.start, token.end)
        for end in [*(end for end in ends[:2] if changeable and end < last), last]:
            view, final = self._view(words, focus, end, previous), end == last and finished
            opinion, is_last_word = self._opinion(view, end == last, final)
            if not (verdict := self._finding(reading.text, view, opinion, finished)):
                continue
            # The fewer words have been seen, the surer it must be; and surer still if a second opinion is to come.
            auto, sure = opinion.thresholds.auto, opinion.thresholds.sure
            needed = (
                auto if is_last_word and (final or end in ends[1:2]) else sure if final or end in ends[:2] else _NEVER
            )
            if changeable and verdict.probability >= needed and self._may_apply(verdict, reading):
                verdict = verdict._replace(auto=True)
            if verdict.auto or end == last:
                # A verdict that is remembered too soon would be evidence for itself in the second opinion.
                lasting = verdict.auto or (final and is_last_word)
                self._note(words, focus - view.focus, view, opinion.ruling, verdict, lasting)
                return verdict
        if finished:
            self._memory.count_word(False)
            self._memory.note_use(word.key, words[focus - 1].key if focus else "")
        return accept._replace(probability=opinion.ruling.keep) if opinion.hearing else accept

    def _opinion(self, view: View, last: bool, final: bool) -> tuple[Opinion, bool]:
        """The best opinion that is to be had now, and whether no better one is to come."""
        opinion = self._court.opinion(self._court.hear(view))
        second = self._appeals(view, opinion.ruling.marked) if self._appeals and final else None
        if second and second.hearing:
            opinion = second
        if self._observer and opinion.hearing:
            self._observer(opinion.hearing, last)
        return opinion, self._appeals is None or second is not None

    def _finding(self, text: str, view: View, opinion: Opinion, finished: bool) -> Verdict | None:
        hearing, thresholds, ruling = opinion
        if hearing is None or not ruling.marked:
            return None
        early = not finished or (view.open and view.focus == len(view.words) - 1)
        if (early and 1 - ruling.keep < thresholds.early) or self._next_word_explains(view, ruling):
            return None
        verdict = finding(text, view, ruling, thresholds.plausible, self._memory.apostrophe)
        if self._memory.is_left_alone(fold(verdict.text)):
            return None
        return verdict._replace(unknown=view.word.doubtful and verdict.text == view.word.token.text)

    def _may_apply(self, verdict: Verdict, reading: Reading) -> bool:
        undone_before = self._memory.was_rejected(fold(verdict.text))
        return verdict.verdict == "correct" and not undone_before and reading.may_change(verdict.start, verdict.end)

    def _next_word_explains(self, view: View, ruling: Ruling) -> bool:
        """Two real words that clash each look wrong. The one to mark is the one with the likelier correction."""
        following = view.neighbour(1)
        if view.word.doubtful or following is None or following.standing in (Standing.SYMBOL, Standing.EXEMPT):
            return False
        if not ruling.candidates or ruling.candidates[0][1].proposal.message:
            return False
        rival = self._court.opinion(self._court.hear(view._replace(focus=view.focus + 1, word=following))).ruling
        if following.doubtful:
            # It is wrong in any case, and explains this word only if its correction takes this word in.
            return rival.marked and any(best.proposal.start == view.focus for _, best in rival.candidates[:1])
        return rival.marked and rival.keep < ruling.keep

    def _changeable(self, word: Word) -> bool:
        if word.standing is Standing.DIALECT or word.token.identifier or self._settings.auto == "off":
            return False
        return word.doubtful or self._settings.auto == "all"

    def _view(self, words: list[Word], focus: int, end: int, previous: Sequence[Word]) -> View:
        start = max(0, focus - (self._settings.breadth - 1 - self._settings.lag))
        start -= start == 1 and words[0].key == SENTENCE
        is_open = words[end - 1].key not in PUNCTUATION
        return View(words[start:end], focus - start, words[focus], is_open, self._memory, words[:start], previous)

    def _note(self, words: list[Word], offset: int, view: View, ruling: Ruling, verdict: Verdict, final: bool) -> None:
        """Lets later words see this one as it was meant, and the document's memory keep the outcome."""
        word, focus = view.word, offset + view.focus
        if final:
            self._memory.count_word(verdict.verdict == "correct" and verdict.probability >= _LIKELY_ERROR)
        words[focus] = word._replace(marked=True)
        # A real word that is more likely right than wrong must not make its neighbours look wrong.
        if verdict.verdict == "correct" and (word.doubtful or ruling.keep < _LIKELY_ERROR):
            best = ruling.candidates[0][1]
            for index in range(offset + best.proposal.start, offset + best.proposal.end):
                reading = best.words if index == focus else ()
                words[index] = words[index]._replace(
                    reading=reading, code=self._court.pack.words.encode(reading), marked=True
                )
        if final and verdict.verdict == "correct" and verdict.probability >= _LIKELY_ERROR:
            self._memory.note_error(word.key, fold(verdict.suggestions[0]))
        elif final:
            self._memory.note_use(word.key, words[focus - 1].key if focus else "")
