"""One buffer being typed in: turns its keystroke, word and region events into verdicts.

The session holds no text. It knows which stretches were typed, and so may be corrected, and which await a verdict.
Without that, as after a restart, it still marks the newest words, and changes nothing that it did not see typed.
"""

import re
from collections.abc import Callable, Hashable, Iterator
from functools import partial
from itertools import islice
from typing import Literal

from purview.engine.court import Court
from purview.engine.judge import Opinion
from purview.engine.stretch import Stretch, StretchReader
from purview.engine.verdicts import Verdict
from purview.engine.window import Window
from purview.markup.layout import Layout
from purview.memory.document import DocumentMemory
from purview.memory.repairs import Repairs
from purview.propose.view import View
from purview.text.letters import fold
from purview.text.positions import Edit, Span, Spans

Reason = Literal["ended", "pause", "moved"]

# After one of these a word is complete. After a full stop it may yet become a file name, unless the writer pauses.
_CLOSERS: dict[Reason, str] = {"ended": ',!?)]"”—–…', "pause": ',!?)]"”—–….:;'}
_CHUNK = re.compile(r"\S+")
# Words this far before the ones reported are heard too, so that those see them corrected.
_RUN_UP = 2
# And this many are read, for the parser and the patterns.
_REMEMBERED = 20
_MOST_AWAITED = 64
# A word event is answered in one go, so it judges no more words than this to either side.
_MOST_AT_ONCE = 500
_DEAREST_REPAIR = 13.0


def _back(text: str, offset: int, words: int) -> int:
    """Where the chunk begins that lies so many back from `offset`."""
    before = text[:offset].rsplit(None, words)
    return len(text[:offset]) - len(text[len(before[0]) : offset].lstrip()) if len(before) > words else 0


def _forward(text: str, offset: int, words: int) -> int:
    return max((match.end() for match in islice(_CHUNK.finditer(text, offset), words)), default=offset)


def _complete_part(text: str, at: int, reason: Reason) -> str:
    """The text without the word that is still being typed at `at`, and without what follows it."""
    if reason == "moved":
        return text
    if at == 0 or text[at - 1].isspace() or (text[at - 1] in _CLOSERS[reason] and not text[at : at + 1].isalnum()):
        return text[:at]
    return text[: _back(text, at, 1)]


class Session:
    def __init__(self, court: Court, memory: DocumentMemory) -> None:
        self.court = court
        self.memory = memory
        # Gives a second opinion if one is ready, and otherwise the name under which it has been asked for.
        self.ask: Callable[[View, bool], Opinion | Hashable] | None = None
        self._awaited: dict[Hashable, tuple[int, int, bool]] = {}
        self._reader = StretchReader(court.pack.syntaxes)
        self._typed = Spans()
        self._unjudged = Spans()
        self._repairs = Repairs(memory, self._is_repair)

    def keystroke(self, edit: Edit) -> None:
        was_typed = self._typed.holds(edit.at)
        self._repairs.follow(edit)
        self._awaited = {key: (edit.move(a), edit.move(b), marked) for key, (a, b, marked) in self._awaited.items()}
        self._typed.follow(edit)
        self._unjudged.follow(edit)
        self._unjudged.add(edit.at, edit.at + edit.inserted)
        if edit.by == "undo":
            # A correction now would break the chain of undos.
            self._typed.clear()
        elif edit.inserted and (edit.by == "typed" or (edit.by == "purview" and was_typed)):
            self._typed.add(edit.at, edit.at + edit.inserted)

    def word(self, stretch: Stretch, at: int, reason: Reason) -> list[Verdict]:
        """Verdicts on the words around `at`, where the writer is or was typing."""
        offset, lag = stretch.start, self.court.settings.lag
        text = _complete_part(stretch.text, at - offset, reason)
        self._repairs.look(text, offset)
        places = [p - offset for span in self._unjudged for p in span if 0 <= p - offset <= len(stretch.text)]
        low = _back(text, min([at - offset, len(text), *places]), lag + 1)
        high = _forward(text, max([at - offset, *places]), lag) if reason == "moved" else len(text)
        low = max(low, _back(text, min(at - offset, len(text)), _MOST_AT_ONCE))
        high = min(high, _forward(text, at - offset, _MOST_AT_ONCE)) if reason == "moved" else high

        layout = self.layout(stretch)

        def may_change(start: int, end: int) -> bool:
            typed = all(self._typed.holds(n) for n in range(start, end) if text[n - offset].isalpha())
            return typed and not layout.protects(start - offset, end - offset)

        verdicts = list(self._read(stretch, len(text), low, high, reason != "ended", may_change))
        for verdict in verdicts:
            if verdict.verdict != "accept":
                self._repairs.watch(verdict.start, verdict.end, verdict.text)
        self._unjudged.remove(offset - 1, offset + high + (reason == "moved"))
        held = [start for start, _, marked in self._awaited.values() if marked and start >= offset]
        self._typed.remove(0, min([offset + (len(text) if reason == "moved" else low), *held]))
        return verdicts

    def reopen(self, question: Hashable) -> Span | None:
        """Has the next word event judge again the word that this second opinion is about. Returns where it is."""
        if question not in self._awaited:
            return None
        start, end, _ = self._awaited[question]
        self._unjudged.add(start, end)
        return start, end

    def _appeal(self, offset: int, view: View, marked: bool) -> Opinion | None:
        token = view.word.token
        place = offset + token.start, offset + token.end
        answer = self.ask(view, marked) if self.ask else None
        self._awaited = {key: old for key, old in list(self._awaited.items())[-_MOST_AWAITED:] if old[:2] != place}
        if isinstance(answer, Opinion):
            return answer
        self._awaited[answer] = (*place, marked)
        return None

    def region(self, stretch: Stretch, low: int, high: int) -> Iterator[Verdict]:
        """Verdicts on existing text, none of them automatic."""
        low, high = low - stretch.start, high - stretch.start
        return self._read(stretch, len(stretch.text), low, high, True, lambda start, end: False)

    def layout(self, stretch: Stretch) -> Layout:
        return self._reader.read(stretch, self.court.settings.declared)

    def suggest(self, court: Court, stretch: Stretch, at: int, most: int) -> list[Verdict]:
        """What `court` would put for the word at `at`. Empty if that is code, or no word."""
        subwords = court.pack.syntaxes[stretch.syntax].subwords
        verdict = Window(court, self.memory).suggest(self.layout(stretch).prose, subwords, at - stretch.start, most)
        return [verdict.as_in(stretch.text).shifted(stretch.start)] if verdict else []

    def _read(
        self, stretch: Stretch, size: int, low: int, high: int, settled: bool, may_change: Callable[[int, int], bool]
    ) -> Iterator[Verdict]:
        """Reads `size` characters. `low` and `high` count from the stretch's start, `may_change` from the buffer's."""
        markup, prose = self.court.pack.syntaxes[stretch.syntax], self.layout(stretch).prose[:size]
        cut = _back(prose, low, _REMEMBERED * (2 if self.ask else 1))
        offset, written, prose = stretch.start + cut, stretch.text[cut:], prose[cut:]
        low, high = low - cut, high - cut
        run_up = _back(prose, low, _RUN_UP)
        # A word event has seen those words already, and knows whether any needs to be read as corrected.
        needed = settled or self._repairs.watches(offset + run_up, offset + low)
        heard = run_up if needed else low, _forward(prose, high, 1)
        window = Window(self.court, self.memory, None, partial(self._appeal, offset) if self.ask else None)
        for verdict in window.read(
            prose, markup.subwords, heard, settled, lambda a, b: may_change(a + offset, b + offset)
        ):
            if low <= verdict.end and verdict.start <= high:
                yield verdict.as_in(written).shifted(offset)

    def _is_repair(self, wrong: str, now: str) -> bool:
        tools, typed, meant = self.court.tools, fold(wrong), fold(now)
        parts = meant.split(" ")
        if meant.startswith(typed) or not all(tools.is_common(p) or self.memory.personal_spelling(p) for p in parts):
            return False
        if len(parts) > 1 or " " in typed:
            return typed.replace(" ", "") == meant.replace(" ", "")
        # Letters that begin some word may have been on their way to it.
        unfinished = tools.lexicon.graph.follow(typed) is not None and len(typed) < len(meant) - 1
        return (
            not unfinished and not tools.is_common(typed) and tools.channel.align(meant, typed).cost < _DEAREST_REPAIR
        )
