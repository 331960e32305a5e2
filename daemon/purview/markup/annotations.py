"""The interface of a scanner, and the `Annotations` in which it records the spans that are not plain prose."""

import re
from collections.abc import Callable
from enum import Enum
from typing import Any, NamedTuple, Protocol

from purview.text.positions import Span, shifted

_LINE_END = re.compile(r"\n")
_BLANK_LINE = re.compile(r"\n[ \t]*\n")


class Hidden(Enum):
    """The ways in which hidden text can take part in the sentence around it."""

    CODE = "counts as one unknown word"
    MARK = "is passed over"
    SPACE = "is a space between words"
    BLOCK = "is passed over, and ends the sentence"


# Start, end and kind. A plain tuple, since a scan makes one for nearly every token.
HiddenSpan = tuple[int, int, Hidden]


class LanguageSpan(NamedTuple):
    """Text whose language the markup declares."""

    start: int
    end: int
    # In a layout it is a BCP 47 code, such as "de-CH". A scanner records it as it is written.
    code: str


class Declared(NamedTuple):
    """The names that the user's settings say hold prose or code. They overrule the syntax's own table."""

    prose_macros: tuple[str, ...] = ()
    code_macros: tuple[str, ...] = ()
    prose_environments: tuple[str, ...] = ()
    code_environments: tuple[str, ...] = ()
    prose_directives: tuple[str, ...] = ()
    code_directives: tuple[str, ...] = ()
    # The languages beside English that are checked, such as "de". Text that is declared to be in any other is hidden.
    languages: tuple[str, ...] = ()


class Annotations:
    """A text, and the spans that a scanner has found in it. Whatever no span covers is prose.

    The text's lines end in a line feed alone. The spans may overlap, and may be in any order.
    """

    def __init__(self, text: str, at_start: bool = True, code: tuple[Span, ...] = (), strings: tuple[Span, ...] = ()):
        self.text = text
        # The text before an editor's opaque spans were masked in it.
        self.written = text
        # Whether the document begins here. If not, the text begins where the scanner once called `restart`.
        self.at_start = at_start
        # What an editor has said is code, and strings.
        self.given_code, self.given_strings = code, strings
        self.hidden: list[HiddenSpan] = []
        self.protected: list[Span] = []
        self.quotations: list[Span] = []
        self.italics: list[Span] = []
        self.languages: list[LanguageSpan] = []
        # Where each stands, and the language as it is written.
        self.language_switches: list[tuple[int, str]] = []
        self.document_languages: list[tuple[int, str]] = []
        self.comments: list[Span] = []
        self.left_open: list[Span] = []
        self.restart_points: list[int] = []
        self.opens_with_subject = False
        self._searches: dict[re.Pattern[str], tuple[int, re.Match[str] | None]] = {}

    def hide(self, start: int, end: int, kind: Hidden) -> None:
        """Hides a span whose kind is computed. Each kind also has a method of its own."""
        self.hidden.append((start, end, kind))

    def code(self, start: int, end: int) -> None:
        """Hides inline code or mathematics, a key or an address. It stands in the sentence as one unknown word."""
        self.hidden.append((start, end, Hidden.CODE))

    def mark(self, start: int, end: int) -> None:
        """Hides markup that the sentence runs through, like the stars around a word.

        Within a word, it makes that word unknown.
        """
        self.hidden.append((start, end, Hidden.MARK))

    def space(self, start: int, end: int) -> None:
        """Hides markup that separates two words of a sentence, like TeX's tie."""
        self.hidden.append((start, end, Hidden.SPACE))

    def block(self, start: int, end: int) -> None:
        """Hides markup that ends the sentence: a code block, a bullet, a cell's border, the line end after a title."""
        self.hidden.append((start, end, Hidden.BLOCK))

    def protect(self, start: int, end: int) -> None:
        """Protects words that something depends on, or that may not be prose."""
        self.protected.append((start, end))

    def quotation(self, start: int, end: int) -> None:
        """Records someone else's words. They are protected, and have no restart point after `start`."""
        self.quotations.append((start, end))

    def italic(self, start: int, end: int) -> None:
        """Records italics or emphasis, but not bold. They count only to the end of the paragraph in which they begin.

        Those that are not closed should be recorded too, as the writer may be typing in them.
        """
        self.italics.append((start, end))

    def language(self, start: int, end: int, written: str) -> None:
        """Records the language of a span, by its name or code. Unless that is English, the span is not checked."""
        self.languages.append(LanguageSpan(start, end, written))

    def switch_language(self, start: int, written: str) -> None:
        """Records the language from here to the next switch. Restart points carry it, as they cannot a span's."""
        self.language_switches.append((start, written))

    def document_language(self, end: int, written: str) -> None:
        """Records a declaration, ending at `end`, that also holds for the text above it, such as the title.

        The last one counts, of those that name a language which languages.toml has.
        """
        self.document_languages.append((end, written))

    def comment(self, start: int, end: int) -> None:
        """Records a comment, which may switch checking off or on. This does not hide it."""
        self.comments.append((start, end))

    def unclosed(self, start: int, limit: int) -> None:
        """Records that the opener of code at `start` has no closer before `limit`, where the closer would have to be.

        The scanner goes on as if the opener were text. What follows is protected, as the closer may yet be typed. If
        `limit` is the end of a text that is only part of its document, the closer may lie beyond, and it is hidden.
        """
        self.left_open.append((start, limit))

    def restart(self, line_start: int) -> None:
        """Records a restart point: a scan that began at this line would read all that follows as this one does."""
        self.restart_points.append(line_start)

    def include(self, body: "Annotations", offset: int) -> None:
        """Adds the spans that were found in `body`, whose text is this one's from `offset` on."""
        self.hidden += [(start + offset, end + offset, kind) for start, end, kind in body.hidden]
        self.protected += shifted(body.protected, offset)
        self.quotations += shifted(body.quotations, offset)
        self.italics += shifted(body.italics, offset)
        self.languages += [LanguageSpan(start + offset, end + offset, code) for start, end, code in body.languages]
        self.language_switches += [(start + offset, written) for start, written in body.language_switches]
        self.document_languages += [(end + offset, written) for end, written in body.document_languages]
        self.comments += shifted(body.comments, offset)
        self.left_open += shifted(body.left_open, offset)
        # The body's first line may be a header, and would not be read as one after a restart.
        self.restart_points += [start + offset for start in body.restart_points if start]

    def find(self, pattern: re.Pattern[str], start: int, limit: int | None = None) -> re.Match[str] | None:
        """Returns the next match, if it ends by `limit`.

        The last search for each pattern is cached, so many openers that seek one distant closer cost a single search.
        """
        searched_from, match = self._searches.get(pattern, (len(self.text) + 1, None))
        if start < searched_from or (match and match.start() < start):
            match = pattern.search(self.text, start)
            self._searches[pattern] = start, match
        return match if match and (limit is None or match.end() <= limit) else None

    def next_start(self, pattern: re.Pattern[str], start: int) -> int:
        """Returns where the next match begins, or the end of the text if there is none."""
        match = self.find(pattern, start)
        return match.start() if match else len(self.text)

    def line_end(self, start: int) -> int:
        return self.next_start(_LINE_END, start)

    def paragraph_end(self, start: int) -> int:
        return self.next_start(_BLANK_LINE, start)


# Gives the table in lexicon/rules/markup/ that has this name.
Tables = Callable[[str], dict[str, Any]]


class Scanner(Protocol):
    """Finds the markup of one syntax. Each syntax has a class of this name, and an instance serves many texts."""

    def __init__(self, tables: Tables, declared: Declared) -> None: ...

    def scan(self, annotations: Annotations) -> None: ...
