"""Gives one word its verdict. The word goes forward through these stages, and `Decider._look` runs them in order:

    candidates -> features -> judge -> rescorer -> reasons not to mark -> reasons not to change

One such run is a look. A word's verdict comes from its last look, which has all the following words that the passage
has, up to `lag` of them. Before that, a suspect word gets early looks, with no word after it and with one. If one of
those corrects it unasked, that stands. So at the same level of `auto`, a file is corrected as if it were being typed.
"""

from collections.abc import Callable, Sequence

from purview.engine.passage import Passage
from purview.engine.pipeline import Pipeline
from purview.engine.policy.changing import may_change_early, may_change_word, reasons_not_to_change
from purview.engine.policy.draft import DraftVerdict, Look
from purview.engine.policy.marking import reasons_not_to_mark
from purview.engine.ranking.judge import Ranking
from purview.engine.ranking.rescorer import Pending, RequestRescoring
from purview.engine.verdicts import Verdict
from purview.lexicon.tuning import tuned
from purview.memory.document import DocumentMemory
from purview.models.ngrams import PAUSE, SENTENCE
from purview.text.letters import APOSTROPHES
from purview.view import Status, View, Word
from purview.view.surroundings import Surroundings

PUNCTUATION = (PAUSE, SENTENCE)
_TUNED = tuned("decision")

# Is shown each draft before the two lists are. `explain` and the fitting of the judge use it.
Observer = Callable[[DraftVerdict], None]


class Decider:
    """Gives verdicts on the words of one passage, from left to right."""

    def __init__(
        self,
        pipeline: Pipeline,
        memory: DocumentMemory,
        passage: Passage,
        observer: Observer | None,
        rescore: RequestRescoring | None,
    ) -> None:
        self._pipeline, self._settings = pipeline, pipeline.settings
        self._memory, self._passage = memory, passage
        self._observer, self._rescore = observer, rescore
        layout = passage.layout
        self._surroundings = Surroundings(layout.prose, passage.earlier, passage.origin, [], layout.is_italic)

    def verdict(self, words: list[Word], focus: int, previous: Sequence[Word]) -> Verdict:
        """Returns the verdict on `words[focus]`. `words` is its sentence so far, and `previous` the one before.

        A correction is entered in `words`, so that later words see this one as it was meant.
        """
        word, token = words[focus], words[focus].token
        self._note_apostrophe(token.text)
        if word.status is Status.EXEMPT or self._memory.is_left_alone(word.key):
            return Verdict(token.start, token.end, token.text)

        may_be_miscased = self._pipeline.may_be_miscased(words, focus)
        looks = self._plan_looks(words, focus, may_be_miscased)
        probability_right = None
        for look in looks:
            is_surely_right = probability_right is not None and probability_right > _TUNED.surely_meant
            if is_surely_right and not look.is_last and not may_be_miscased:
                continue
            view = self._view(words, focus, look.end, previous)
            draft, verdict = self._look(view, look)
            probability_right = draft.ranking.keep if draft else None
            if draft and verdict and (verdict.auto or look.is_last):
                self._record_mark(words, focus, draft, verdict)
                return verdict
            if verdict is None and may_be_miscased:
                verdict = self._look_at_capitals(view, look, probability_right)
                if verdict and (verdict.auto or look.is_last):
                    if verdict.auto or look.has_all_words:
                        self._record_use(words, focus)
                    return verdict

        if looks[-1].has_all_words:
            self._record_use(words, focus)
        probability = 1.0 if probability_right is None else probability_right
        return Verdict(token.start, token.end, token.text, probability=probability)

    def _look(self, view: View, look: Look) -> tuple[DraftVerdict | None, Verdict | None]:
        """Runs the stages once. There is no draft if nothing was proposed, and no verdict if nothing is marked."""
        options = self._pipeline.finder.find(view)
        ranking = self._pipeline.judge.rank(options) if options else None
        ranking, awaits_rescorer = self._rescored(view, ranking, look)
        if ranking is None:
            return None, None
        draft = DraftVerdict(self._pipeline, self._passage, view, ranking, look, awaits_rescorer)
        return draft, self._apply_policy(draft)

    def _look_at_capitals(self, view: View, look: Look, probability_right: float | None) -> Verdict | None:
        """Runs the stages on the capitals of a word whose letters have passed. The rescorer has no part in this."""
        view = view._replace(word=view.word._replace(status=Status.MISCASED_HERE))
        ranking = self._pipeline.rank(view)
        if ranking is None:
            return None
        if probability_right is not None:
            # Its capitals can be corrected only as surely as its letters are right.
            ranking = ranking.scaled(probability_right)
        return self._apply_policy(DraftVerdict(self._pipeline, self._passage, view, ranking, look))

    def _rescored(self, view: View, first: Ranking | None, look: Look) -> tuple[Ranking | None, bool]:
        """Returns the ranking to go on with, and whether the rescorer may yet replace it."""
        if self._rescore is None:
            return first, False
        if not look.is_final and not self._is_worth_rescoring_early(view, first, look):
            return first, True
        rescored = self._rescore(view, first)
        return (first, True) if isinstance(rescored, Pending) else (rescored, False)

    def _is_worth_rescoring_early(self, view: View, first: Ranking | None, look: Look) -> bool:
        """Whether this is a likely slip, with one word after it, that could then be corrected at once."""
        if look.words_after != 1 or not view.word.is_nonword or first is None:
            return False
        return first.correctable > _TUNED.likely_error and may_change_word(view.word, self._passage, self._settings)

    def _apply_policy(self, draft: DraftVerdict) -> Verdict | None:
        """Returns None if the word is not to be marked, and sets `auto` if it is to be changed unasked."""
        if self._observer:
            self._observer(draft)
        if any(reasons_not_to_mark(draft)):
            return None
        if any(reasons_not_to_change(draft)):
            return draft.verdict
        return draft.verdict._replace(auto=True, may_be_noun=draft.may_be_noun)

    def _plan_looks(self, words: list[Word], focus: int, may_be_miscased: bool) -> list[Look]:
        word, lag = words[focus], self._settings.lag
        # Where the view ends with no word after the focus, with one, and so on.
        ends = [n for n in range(focus + 1, len(words)) if words[n].key not in PUNCTUATION] + [len(words)]
        most_after = min(lag, len(ends) - 1)
        ends_sentence = words[ends[most_after] - 1].key == SENTENCE
        has_all_words = self._passage.is_complete or len(ends) > lag or ends_sentence
        last = Look(ends[most_after], most_after, has_all_words, is_last=True)

        # Nearly every word fails this test, and so gets one look only.
        is_suspect = may_be_miscased or may_change_early(word, self._passage.auto_level(self._settings))
        if not is_suspect or not may_change_word(word, self._passage, self._settings):
            return [last]
        early = [Look(ends[after], after, has_all_words, is_last=False) for after in range(min(2, most_after))]
        return [*early, last]

    def _view(self, words: list[Word], focus: int, end: int, previous: Sequence[Word]) -> View:
        start = max(0, focus - (self._settings.breadth - 1 - self._settings.lag))
        if start == 1 and words[0].key == SENTENCE:
            # The mark of the sentence's start does not count towards the breadth.
            start = 0
        return View(
            words[start:end],
            focus - start,
            words[focus],
            is_open=words[end - 1].key not in PUNCTUATION,
            memory=self._memory,
            earlier=words[:start],
            previous=previous,
            surroundings=self._surroundings,
            key_intervals=self._passage.key_intervals,
        )

    def _note_apostrophe(self, written: str) -> None:
        """Remembers whether the writer's apostrophes are straight or curly, so that suggestions can match."""
        if not written.isalpha():
            self._memory.apostrophe = next((c for c in written if c in APOSTROPHES), self._memory.apostrophe)

    def _record_mark(self, words: list[Word], focus: int, draft: DraftVerdict, verdict: Verdict) -> None:
        """Enters the mark in the sentence, and in the document's memory once it can no longer change."""
        words[focus] = words[focus]._replace(marked=True)
        self._read_as_corrected(words, focus, draft)
        # A verdict that is remembered too soon would be evidence for itself when it is rescored.
        if not verdict.auto and (not draft.look.is_final or draft.awaits_rescorer):
            return
        if verdict.verdict == "correct" and verdict.probability >= _TUNED.likely_error:
            # A likely slip does not count as a use of the word, however often it comes.
            self._memory.count_word(is_slip=True)
            self._memory.note_error(words[focus].key, draft.meant)
        else:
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
            code = self._pipeline.pack.words.encode(reading)
            words[index] = words[index]._replace(reading=reading, code=code, marked=True)

    def _record_use(self, words: list[Word], focus: int) -> None:
        self._memory.count_word(is_slip=False)
        self._memory.note_use(words[focus].key, words[focus - 1].key if focus else "")
