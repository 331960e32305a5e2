"""Works out the language of each part of a text, from what its markup declares.

A text begins in the language of its document. A switch changes that from where it stands, and a span only for its own
length. Of two spans, the inner one counts. Scanners record a language as it is written, and here it becomes a code.
"""

import re
from collections.abc import Container, Iterable, Iterator, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

from purview.markup.annotations import Annotations, LanguageSpan
from purview.markup.layout import language_at
from purview.text.positions import Span

# BCP 47's codes for a language that cannot be told, as when a macro names it, and for one that has no code.
UNDETERMINED, _UNCODED = "und", "mis"
# A locale has this form too, and may end in its encoding.
_TAG = re.compile(r"([A-Za-z]{2,3})((?:[-_][A-Za-z0-9]{1,8}){0,5})(?:[.@][\w@-]*)?")
_NAME = re.compile(r"[^\W\d_][\w -]*")


def is_english(code: str) -> bool:
    return code.partition("-")[0] in ("en", "eng")


def is_foreign(code: str, added: Container[str] = ()) -> bool:
    """Whether this language is known to be neither English nor `added`. The code is empty if none is declared."""
    return code not in ("", UNDETERMINED) and not is_english(code) and code.partition("-")[0] not in added


class LanguageNames:
    """Turns the names of languages into BCP 47 codes, by languages.toml."""

    def __init__(self, table: dict[str, Any]) -> None:
        self.codes: dict[str, str] = {name: code for code, names in table["names"].items() for name in names.split()}
        self._by_folded_name = {name.lower(): code for name, code in self.codes.items()}
        self._known = {*table["names"], *table["other-codes"].split()}

    def code(self, written: str) -> str:
        written = written.strip()
        if code := self._by_folded_name.get(written.lower()):
            return code
        if tag := _TAG.fullmatch(written):
            subtags = re.split("[-_]", tag[2])[1:]
            return "-".join([tag[1].lower(), *(part.upper() if len(part) == 2 else part for part in subtags)])
        if not _NAME.fullmatch(written):
            return UNDETERMINED
        # As babel's "german-austria" and "british-english" are.
        named = (self._by_folded_name.get(word) for word in re.split("[ -]", written.lower()))
        return next(filter(None, named), _UNCODED)

    def is_known(self, code: str) -> bool:
        return code.partition("-")[0] in self._known


class Languages(NamedTuple):
    """The declared languages of one text."""

    # Sorted and disjoint.
    spans: list[LanguageSpan]
    # Where a scan could not begin, even if it were told the language there.
    unbroken: list[Span]


def declared_languages(annotations: Annotations, names: LanguageNames, inherited: str) -> Languages:
    """Returns the languages of a text that begins in the `inherited` one, unless it declares its document's."""
    size, unbroken = len(annotations.text), []
    declared = [(offset, names.code(written)) for offset, written in annotations.document_languages]
    if known := [(offset, code) for offset, code in declared if names.is_known(code)]:
        offset, inherited = known[-1]
        if is_foreign(inherited):
            # A restart point above the declaration would keep its language when that is edited.
            unbroken.append((0, offset))
    switches = [(0, inherited), *((at, names.code(written)) for at, written in sorted(annotations.language_switches))]
    running = [LanguageSpan(start, end, code) for (start, code), (end, _) in pairwise([*switches, (size, "")])]

    spans = [LanguageSpan(start, end, names.code(written)) for start, end, written in annotations.languages]
    for start, end, code in spans:
        around = language_at(running, start)
        if code != around and not (is_english(code) and is_english(around or code)):
            unbroken.append((start - 1, end))
    ordered = sorted([*running, *sorted(spans, key=lambda span: -span.end)], key=lambda span: span.start)
    return Languages(coalesced(_innermost(ordered, size)), unbroken)


def _innermost(spans: Sequence[LanguageSpan], size: int) -> Iterator[LanguageSpan]:
    """Cuts spans, in the order of their starts, into disjoint ones. Each has the language of the last to have begun."""
    begun: list[LanguageSpan] = []
    position = 0
    for span in [*spans, LanguageSpan(size, size, "")]:
        while begun and position < span.start:
            end = min(begun[-1].end, span.start)
            if position < end:
                yield LanguageSpan(position, end, begun[-1].code)
                position = end
            else:
                begun.pop()
        position = span.start
        begun.append(span)


def coalesced(spans: Iterable[LanguageSpan]) -> list[LanguageSpan]:
    """Returns sorted spans with neighbours of one language joined, and without those that have no length or code."""
    joined: list[LanguageSpan] = []
    for start, end, code in spans:
        if joined and (joined[-1].end, joined[-1].code) == (start, code):
            start = joined.pop().start
        if code and start < end:
            joined.append(LanguageSpan(start, end, code))
    return joined
