"""Reads the arguments of a LaTeX macro or environment, by its signature.

One that holds code is hidden at once, up to its closer. One that holds text goes on a stack with what is left of the
signature, and the scanner reads on inside it. When the scanner meets its closer, the remaining arguments are read.
"""

import re
from typing import NamedTuple

from purview.markup.annotations import Annotations, Hidden
from purview.markup.latex.closers import Closers
from purview.markup.latex.scopes import Scopes
from purview.markup.latex.table import ArgumentKind, Signature
from purview.text.positions import Span

# TeX looks for an argument past spaces, comments and one line end.
_GAP = re.compile(r"[ \t]*+(?:\n[ \t]*+)?+(?:%.*+\n[ \t]*+){0,20}+")
_COMMENT = re.compile(r"(?<!\\)%.*")
_ONE_MACRO = re.compile(r"=?[ \t]*+\\(?:[A-Za-z@]++|.)")
_FILE = re.compile(r"[\w./-]++")
_PARAMETERS = re.compile(r"[^{}\n]{0,200}+")
_PARENTHESES = re.compile(r"\([^()\n]*+\)")
# A single token, or the start of a list of settings.
_KEY_LIKE = re.compile(r"[{\[](?:[^][\s{}]*+[]}]|\s*+(?:[\w-]++,\s*+)*+[\w/.-]++(?: [\w-]++)?[ \t]*+=)")
_TEXT = (ArgumentKind.PROSE, ArgumentKind.TITLE, ArgumentKind.NAME, ArgumentKind.UNKNOWN)
_NO_MORE = Signature(Hidden.MARK, ())


class Group(NamedTuple):
    """An open brace or bracket that the scanner is reading within."""

    start: int
    # "{" or "[".
    opener: str
    # None for a group that is no argument.
    kind: ArgumentKind | None
    # The arguments that follow it.
    rest: Signature
    # Whether a scan that knew nothing of this group, nor of those around it, would read on in the same way.
    is_restartable: bool


class Arguments:
    """Reads arguments, and keeps the stack of open groups. A method that reads returns where the scan goes on."""

    def __init__(self, annotations: Annotations, closers: Closers) -> None:
        self._annotations, self._text, self._closers = annotations, annotations.text, closers
        self.open: list[Group] = []
        self.scopes = Scopes(annotations)
        # The outermost arguments that were known to be text.
        self.texts: list[Span] = []
        # The language that one of the arguments named, in the last call of `read`.
        self.language: str | None = None

    @property
    def is_restartable(self) -> bool:
        """Whether the open groups allow a restart point here."""
        return not self.open or self.open[-1].is_restartable

    def read(self, position: int, signature: Signature) -> int:
        """Reads arguments from `position` until one holds text, or there are no more."""
        index, self.language = 0, None
        while index < len(signature.arguments):
            opener, kind = signature.arguments[index]
            start = self._after_gap(position)
            kind = self._kind_at(start, kind)
            if kind in _TEXT and self._text.startswith(opener, start):
                return self._open_text(position, start, kind, signature.after(index))
            end = self._code_end(start, opener, kind)
            if end is None:
                return position
            if end > start:
                self._hide(position, start, end, signature.role)
                position = end
            if end > start and kind is ArgumentKind.LANGUAGE:
                self.language = self._text[start + 1 : end - 1]
            index = 0 if signature.repeats and end > start else index + 1
        return position

    def open_group(self, start: int) -> None:
        self._annotations.mark(start, start + 1)
        self.open.append(Group(start, "{", None, _NO_MORE, self.is_restartable))

    def close(self, start: int) -> int:
        """Closes the innermost group with the brace or bracket here."""
        group = self.open.pop()
        self._annotations.hide(start, start + 1, self._brace_role(start + 1, group.kind, group.rest))
        self._record(group, start)
        return self.read(start + 1, group.rest)

    def abandon(self, depth: int, end: int) -> None:
        """Closes the groups that are open beyond this depth, as if they ended at `end`."""
        while len(self.open) > depth:
            self._record(self.open.pop(), end)

    def abandon_options(self, end: int) -> None:
        """Closes the innermost brackets. An option whose closer was in a formula ends with its group or paragraph."""
        while self.open and self.open[-1].opener == "[":
            self._record(self.open.pop(), end)

    def _record(self, group: Group, end: int) -> None:
        """Protects a finished group, or adds it to `texts`, as its kind demands."""
        self.scopes.end_group(end, len(self.open))
        if group.kind in (ArgumentKind.NAME, ArgumentKind.UNKNOWN):
            self._annotations.protect(group.start, end)
        if not self.open and group.kind in (ArgumentKind.PROSE, ArgumentKind.TITLE, ArgumentKind.NAME):
            self.texts.append((group.start + 1, end))

    def _after_gap(self, position: int) -> int:
        gap = _GAP.match(self._text, position)
        return gap.end() if gap else position

    def _kind_at(self, start: int, kind: ArgumentKind) -> ArgumentKind:
        if kind is ArgumentKind.UNKNOWN and _KEY_LIKE.match(self._text, start):
            return ArgumentKind.CODE
        return kind

    def _open_text(self, position: int, start: int, kind: ArgumentKind, rest: Signature) -> int:
        opener = self._text[start]
        if opener == "[" and self._code_end(start, opener, ArgumentKind.KEY) is None:
            return position
        is_unknown_macro = kind is ArgumentKind.UNKNOWN and rest.role is Hidden.CODE
        role = Hidden.SPACE if is_unknown_macro else self._brace_role(position, kind, rest)
        self._hide(position, start, start + 1, role)
        is_restartable = self.is_restartable and kind is ArgumentKind.PROSE and opener == "{" and not rest.arguments
        self.open.append(Group(start, opener, kind, rest, is_restartable))
        return start + 1

    def _brace_role(self, after: int, kind: ArgumentKind | None, rest: Signature) -> Hidden:
        """Returns how the brace of an argument stands in the sentence."""
        if kind is ArgumentKind.TITLE or rest.role is Hidden.BLOCK:
            return Hidden.BLOCK
        return Hidden.SPACE if rest.repeats and self._text.startswith("}{", after - 1) else Hidden.MARK

    def _code_end(self, start: int, opener: str, kind: ArgumentKind) -> int | None:
        """Returns where the hidden argument ends: `start` if it is absent, and None if it is not closed."""
        first = self._text[start : start + 1]
        if kind is ArgumentKind.PARAMETERS:
            return self._end_of(_PARAMETERS, start)
        if opener == "(":
            return self._end_of(_PARENTHESES, start)
        if kind is ArgumentKind.VERBATIM and first.strip() and first != "}" and not self._text[start - 1].isspace():
            limit = self._annotations.paragraph_end(start) if first == "{" else self._annotations.line_end(start)
            end = self._closers.verbatim(start)
        elif first == opener:
            is_long = first == "{" and kind is ArgumentKind.CODE
            limit = len(self._text) if is_long else self._annotations.paragraph_end(start)
            end = self._closers.paired(start, limit)
        else:
            return self._unbraced_end(start, kind) if opener == "{" else start
        if end is None:
            self._annotations.unclosed(start, limit)
            self._annotations.space(start, start + 1)
        return end

    def _unbraced_end(self, start: int, kind: ArgumentKind) -> int:
        if kind is ArgumentKind.FILE:
            return self._end_of(_FILE, start)
        return self._end_of(_ONE_MACRO, start) if kind is ArgumentKind.KEY else start

    def _end_of(self, pattern: re.Pattern[str], start: int) -> int:
        match = pattern.match(self._text, start)
        return match.end() if match else start

    def _hide(self, gap: int, start: int, end: int, role: Hidden) -> None:
        self._annotations.hide(gap, end, role)
        if start > gap:
            for comment in _COMMENT.finditer(self._text, gap, start):
                self._annotations.comment(*comment.span())
