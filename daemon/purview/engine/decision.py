"""Gives one word its verdict: candidates, then the judge, then the rescorer if there is one, then the policy.

A word is looked at as soon as it ends, again after the next word, and finally after `lag` words or at the end of its
sentence. An early look matters only if it corrects the word unasked. A file gets the same looks as live typing, so it
gets the same automatic corrections.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from purview.engine.passage import Passage
from purview.engine.pipeline import Pipeline
from purview.engine.policy.changing import Policy, Timing
from purview.engine.policy.marking import Deliberate
from purview.engine.policy.wording import verdict_for
from purview.engine.ranking.judge import Ranking
from purview.engine.verdicts import MIXED_DIALECTS, Verdict
from purview.lexicon.tuning import tuned
from purview.memory.document import DocumentMemory
from purview.models.ngrams import PAUSE, SENTENCE
from purview.text.letters import APOSTROPHES, fold
from purview.view import Status, View, Word
from purview.view.surroundings import Surroundings

PUNCTUATION = (PAUSE, SENTENCE)
_TUNED = tuned("decision")


class Look(NamedTuple):
    """What one look at a word came to."""

    ranking: Ranking
    is_last: bool
    # Why the correction was not made unasked, if there was one.
    vetoes: list[str]
    # Why the word was not marked after all.
    excuses: list[str]


def last_views(looks: list[Look]) -> list[View]:
    return [look.ranking.options.view for look in looks if look.is_last]


Observer = Callable[[Look], None]
# Like a rescorer, but it also says whether it is done. If not, its ranking will come at a later event.
AskRescorer = Callable[[View, Ranking | None], tuple[Ranking | None, bool]]


class Decider:
    def __init__(
        self,
        pipeline: Pipeline,
        memory: DocumentMemory,
        passage: Passage,
        observer: Observer | None,
        ask: AskRescorer | None,
    ) -> None:
        self._pipeline, self._settings, self._memory = pipeline, pipeline.settings, memory
        self._passage, self._deliberate = passage, Deliberate(pipeline.vocabulary, passage.layout.prose)
        self._policy = Policy(pipeline, memory, passage)
        self._observer, self._ask = observer, ask
        self._surroundings = Surroundings(passage.layout.prose, passage.earlier, passage.origin, [])

    def verdict(self, words: list[Word], focus: int, previous: Sequence[Word]) -> Verdict:
        """`words` is the sentence so far. A correction is entered in it, for the words that come after."""
        word, token = words[focus], words[focus].token
        if not token.text.isalpha():
            self._memory.apostrophe = next((c for c in token.text if c in APOSTROPHES), self._memory.apostrophe)
        if word.status is Status.EXEMPT or self._memory.is_left_alone(word.key):
            return Verdict(token.start, token.end, token.text)
        may_be_miscased = self._pipeline.may_be_miscased(words, focus)
        looks, finished = self._plan(words, focus, may_be_miscased)
        ranking = None
        for end, timing in looks:
            is_last = end == looks[-1][0]
            if not is_last and ranking and ranking.keep > _TUNED.surely_meant and not may_be_miscased:
                continue
            view = self._view(words, focus, end, previous)
            ranking, timing = self._rank(view, timing)
            verdict = self._judged(view, ranking, timing, finished, is_last) if ranking else None
            if not verdict and may_be_miscased and (of_capitals := self._pipeline.rank_capitals(view, ranking)):
                verdict = self._judged(view, of_capitals, timing._replace(awaits_rescorer=False), finished, is_last)
                if verdict and (verdict.auto or is_last):
                    if verdict.auto or finished:
                        self._note_use(words, focus)
                    return verdict
            elif ranking and verdict and (verdict.auto or is_last):
                self._enter(words, focus - view.focus, view, ranking, verdict)
                # A verdict that is remembered too soon would be evidence for itself when it is rescored.
                if verdict.auto or (timing.final and not timing.awaits_rescorer):
                    self._remember(words, focus, verdict)
                return verdict
        accept = Verdict(token.start, token.end, token.text, probability=ranking.keep if ranking else 1.0)
        if finished:
            self._remember(words, focus, accept)
        return accept

    def _plan(self, words: list[Word], focus: int, may_be_miscased: bool) -> tuple[list[tuple[int, Timing]], bool]:
        """Where the view ends at each look, and whether the last of them has all the words that it will get."""
        # With no word after the focus, with one, and so on.
        ends = [n for n in range(focus + 1, len(words)) if words[n].key not in PUNCTUATION] + [len(words)]
        most = min(self._settings.lag, len(ends) - 1)
        finished = self._passage.settled or len(ends) > self._settings.lag or words[ends[most] - 1].key == SENTENCE
        early = range(min(2, most)) if self._policy.may_change_early(words[focus], may_be_miscased) else ()
        return [*((ends[n], Timing(n, False)) for n in early), (ends[most], Timing(most, finished))], finished

    def _view(self, words: list[Word], focus: int, end: int, previous: Sequence[Word]) -> View:
        start = max(0, focus - (self._settings.breadth - 1 - self._settings.lag))
        start -= start == 1 and words[0].key == SENTENCE
        is_open = words[end - 1].key not in PUNCTUATION
        place = words[start:end], focus - start, words[focus], is_open
        surroundings, key_intervals = self._surroundings, self._passage.key_intervals
        return View(
            *place, self._memory, words[:start], previous, surroundings=surroundings, key_intervals=key_intervals
        )

    def _rank(self, view: View, timing: Timing) -> tuple[Ranking | None, Timing]:
        ranking = self._pipeline.rank(view)
        if self._ask is None:
            return ranking, timing
        may_mend_early = timing.words_after == 1 and view.word.is_nonword and self._policy.may_change_early(view.word)
        if not timing.final and not (may_mend_early and ranking and ranking.correctable > _TUNED.likely_error):
            return ranking, timing._replace(awaits_rescorer=True)
        ranking, is_done = self._ask(view, ranking)
        return ranking, timing._replace(awaits_rescorer=not is_done)

    def _judged(self, view: View, ranking: Ranking, timing: Timing, finished: bool, is_last: bool) -> Verdict | None:
        """None if the word is not to be marked."""
        verdict = self._mark(view, ranking, finished)
        excuses = self._deliberate.excuses(view, verdict) if verdict else []
        vetoes = self._policy.vetoes(ranking, verdict, timing) if verdict and not excuses else []
        if self._observer:
            self._observer(Look(ranking, is_last, vetoes, excuses))
        if not verdict or excuses:
            return None
        if vetoes:
            return verdict
        return verdict._replace(auto=True, may_be_noun=self._policy.mentions.may_be_noun(verdict))

    def _mark(self, view: View, ranking: Ranking, finished: bool) -> Verdict | None:
        if not ranking.marked or _lacks_context(view, ranking):
            return None
        may_be_excused = not finished or (view.is_open and view.focus == len(view.words) - 1)
        if (may_be_excused and 1 - ranking.keep < ranking.thresholds.early) or self._next_word_explains(view, ranking):
            return None
        verdict = self._policy.with_writers_capitals(view, verdict_for(self._passage.layout.prose, view, ranking))
        if verdict.rule == "dialect" and self._settings.finds_dialect:
            verdict = verdict._replace(message=MIXED_DIALECTS)
        if self._memory.is_left_alone(fold(verdict.text)):
            return None
        return verdict._replace(unknown=view.word.is_nonword and verdict.text == view.word.token.text)

    def _next_word_explains(self, view: View, ranking: Ranking) -> bool:
        """Two real words that clash each look wrong. The one to mark is the one with the likelier correction."""
        following = view.neighbour(1)
        if view.word.is_nonword or following is None or following.status in (Status.SYMBOL, Status.EXEMPT):
            return False
        if not ranking.candidates or ranking.candidates[0][1].proposal.message:
            return False
        rival = self._pipeline.rank(view._replace(focus=view.focus + 1, word=following))
        if rival is None or not rival.marked:
            return False
        if following.is_nonword:
            # It is wrong in any case, and explains this word only if its correction takes this word in.
            return any(best.proposal.start == view.focus for _, best in rival.candidates[:1])
        return rival.keep < ranking.keep or any(best.proposal.message for _, best in rival.candidates[:1])

    def _enter(self, words: list[Word], offset: int, view: View, ranking: Ranking, verdict: Verdict) -> None:
        """Lets later words see this one as it was meant. The view begins at `offset` in the sentence."""
        focus = offset + view.focus
        words[focus] = view.word._replace(marked=True)
        # A real word that is more likely right than wrong must not make its neighbours look wrong.
        # But two words that disagree are one error, so the second is judged as if the first were mended.
        is_read_as_mended = view.word.is_nonword or ranking.keep < _TUNED.likely_error or verdict.rule == "agreement"
        if verdict.verdict == "correct" and is_read_as_mended:
            best = ranking.candidates[0][1]
            if self._ask and ranking.keep < _TUNED.likely_error:
                self._surroundings.note_correction(verdict.start, verdict.end, verdict.suggestions[0])
            for index in range(offset + best.proposal.start, offset + best.proposal.end):
                reading = best.words if index == focus else ()
                code = self._pipeline.pack.words.encode(reading)
                words[index] = words[index]._replace(reading=reading, code=code, marked=True)

    def _remember(self, words: list[Word], focus: int, verdict: Verdict) -> None:
        """A likely slip is logged as one, and does not count as a use however often it comes."""
        is_slip = verdict.verdict == "correct" and verdict.probability >= _TUNED.likely_error
        if is_slip:
            self._memory.count_word(is_slip=True)
            self._memory.note_error(words[focus].key, fold(verdict.suggestions[0]))
        else:
            self._note_use(words, focus)

    def _note_use(self, words: list[Word], focus: int) -> None:
        self._memory.count_word(is_slip=False)
        self._memory.note_use(words[focus].key, words[focus - 1].key if focus else "")


def _lacks_context(view: View, ranking: Ranking) -> bool:
    """Only its context or a rule can speak against a real word, however often that word is a slip."""
    return not view.word.is_nonword and view.is_alone and not any(c.proposal.message for _, c in ranking.candidates[:1])
