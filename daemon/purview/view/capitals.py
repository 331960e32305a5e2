"""What the text before a word shows of capitals: whether a sentence begins there, and how this writer begins them."""

import re
from typing import NamedTuple

from purview.lexicon.tuning import tuned
from purview.pack import Pack
from purview.text.letters import Case
from purview.text.tokens import Kind
from purview.view.purview import View
from purview.view.word import Word

_TUNED = tuned("capitals")
# Only white space parts two sentences of running text. An indented line may be an item of a list.
_BETWEEN_SENTENCES = re.compile(r" {1,2}|(?:[ \t]*\r?\n)+")
_BULLET = re.compile(r"\n\s*[-*+•]\s")
_STOPS = (".", "!", "?")


class SentenceStarts(NamedTuple):
    """How many of the latest sentences and list items begin with a capital, and how many without."""

    with_capital: int
    in_lower_case: int
    latest_has_capital: bool

    @property
    def show_capitals(self) -> bool:
        """Whether the writer uses capitals here."""
        return self.latest_has_capital and self.with_capital >= self.in_lower_case

    @property
    def show_lower_case(self) -> bool:
        """Whether the writer has done without them, more than once."""
        return self.in_lower_case > 1 and not self.with_capital


class SentenceEnd(NamedTuple):
    """The last word of a sentence, and the mark that ends it."""

    last_word: Word
    stop: Word


def sentence_starts_before(pack: Pack, view: View) -> SentenceStarts:
    """Counts how the sentences and list items shortly before the focus begin."""
    text, end = view.surroundings.prose, view.word.token.start
    start = max(0, end - _TUNED.style_reach)
    nearby = text[start:end]
    has_capital = []
    is_first, position = start == 0, 0
    for token in pack.tokenizer.tokens(nearby):
        if token.kind is Kind.STOP:
            is_first = True
        elif token.kind is not Kind.PAUSE:
            is_item = _BULLET.search(nearby, position, token.start)
            if (is_first or is_item) and token.kind is Kind.WORD:
                has_capital.append(not token.text.islower())
            is_first, position = False, token.end
    latest_has_capital = bool(has_capital) and has_capital[-1]
    return SentenceStarts(has_capital.count(True), has_capital.count(False), latest_has_capital)


def sentence_end_before(view: View) -> SentenceEnd | None:
    """Returns the end of the sentence before, if the focus is in lower case and follows it directly."""
    if view.word.case is not Case.LOWER or view.in_sentence(-1) or len(view.previous) < 3:
        return None
    before_last, last, stop = view.previous[-3:]
    gap = view.surroundings.prose[stop.token.end : view.word.token.start]
    # A number with a full stop, at the start of a line, is that of an item in a list.
    is_label = last.token.kind is Kind.NUMBER and ("\n" in last.gap or before_last.token.kind is Kind.STOP)
    if stop.token.text not in _STOPS or stop.gap or is_label or not _BETWEEN_SENTENCES.fullmatch(gap):
        return None
    return SentenceEnd(last, stop)
