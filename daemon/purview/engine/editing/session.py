"""One buffer being typed in: turns its keystroke, word and region events into verdicts.

The session knows which stretches were typed, and so may be corrected, and which await a verdict. Without that, as after
a restart, it still marks the newest words, and changes nothing that it did not see typed.
"""

from collections.abc import Callable, Hashable, Iterator
from dataclasses import replace
from functools import partial
from typing import Literal

from purview.engine.editing.awaited import Awaited
from purview.engine.editing.background import Job
from purview.engine.editing.earlier import EarlierProse
from purview.engine.editing.stretch import Stretch, StretchReader
from purview.engine.passage import Passage
from purview.engine.pipeline import Pipeline
from purview.engine.ranking.judge import Ranking
from purview.engine.ranking.rescorer import Pending
from purview.engine.verdicts import Verdict
from purview.engine.window import Window
from purview.lexicon.tuning import tuned
from purview.markup.layout import Layout
from purview.memory.document import DocumentMemory
from purview.memory.key_timing import KeyTiming
from purview.memory.repairs import Repairs
from purview.text.file_versions import file_version
from purview.text.letters import fold
from purview.text.positions import Edit, Span, Spans, words_back, words_on
from purview.view import View

Reason = Literal["ended", "pause", "moved"]

# After one of these a word is complete. After a full stop it may yet become a file name, unless the writer pauses.
_CLOSERS: dict[Reason, str] = {"ended": ',!?)]"”—–…', "pause": ',!?)]"”—–….:;'}
_TUNED = tuned("session")
_DIALECT = tuned("dialect")
# A word event is answered in one go, so it judges no more words than this to either side.
_MOST_AT_ONCE = 500


def _complete_part(text: str, at: int, reason: Reason) -> str:
    """The text without the word that is still being typed at `at`, and without what follows it."""
    if reason == "moved":
        return text
    if at == 0 or text[at - 1].isspace() or (text[at - 1] in _CLOSERS[reason] and not text[at : at + 1].isalnum()):
        return text[:at]
    return text[: words_back(text, at, 1)]


class Session:
    def __init__(self, pipeline: Pipeline, memory: DocumentMemory, follows_dialect: bool = True) -> None:
        """One who has the whole text can find its dialect better than a session that `follows_dialect` by events."""
        self.pipeline = pipeline
        self.memory = memory
        self._follows_dialect = follows_dialect
        # Asks for a word to be rescored in the background, and gives the job, which may be done already.
        self.ask: Callable[[View, Ranking | None], Job] | None = None
        self._awaited = Awaited()
        self._earlier = EarlierProse()
        self._reader = StretchReader(pipeline.pack.syntaxes)
        self._typed = Spans()
        self._unjudged = Spans()
        self._timing = KeyTiming()
        # Where the last edit ended, if it was typed.
        self._typing_at = 0
        self._repairs = Repairs(memory, self._is_repair)
        # The words that show the buffer's dialect, by where they begin.
        self._spellings: dict[int, str] = {}

    @property
    def revision(self) -> int:
        """A number that changes with the settings, rules and words by which the text is judged."""
        settings, lists = self.pipeline.for_document(self.memory).settings, (self.memory.personal, *self.memory.local)
        return hash((settings, *map(file_version, settings.rule_files), *(words.revision for words in lists))) % (
            1 << 31
        )

    def keystroke(self, edit: Edit) -> None:
        was_typed = self._typed.holds(edit.at)
        self._repairs.apply_edit(edit)
        self._awaited.apply_edit(edit)
        self._earlier.apply_edit(edit)
        self._spellings = {
            edit.move(at): word for at, word in self._spellings.items() if not edit.at <= at < edit.at + edit.removed
        }
        self._timing.apply_edit(edit)
        self._typing_at = edit.at + edit.inserted if edit.by == "typed" else 0
        self._typed.apply_edit(edit)
        self._unjudged.apply_edit(edit)
        self._unjudged.add(edit.at, edit.at + edit.inserted)
        if edit.by == "undo":
            # A correction now would break the chain of undos.
            self._typed.clear()
        elif edit.inserted and (edit.by == "typed" or (edit.by == "purview" and was_typed)):
            self._typed.add(edit.at, edit.at + edit.inserted)

    def note_typed(self, start: int, end: int) -> None:
        """For an edit that turns out to have been several keys."""
        self._typed.add(start, end)
        self._unjudged.add(start, end)

    def word(self, stretch: Stretch, at: int, reason: Reason) -> list[Verdict]:
        """Verdicts on the words around `at`, where the writer is or was typing."""
        offset = stretch.start
        text = _complete_part(stretch.text, at - offset, reason)
        self._repairs.look(text, offset)
        low, high = self._subject(stretch, text, at - offset, reason)

        def is_typed(start: int, end: int) -> bool:
            return all(self._typed.holds(offset + n) for n in range(start, end) if text[n].isalpha())

        passage = self._passage(stretch, len(text))
        passage = replace(passage, is_complete=reason != "ended", may_change=is_typed, is_being_typed=True)
        passage = replace(passage, key_intervals=self._timing.intervals_from(offset))
        verdicts = list(self._read(passage, offset, low, high))
        for verdict in verdicts:
            if verdict.verdict != "accept":
                self._repairs.watch(verdict.start, verdict.end, verdict.text)
        self._unjudged.remove(offset - 1, offset + high + (reason == "moved"))
        held = [start for start in self._awaited.starts() if start >= offset]
        settled_end = len(text) if reason == "moved" else low
        if at < self._typing_at <= offset + len(text):
            # The event has come late, and the word that has been begun since is still to be mended.
            settled_end = min(settled_end, words_back(text, self._typing_at - offset, 1))
        self._typed.remove(0, min([offset + settled_end, *held]))
        return verdicts

    def unfinished_word(self, stretch: Stretch, at: int) -> list[Verdict]:
        """A mark for the word being typed up to `at`, if more letters could not put it right. Never automatic."""
        end = at - stretch.start
        start = len(_complete_part(stretch.text, end, "pause"))
        if start == end or stretch.text[end : end + 1].isalnum():
            return []
        passage = replace(self._passage(stretch, end), is_complete=False)
        verdicts = self._read(passage, stretch.start, start, end)
        return [v for v in verdicts if v.end == at and v.unknown and not self._may_begin_word(v.text)]

    def _may_begin_word(self, letters: str) -> bool:
        """Whether they begin one of the writer's own words or a common one; with a capital, any word or name."""
        vocabulary, beginning = self.pipeline.for_document(self.memory).vocabulary, fold(letters)
        if any(graph.follow(beginning) is not None for graph in self.memory.personal_graphs()):
            return True
        words = vocabulary.lexicon.graph.completions(beginning)
        if letters[0].isupper():
            return any(words)
        return any(vocabulary.is_common(word) and vocabulary.is_word(word) for word in words)

    @property
    def awaits_second_opinion(self) -> bool:
        """Whether a marked word that was just typed may yet be corrected, once the neural model has scored it."""
        return any(map(self._typed.holds, self._awaited.marked_starts()))

    def _subject(self, stretch: Stretch, text: str, at: int, reason: Reason) -> Span:
        """What a word event judges of its complete `text`: the edits since the last, and the words that they sway."""
        lag, edited = self.pipeline.settings.lag, [place - stretch.start for span in self._unjudged for place in span]
        places = [at, *(place for place in edited if 0 <= place <= len(stretch.text))]
        low = words_back(text, min(len(text), *places), lag + 1)
        low = max(low, words_back(text, min(at, len(text)), _MOST_AT_ONCE))
        if reason != "moved":
            return low, len(text)
        return low, min(words_on(text, max(places), lag), words_on(text, at, _MOST_AT_ONCE))

    def reopen(self, job: Hashable, is_news: bool) -> list[Span]:
        """If this job has news, has the next word event judge its words again. Returns where they are."""
        places = self._awaited.places(job)
        for place in places:
            if is_news:
                self._unjudged.add(*place)
            else:
                self._awaited.settle(place)
        return places if is_news else []

    def _ask_rescorer(self, offset: int, view: View, first: Ranking | None) -> Ranking | Pending | None:
        assert self.ask
        place, job = (offset + view.word.token.start, offset + view.word.token.end), self.ask(view, first)
        if job.is_done:
            self._awaited.settle(place)
            return job.rescored or first
        self._awaited.expect(place, job.key, bool(first and first.is_likely_enough_to_mark))
        return Pending()

    def region(self, stretch: Stretch, low: int, high: int, to_be_fixed: bool = False) -> Iterator[Verdict]:
        """Verdicts on existing text. None is automatic, unless the text is `to_be_fixed` as a file would be."""
        passage = replace(self._passage(stretch), may_change=lambda *_: to_be_fixed)
        return self._read(passage, stretch.start, low - stretch.start, high - stretch.start)

    def layout(self, stretch: Stretch) -> Layout:
        return self._reader.read(stretch, self.pipeline.settings.declared)

    def suggest(self, pipeline: Pipeline, stretch: Stretch, at: int, most: int) -> list[Verdict]:
        """What `pipeline` would put for the word at `at`. Empty if that is code, or no word."""
        verdict = Window(pipeline, self.memory).suggest(self._passage(stretch), at - stretch.start, most)
        return [verdict.shifted(stretch.start)] if verdict else []

    def _passage(self, stretch: Stretch, size: int | None = None) -> Passage:
        """The stretch's first `size` characters, as text that is not to be changed."""
        layout, subwords = self.layout(stretch), self.pipeline.pack.syntaxes[stretch.syntax].subwords
        return Passage(stretch.text, layout._replace(prose=layout.prose[:size]), subwords, may_change=lambda *_: False)

    def _read(self, passage: Passage, offset: int, low: int, high: int) -> Iterator[Verdict]:
        """Verdicts from `low` to `high` in a passage that begins at `offset` in the buffer, to which they are moved."""
        prose = passage.layout.prose
        self._follow_dialect(prose, offset, low, high)
        if self.ask:
            earlier, origin = self._earlier.before(offset, prose)
            passage = replace(passage, earlier=earlier, origin=origin)
        begin = words_back(prose, low, _TUNED.remembered)
        run_up = words_back(prose, low, _TUNED.run_up)
        # A word event has seen those words already, and knows whether any needs to be read as corrected.
        needs_run_up = passage.is_complete or self._repairs.watches(offset + run_up, offset + low)
        window = Window(self.pipeline, self.memory, None, partial(self._ask_rescorer, offset) if self.ask else None)
        verdicts = window.verdicts(passage, begin, (run_up if needs_run_up else low, words_on(prose, high, 1)))
        wanted = (verdict for verdict in verdicts if low <= verdict.end and verdict.start <= high)
        return (self._unless_taken_back(verdict.shifted(offset)) for verdict in wanted)

    def _unless_taken_back(self, verdict: Verdict) -> Verdict:
        """The verdict, or an `accept` if the writer has taken back a correction there."""
        if verdict.verdict != "accept" and self._repairs.protects(verdict.start, verdict.end):
            return Verdict(verdict.start, verdict.end, verdict.text)
        return verdict

    def _follow_dialect(self, prose: str, offset: int, low: int, high: int) -> None:
        """What this part of the buffer shows of it now takes the place of what it showed before."""
        if not (self._follows_dialect and self.pipeline.settings.finds_dialect):
            return
        start, end = max(0, low - _DIALECT.reach), min(len(prose), high + _DIALECT.reach)
        finder = self.pipeline.dialect_finder
        elsewhere = [(at, word) for at, word in self._spellings.items() if not start <= at - offset < end]
        here = [(offset + at, word) for at, word in finder.dialect_words(prose, start, end)]
        self._spellings = dict([*elsewhere, *here][-_DIALECT.most_words :])
        self.memory.dialect = finder.choose(self._spellings.values(), self.pipeline.settings.dialect[0])

    def _is_repair(self, wrong: str, now: str) -> bool:
        vocabulary, typed, meant = self.pipeline.for_document(self.memory).vocabulary, fold(wrong), fold(now)
        parts = meant.split(" ")
        if meant.startswith(typed) or not all(
            vocabulary.is_common(p) or self.memory.personal_spelling(p) for p in parts
        ):
            return False
        if len(parts) > 1 or " " in typed:
            return typed.replace(" ", "") == meant.replace(" ", "")
        # Letters that begin some word may have been on their way to it.
        unfinished = vocabulary.lexicon.graph.follow(typed) is not None and len(typed) < len(meant) - 1
        return (
            not unfinished
            and not vocabulary.is_common(typed)
            and self.pipeline.resources.channel.align(meant, typed).cost < _TUNED.most_repair_cost
        )
