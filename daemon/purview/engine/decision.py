"""Gives one word its verdict. The word goes forward through these stages, and `Decider._look` runs them in order:

    candidates -> features -> judge -> rescorer -> reasons not to mark -> reasons not to change

One such run is a look. A word's verdict comes from its last look, which has all the following words that the passage
has, up to `lag` of them. Before that, a suspect word gets early looks, with no word after it and with one. If one of
those corrects it unasked, or is sure that a non-word was meant, that stands. So at the same level of `auto`, a file is
corrected as if it were being typed.
"""

from bisect import bisect
from collections.abc import Callable
from math import inf
from typing import NamedTuple

from purview.engine.pipeline import Pipeline
from purview.engine.policy.changing import may_change_early, may_change_word
from purview.engine.policy.wording import verdict_for
from purview.engine.sentences import Sentence
from purview.languages.finder import Run
from purview.lexicon.tuning import tuned
from purview.memory.document import DocumentMemory
from purview.text.letters import APOSTROPHES, fold
from purview.text.positions import covers
from purview.text.tokens import SENTENCE
from purview.view import Status, View, Word
from purview.view.draft import DraftVerdict, Look
from purview.view.passage import Passage
from purview.view.ranking import Pending, Ranking, RequestRescoring
from purview.view.surroundings import Surroundings
from purview.view.verdicts import MIXED_DIALECTS, Verdict

_TUNED = tuned("decision")

# Is shown each draft before the two lists are. `explain` and the fitting of the judge use it.
Observer = Callable[[DraftVerdict], None]


class _Outcome(NamedTuple):
    """What one look makes of a word."""

    verdict: Verdict
    # The draft that the verdict comes from, if it marks the word's letters or its gap.
    mark: DraftVerdict | None = None


class Decider:
    """Gives verdicts on the words of one run of a passage, from left to right."""

    def __init__(
        self,
        pipeline: Pipeline,
        run: Run,
        memory: DocumentMemory,
        passage: Passage,
        observer: Observer | None,
        rescore: RequestRescoring | None,
    ) -> None:
        self._pipeline, self._settings = pipeline, pipeline.settings
        self._language, self._unsure, self._policy = run.language, run.unsure, pipeline.policies[run.language.code]
        self._memory, self._passage = memory, passage
        self._words_before = self._settings.breadth - 1 - self._settings.lag
        self._auto_level = self._settings.auto_when_typing if passage.is_being_typed else self._settings.auto
        # The neural model has read little but English.
        self._observer, self._rescore = observer, rescore if run.language is pipeline.language else None
        self._screen_margin = _TUNED.wider_with_rescorer if self._rescore else 0.0
        layout, before = passage.layout, (passage.earlier, passage.origin)
        self._surroundings = Surroundings(
            layout.prose, *before, [], layout.is_italic, passage.opens_item, lambda: passage.trimmed
        )

    def verdict(self, sentence: Sentence, focus: int) -> Verdict:
        """Returns the verdict on one word: that of an early look which settles it, or else that of the last look."""
        words, word = sentence.words, sentence.words[focus]
        self._note_apostrophe(word.token.text)
        if word.status is Status.EXEMPT or self._memory.is_left_alone(word.key):
            return _accepted(word)
        *early_looks, last_look = self._plan_looks(sentence, focus)
        outcome = self._settled_early(sentence, focus, early_looks) if early_looks else None
        verdict, mark = outcome or self._look(sentence, focus, last_look)
        if mark and mark.word.status is Status.GAP:
            self._record_gap_mark(words, focus, verdict)
        elif mark:
            self._record_mark(sentence, focus, mark, verdict)
        elif verdict.auto or last_look.stage == "final":
            self._record_use(words, focus)
        return verdict

    def _settled_early(self, sentence: Sentence, focus: int, looks: list[Look]) -> _Outcome | None:
        """Returns the outcome of the first of these looks that corrects the word unasked, or surely accepts it."""
        for look in looks:
            verdict, _ = outcome = self._look(sentence, focus, look)
            is_accepted_nonword = verdict.verdict == "accept" and sentence.words[focus].is_nonword
            # A first word, seen alone, has only the sentence before to go by.
            has_context = look.words_after > 0 or focus > 1
            if verdict.auto or (is_accepted_nonword and has_context and verdict.probability > _TUNED.surely_meant):
                return outcome
            if is_accepted_nonword and verdict.probability > _TUNED.probably_meant:
                break
        return None

    def _look(self, sentence: Sentence, focus: int, look: Look) -> _Outcome:
        """Runs the stages on the word's letters. If those pass, it runs them on its capitals, and then on its gap."""
        view = self._view(sentence, focus, look.end)
        ranking, awaits_rescorer = self._rescored(view, self._language.rank(view), look)
        probability_right = ranking.keep if ranking else 1.0
        if ranking:
            draft = self._draft(view, look, ranking, awaits_rescorer)
            if verdict := self._apply_policy(draft):
                return _Outcome(verdict, mark=draft)
        may_be_miscased = self._language.may_be_miscased(sentence.words, focus)
        if may_be_miscased and (verdict := self._verdict_on_capitals(view, look, probability_right)):
            return _Outcome(verdict)
        may_have_gap = look.stage == "final" and self._language.doubts_gap(view)
        if may_have_gap and (outcome := self._outcome_of_gap(view, look)):
            return outcome
        return _Outcome(_accepted(view.word, probability_right))

    def _verdict_on_capitals(self, view: View, look: Look, letters_are_right: float) -> Verdict | None:
        view = view._replace(word=view.word._replace(status=Status.MISCASED_HERE))
        # There is no rescorer for these. They can be corrected only as surely as the letters are right.
        ranking = self._language.rank(view)
        return self._apply_policy(self._draft(view, look, ranking.scaled(letters_are_right))) if ranking else None

    def _outcome_of_gap(self, view: View, look: Look) -> _Outcome | None:
        view = view._replace(word=view.word._replace(status=Status.GAP))
        first = self._language.rank(view)
        ranking, awaits_rescorer = self._rescored(view, first, look) if first else (None, False)
        if ranking is None:
            return None
        draft = self._draft(view, look, ranking, awaits_rescorer)
        verdict = self._apply_policy(draft)
        return _Outcome(verdict, mark=draft) if verdict else None

    def _rescored(self, view: View, first: Ranking | None, look: Look) -> tuple[Ranking | None, bool]:
        """Returns the ranking to go on with, and whether the rescorer may yet replace it."""
        if self._rescore is None:
            return first, False
        if look.stage != "final" and not self._is_worth_rescoring_early(view, first, look):
            return first, True
        rescored = self._rescore(view, first)
        return (first, True) if isinstance(rescored, Pending) else (rescored, False)

    def _is_worth_rescoring_early(self, view: View, first: Ranking | None, look: Look) -> bool:
        """Whether this is a likely slip, with one word after it, that could then be corrected at once."""
        if look.words_after != 1 or not view.word.is_nonword or first is None:
            return False
        return first.correctable > _TUNED.likely_error and may_change_word(view.word, self._passage, self._auto_level)

    def _draft(self, view: View, look: Look, ranking: Ranking, awaits_rescorer: bool = False) -> DraftVerdict:
        verdict = verdict_for(self._passage.layout.prose, view, ranking)
        if self._auto_level in ("slips", "all"):
            verdict = self._language.with_writers_capitals(view, verdict)
        if verdict.rule == "dialect" and self._settings.finds_dialect:
            verdict = verdict._replace(message=MIXED_DIALECTS)
        verdict = verdict._replace(unknown=view.word.is_nonword and verdict.text == view.word.token.text)
        may_be_noun = not any(self._language.is_function_word(fold(meant)) for meant in verdict.suggestions[:1])
        is_sure = not covers(self._unsure, view.words[-1].token.start)
        situation = self._auto_level, may_be_noun, awaits_rescorer, self._language.code, is_sure
        return DraftVerdict(self._passage, view, look, ranking, verdict, *situation)

    def _apply_policy(self, draft: DraftVerdict) -> Verdict | None:
        """Returns None if the word is not to be marked, and sets `auto` if it is to be changed unasked."""
        if self._observer:
            self._observer(draft)
        if any(applies(draft) for applies in self._policy.reasons_not_to_mark.values()):
            return None
        if any(applies(draft) for applies in self._policy.reasons_not_to_change.values()):
            return draft.verdict
        return draft.verdict._replace(auto=True, may_be_noun=draft.may_be_noun)

    def _plan_looks(self, sentence: Sentence, focus: int) -> list[Look]:
        words, word, lag = sentence.words, sentence.words[focus], self._settings.lag
        # Where the view ends with no word after the focus, with one, and so on.
        first = bisect(sentence.view_ends, focus)
        ends = sentence.view_ends[first : first + lag + 1]
        most_after = len(ends) - 1
        is_final = self._passage.is_complete or len(ends) > lag or words[ends[most_after] - 1].key == SENTENCE
        last = Look(ends[most_after], most_after, "final" if is_final else "open")
        # Nearly every word fails this test, and so gets one look only.
        is_doubtful = may_change_early(word, self._auto_level) or self._language.may_be_miscased(words, focus)
        if not is_doubtful or not may_change_word(word, self._passage, self._auto_level):
            return [last]
        return [*(Look(ends[after], after, "early") for after in range(min(2, most_after))), last]

    def _view(self, sentence: Sentence, focus: int, end: int) -> View:
        words, word, finder = sentence.words, sentence.words[focus], self._pipeline.language_finder
        start = max(0, focus - self._words_before)
        if start == 1 and words[0].key == SENTENCE:
            # The mark of the sentence's start does not count towards the breadth.
            start = 0
        return View(
            words[start:end],
            focus - start,
            word,
            self._memory,
            words[:start],
            sentence.previous,
            sentence.encoding,
            screen_margin=self._screen_margin,
            surroundings=self._surroundings,
            key_intervals=self._passage.key_intervals,
            borrowed_cost=finder.borrowed_cost(self._language, word.key) if word.is_nonword else inf,
        )

    def _note_apostrophe(self, written: str) -> None:
        """Remembers whether the writer's apostrophes are straight or curly, so that suggestions can match."""
        if not written.isalpha():
            self._memory.apostrophe = next((c for c in written if c in APOSTROPHES), self._memory.apostrophe)

    def _record_mark(self, sentence: Sentence, focus: int, draft: DraftVerdict, verdict: Verdict) -> None:
        """Enters the mark in the sentence, and in the document's memory once it can no longer change."""
        words = sentence.words
        words[focus] = words[focus]._replace(marked=True)
        self._read_as_corrected(words, focus, draft)
        first_changed = next(index for index, word in enumerate(words) if word.token.end > verdict.start)
        sentence.encoding = self._language.read_again(sentence.encoding, words, first_changed)
        # A verdict that is remembered too soon would be evidence for itself when it is rescored.
        if not verdict.auto and (draft.look.stage != "final" or draft.awaits_rescorer):
            return
        if verdict.verdict == "correct" and verdict.probability >= _TUNED.likely_error:
            # A likely slip does not count as a use of the word, however often it comes.
            self._memory.count_word(is_slip=True)
            self._memory.note_error(words[focus].key, draft.meant)
        else:
            self._record_use(words, focus)

    def _record_gap_mark(self, words: list[Word], focus: int, verdict: Verdict) -> None:
        """Keeps other marks off the words that this one spans. They are right in themselves, and so are no slips."""
        for index, word in enumerate(words):
            if verdict.start <= word.token.start < verdict.end:
                words[index] = word._replace(marked=True)
        self._record_use(words, focus)

    def _read_as_corrected(self, words: list[Word], focus: int, draft: DraftVerdict) -> None:
        """Has later words see the correction in place of the marked words, if it is likely enough."""
        verdict, best = draft.verdict, draft.ranking.best
        is_likely_wrong = draft.ranking.keep < _TUNED.likely_error
        # A real word that is more likely right than wrong must not make its neighbours look wrong.
        # But two words that disagree are one error, so the second is judged as if the first were corrected.
        is_wanted = draft.view.word.is_nonword or is_likely_wrong or verdict.rule == "agreement"
        if verdict.verdict != "correct" or best is None or not is_wanted:
            return
        if self._rescore and is_likely_wrong:
            self._surroundings.note_correction(verdict.start, verdict.end, verdict.suggestions[0])
        view_start = focus - draft.view.focus
        for index in range(view_start + best.proposal.start, view_start + best.proposal.end):
            reading = best.candidate.words if index == focus else ()
            words[index] = self._language.read_as(words[index], reading)._replace(marked=True)

    def _record_use(self, words: list[Word], focus: int) -> None:
        self._memory.count_word(is_slip=False)
        self._memory.note_use(words[focus].key, words[focus - 1].key if focus else "")


def _accepted(word: Word, probability: float = 1.0) -> Verdict:
    return Verdict(word.token.start, word.token.end, word.token.text, "accept", (), probability)
