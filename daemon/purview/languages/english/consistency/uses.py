"""The uses of words in a whole text, and the choice between two forms of one word: the commoner wins."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from purview.markup.annotations import Hidden
from purview.markup.layout import masked
from purview.text.letters import APOSTROPHES, fold, in_style_of
from purview.text.positions import Span
from purview.text.tokens import HYPHENS
from purview.view.passage import Passage
from purview.view.verdicts import CONSISTENCY, Verdict

HYPHEN_CLASS = f"[{''.join(HYPHENS)}]"
_LETTERS = r"[^\W\d_](?:[^\W\d_]|[\u0300-\u036f])*+"
# A word with any hyphens in it, but no part of a path, an address or a call.
_WORD = re.compile(
    rf"""(?<![\w./\\@#$%:<\ufffd{APOSTROPHES}-]) {_LETTERS} (?:{HYPHEN_CLASS}{_LETTERS})*+
         (?![\w/\\@(=\ufffd] | [.:]\w | -(?!-) | [{APOSTROPHES}](?!s\b)\w)""",
    re.VERBOSE,
)
_IN_PARAGRAPH = r"(?:(?!\n\s*\n)[^\u2029]){1,600}?"
_QUOTATION = re.compile(
    rf"""(?<!\w)"(?=\S){_IN_PARAGRAPH}" | “{_IN_PARAGRAPH}” | (?<!\w)[‘'](?=\w){_IN_PARAGRAPH}[’'](?!\w)""", re.VERBOSE
)
# TeX's quotation marks are markup, and so are not in the prose.
_TEX_QUOTATION = re.compile(rf"``(?:[^`\n]|\n(?!\s*\n)){{1,600}}?''|\\enquote\{{{_IN_PARAGRAPH}\}}")
_TIMES = {1: "once", 2: "twice"}


class Use(NamedTuple):
    """One place where a text has a word or a compound."""

    start: int
    end: int
    text: str
    # What it is counted as, such as "data set" for "Data sets".
    form: str


class Rarer(NamedTuple):
    """A use of a form that the text has less often than another, and the first use of that other."""

    use: Use
    model: Use
    times: int
    times_of_model: int

    def finding(self, respelt: str) -> Verdict:
        """Returns the finding that offers this in place of the use."""
        use, model = self.use, self.model
        message = f'The text has "{model.form}" {_times(self.times_of_model)} and "{use.form}" {_times(self.times)}'
        # Laplace's rule of succession: how likely the writer's next use is to have the other form.
        probability = (self.times_of_model + 1) / (self.times_of_model + self.times + 2)
        suggestions = (in_style_of(use.text, respelt),)
        return Verdict(use.start, use.end, use.text, "correct", suggestions, probability, False, CONSISTENCY, message)


def _times(number: int) -> str:
    return _TIMES.get(number, f"{number} times")


def own_prose(passage: Passage, elsewhere: Iterable[Span]) -> str:
    """Returns the prose, with quotations, protected text and the spans `elsewhere` masked as code is."""
    layout = passage.layout
    quotations = [*_QUOTATION.finditer(layout.prose), *_TEX_QUOTATION.finditer(passage.written)]
    spans = [*layout.protected, *elsewhere, *(quotation.span() for quotation in quotations)]
    return masked(layout.prose, [(start, end, Hidden.CODE) for start, end in spans])


def words_in(prose: str) -> list[Use]:
    return [Use(*word.span(), word[0], fold(word[0])) for word in _WORD.finditer(prose)]


def rarer_among(uses: Sequence[Use]) -> Iterator[Rarer]:
    """Yields each use that lacks the commonest form. In a tie, the form that is listed first wins."""
    counts = Counter(use.form for use in uses)
    if len(counts) > 1:
        model = max(uses, key=lambda use: counts[use.form])
        others = (use for use in uses if use.form != model.form)
        yield from (Rarer(use, model, counts[use.form], counts[model.form]) for use in others)
