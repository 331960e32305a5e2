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


class Openings(NamedTuple):
    """How the latest sentences and items of lists begin."""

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


def openings_before(pack: Pack, view: View) -> Openings:
    text, end = view.surroundings.prose, view.word.token.start
    start = max(0, end - _TUNED.style_reach)
    nearby, has_capital = text[start:end], []
    is_opening, position = start == 0, 0
    for token in pack.tokenizer.tokens(nearby):
        if token.kind is Kind.STOP:
            is_opening = True
        elif token.kind is not Kind.PAUSE:
            is_item = _BULLET.search(nearby, position, token.start)
            if (is_opening or is_item) and token.kind is Kind.WORD:
                has_capital.append(not token.text.islower())
            is_opening, position = False, token.end
    return Openings(sum(has_capital), has_capital.count(False), any(has_capital[-1:]))


def sentence_end_before(view: View) -> tuple[Word, Word] | None:
    """The last word and the stop of the sentence before, if the focus is in lower case and follows them directly."""
    if view.word.case is not Case.LOWER or view.in_sentence(-1) or len(view.previous) < 3:
        return None
    before_last, last, stop = view.previous[-3:]
    gap = view.surroundings.prose[stop.token.end : view.word.token.start]
    # A number with a full stop, at the start of a line, is that of an item in a list.
    is_label = last.token.kind is Kind.NUMBER and ("\n" in last.gap or before_last.token.kind is Kind.STOP)
    if stop.token.text not in _STOPS or stop.gap or is_label or not _BETWEEN_SENTENCES.fullmatch(gap):
        return None
    return last, stop
