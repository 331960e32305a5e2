"""The parse of the purview's sentence, and how much likelier a change to the text would make it.

A column is the parser's state after a word. Nothing before the sentence is read. The columns of the last sentence are
kept, so a look at a word costs only the parsing of those words that are new.
"""

import threading
from collections.abc import Sequence
from math import log
from typing import NamedTuple

from purview.languages.english.grammar.parser import Column, Parser
from purview.languages.english.grammar.terminals import Terminals
from purview.languages.english.models import TagModel
from purview.lexicon.tuning import tuned
from purview.lexicon.words import Lexicon
from purview.text.tokens import SENTENCE
from purview.view import View, Word

_TUNED = tuned("sentence_parse")
_THAN, _COMPARATIVE, _INFINITIVE = "Than", "Comparative", "VP[base]"
_VERBS = ("Main[s]", "Main[base]")
_NATS_IN_A_ZIPF = log(10)


class ParseChange(NamedTuple):
    """What a change does to the parse. Costs and gains are in nats."""

    # How much likelier the sentence becomes: in all, and by the end of the changed words.
    gain: float
    gain_at_word: float
    # The cost of the changed words and those after them, as written and as changed. Good English has less than zero.
    old_cost: float
    new_cost: float
    # Whether they all still continue the segment.
    is_unbroken: bool


class SentenceParse(threading.local):
    """Parses the sentence in view, and variants of it.

    Each thread has its own sentence, since the rescorer works beside the thread that answers typing.
    """

    def __init__(self, parser: Parser, lexicon: Lexicon, tags: TagModel) -> None:
        self._parser, self._lexicon = parser, lexicon
        self._terminals = Terminals(tags.ranked)
        self._words: list[Word] = []
        self._readings: list[tuple[str, ...]] = []
        # One more than the words: the first is the column before them all.
        self._columns: list[Column] = []
        # The words and the earlier words of the last view that was asked about, and its columns.
        self._latest: tuple[Sequence[Word], Sequence[Word], list[Column]] = (), (), []

    def columns(self, view: View) -> list[Column]:
        """Returns the column before each of the sentence's words, and then the last one."""
        words, earlier, columns = self._latest
        if view.words is words and view.earlier is earlier:
            return columns
        columns = self._parse([*view.earlier, *view.words])
        self._latest = view.words, view.earlier, columns
        return columns

    def _parse(self, words: list[Word]) -> list[Column]:
        """Returns the columns for these words. Those that the last sentence also began with are not parsed again."""
        known = min(len(words), len(self._words))
        if known and words[0] != self._words[0]:
            known = 0
        while known and words[:known] != self._words[:known]:
            known -= 1
        if known == len(words):
            return self._columns[: known + 1]
        is_sentence = words[0].key == SENTENCE
        first_word = 1 if is_sentence else 0
        if known <= first_word:
            known, self._columns = 0, [self._parser.start(is_sentence)]
        del self._columns[known + 1 :], self._readings[known:]
        column, step = self._columns[-1], self._parser.step
        for index in range(known, len(words)):
            reading = self._terminals_of(words, index, first_word)
            for terminal in reading:
                column = step(column, terminal)
            self._readings.append(reading)
            self._columns.append(column)
        self._words = words
        return self._columns

    def _terminals_of(self, words: list[Word], index: int, first_word: int) -> tuple[str, ...]:
        """Returns what the parser is given for a word. `first_word` is 1 if `words` opens with a sentence boundary."""
        word = words[index]
        if index < first_word:
            return ()
        if word.reading != (word.key,):
            return word.reading
        if index == 0:
            return self._terminals.of(word.token, "", "", is_first=True)
        is_first = index == first_word or word.quoted
        return self._terminals.of(word.token, word.gap, words[index - 1].key, is_first=is_first)

    def cost_from_focus(self, view: View) -> float:
        """Returns the highest cost of any run of words from the focus. A clash shows at the word, or soon after."""
        columns, focus = self.columns(view), len(view.earlier) + view.focus
        return max([column.cost for column in columns[focus + 1 :]]) - columns[focus].cost

    def compare(self, view: View, start: int, end: int, meant: Sequence[str]) -> ParseChange:
        """Returns the effect of putting the keys `meant` in place of the view's words from `start` to `end`."""
        columns, step = self.columns(view), self._parser.step
        first, last = len(view.earlier) + start, len(view.earlier) + end
        column = before = columns[first]
        for word in meant:
            column = step(column, word)
        written, lexical_gain = view.keys(start, end), 0.0
        if len(written) == len(meant) == 1:
            lexical_gain = self._word_cost(written[0], first) - self._word_cost(meant[0], first)
        gain_at_word = columns[last].cost - column.cost + lexical_gain
        for reading in self._readings[last : len(columns) - 1]:
            for terminal in reading:
                column = step(column, terminal)
        old_cost, new_cost = columns[-1].cost - before.cost, column.cost - before.cost
        gain = old_cost - new_cost + lexical_gain
        return ParseChange(gain, gain_at_word, old_cost, new_cost, is_unbroken=column.breaks == before.breaks)

    def expects_finite(self, view: View, meant: str) -> bool:
        """Whether a verb put at the focus would have a subject to agree with, and not follow "to" or an auxiliary."""
        before = self.columns(view)[len(view.earlier) + view.focus]
        return bool(self._parser.share_expecting(before, meant, _INFINITIVE) < _TUNED.likely)

    def reads_as_verb(self, view: View, meant: str) -> bool:
        """Whether a word put at the focus would likelier be a verb than a noun."""
        before = self.columns(view)[len(view.earlier) + view.focus]
        return bool(sum(self._parser.share_expecting(before, meant, name) for name in _VERBS) >= _TUNED.likely)

    def may_fit(self, view: View, index: int, meant: str) -> bool:
        """Whether `meant` parses nearly as well as the word at `index`. If not, later words will not save it."""
        columns, place = self.columns(view), len(view.earlier) + index
        return bool(self._parser.step(columns[place], meant).cost - columns[place + 1].cost < _TUNED.most_extra_cost)

    def _word_cost(self, word: str, place: int) -> float:
        """Returns the cost that the columns leave out: the word's rarity, and that of "than" with no comparative."""
        cost = -_TUNED.frequency_weight * _NATS_IN_A_ZIPF * self._lexicon.usage(word).zipf
        categories = self._parser.categories
        earlier = (terminal for reading in self._readings[:place] for terminal in reading)
        if _THAN in categories(word) and not any(_COMPARATIVE in categories(terminal) for terminal in earlier):
            cost += _TUNED.uncompared_cost
        return float(cost)
