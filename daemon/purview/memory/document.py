"""What is remembered while one document is checked, together with the writer's stored words and habits."""

import re
from collections.abc import Callable, Container, Mapping
from math import log

from purview.errors import PurviewError
from purview.lexicon.graph import LetterGraph
from purview.lexicon.tuning import tuned
from purview.memory.bounded import put_newest
from purview.memory.habits import Habits
from purview.memory.personal import PersonalWords
from purview.memory.unchecked import UncheckedSentences

_MOST_WORDS = 1500
_MOST_PLACES = 5
_MOST_ERRORS = 200
_SLIP_RATE = tuned("slip_rate")
_WORD = re.compile(r"[^\s,-]+")


class DocumentMemory:
    """One document's word lists, uses of words, errors and rejected corrections. All words given to it are folded."""

    def __init__(
        self,
        personal: PersonalWords | None = None,
        habits: Habits | None = None,
        warn: Callable[[str], None] = lambda message: None,
    ) -> None:
        """`warn` is told when a habit cannot be stored."""
        self._warn = warn
        self.personal = personal or PersonalWords()
        # The words of the document's folder, and its own.
        self.local: list[PersonalWords] = []
        self.stored_habits = habits or Habits()
        self.apostrophe = "'"
        # The dialect that the document's own spellings show, if none is set.
        self.dialect = ""
        self.unchecked = UncheckedSentences()
        # A place is known by the word before it, so reading the same text twice counts nothing twice.
        self._places: dict[str, tuple[int, ...]] = {}
        self._errors: dict[str, str] = {}
        # With no slip so far, the first line is judged just as the tenth paragraph is.
        self._slips, self._words = 0.0, _SLIP_RATE.prior_words
        # The logarithm of how much more frequent than usual slips have lately been.
        self.log_slip_rate = log(_SLIP_RATE.lowest / _SLIP_RATE.usual)
        # What was rejected in this document, and whether that could be stored as a habit.
        self._left_alone: dict[str, bool] = {}
        # The rejections of which the writer has yet to be told.
        self._unreported: list[tuple[str, str]] = []

    def personal_spelling(self, word: str) -> str | None:
        """Returns how the writer spells `word`, if it is a personal word or its plural or possessive."""
        for words in self.local:
            if spelling := words.spelling(word):
                return spelling
        return self.personal.spelling(word)

    def personal_graphs(self) -> list[LetterGraph]:
        return [words.graph for words in (self.personal, *self.local) if words.words]

    def uses(self, word: str, after: str) -> int:
        """Returns in how many places the document has used `word`, other than after this word."""
        places = self._places.get(word, ())
        return len(places) - 1 if hash(after) in places else len(places)

    def habits(self, wrong: str) -> Mapping[str, int]:
        """Returns what the writer has meant by `wrong` before, and how often."""
        return {
            habit.meant: habit.times for habit in self.stored_habits.of(wrong) if habit.times and not habit.rejected
        }

    def last_correction(self, wrong: str) -> str | None:
        """Returns what `wrong` was last corrected to in this document."""
        return self._errors.get(wrong)

    def count_word(self, is_slip: bool) -> None:
        """Counts a word towards the slip rate, in which earlier words count for less and less."""
        self._words = self._words * _SLIP_RATE.fading + 1
        self._slips *= _SLIP_RATE.fading
        if is_slip:
            self._slips += 1
        if self._slips:
            rate = max(_SLIP_RATE.lowest, min(self._slips / self._words, _SLIP_RATE.highest))
            self.log_slip_rate = log(rate / _SLIP_RATE.usual)

    def was_rejected(self, wrong: str) -> bool:
        """Whether the writer has rejected a correction of this, and not chosen it since."""
        return any(habit.rejected for habit in self.stored_habits.of(wrong))

    def is_left_alone(self, text: str) -> bool:
        """Whether a correction of this was rejected in this document, and that habit has not been forgotten."""
        if text not in self._left_alone:
            return False
        was_stored = self._left_alone[text]
        return self.was_rejected(text) or not was_stored

    def note_use(self, word: str, after: str) -> None:
        places = self._places.get(word, ())
        if len(places) < _MOST_PLACES and hash(after) not in places:
            put_newest(self._places, word, (*places, hash(after)), _MOST_WORDS)

    def note_error(self, wrong: str, meant: str) -> None:
        self._places.pop(wrong, None)
        put_newest(self._errors, wrong, meant, _MOST_ERRORS)

    def forget_errors(self, but: Container[str]) -> None:
        """Forgets the errors, `but` for these. In text that is read again, a slip would be evidence for itself."""
        self._errors = {wrong: meant for wrong, meant in self._errors.items() if wrong in but}

    def learn(self, wrong: str, meant: str) -> None:
        """Records that the writer meant this by `wrong`, both in the document and as a habit."""
        if len(words := _WORD.findall(wrong)) > 1 and words == _WORD.findall(meant):
            # Whether two words have a comma or a hyphen between depends on their sentence.
            return
        self.note_error(wrong, meant)
        self._left_alone.pop(wrong, None)
        self._store(self.stored_habits.learn, wrong, meant)

    def note_take_back(self, wrong: str, meant: str) -> None:
        """Counts that the writer has taken a correction back. The second time, in any document, it is rejected."""
        self._errors.pop(wrong, None)
        if self.stored_habits.count_take_back(wrong, meant):
            self.reject(wrong, meant)

    def retract_take_back(self, wrong: str, meant: str) -> None:
        """Reverses `note_take_back`, for an undo that turns out to have been aimed at something else."""
        if self.stored_habits.discount_take_back(wrong, meant):
            self.retract_rejection(wrong, meant)

    def reject(self, wrong: str, meant: str) -> None:
        """Records that this correction is never to be made unasked."""
        self._errors.pop(wrong, None)
        self._store(self.stored_habits.reject, wrong, meant)
        put_newest(self._left_alone, wrong, self.stored_habits.is_rejected(wrong, meant), _MOST_ERRORS)
        self._unreported.append((wrong, meant))

    def take_rejections(self) -> list[tuple[str, str]]:
        """Returns the corrections that have been rejected since the last call, of which the writer should be told."""
        unreported, self._unreported = self._unreported, []
        return [(wrong, meant) for wrong, meant in unreported if self.is_left_alone(wrong)]

    def retract_rejection(self, wrong: str, meant: str) -> None:
        self._left_alone.pop(wrong, None)
        self._store(self.stored_habits.retract_rejection, wrong, meant)

    def _store(self, change: Callable[[str, str], None], wrong: str, meant: str) -> None:
        try:
            change(wrong, meant)
        except PurviewError as error:
            self._warn(str(error))
