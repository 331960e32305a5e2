"""Texinfo's commands with braces. Each waits on a stack, and an argument is graded when its comma or closer comes."""

from typing import NamedTuple

from purview.markup.annotations import Annotations, Hidden

_HIDDEN = {"word": Hidden.CODE, "mark": Hidden.MARK, "space": Hidden.SPACE}


class _Command(NamedTuple):
    """A command whose brace is open."""

    # Where the argument that is being read began, with its command or comma.
    start: int
    # The kinds of that argument and of those after it, as texinfo.toml names them.
    kinds: list[str]
    is_italic: bool = False


class Braces:
    """The stack of open commands in one text."""

    def __init__(self, annotations: Annotations) -> None:
        self._annotations = annotations
        self.open: list[_Command] = []

    def begin(self, start: int, end: int, kinds: list[str], is_italic: bool = False) -> None:
        self.open.append(_Command(start, kinds, is_italic))
        if kinds[0] == "unknown":
            # It may stand for a word, with nothing in its braces.
            self._annotations.code(start, end - 1)
            self._annotations.space(end - 1, end)
        else:
            self._hide_brace(start, end, kinds[0])

    def comma(self, position: int) -> None:
        if self.open and len(self.open[-1].kinds) > 1:
            command = self.open.pop()
            self._grade(command, position)
            self._annotations.space(position, position + 1)
            self.open.append(_Command(position + 1, command.kinds[1:]))

    def close(self, position: int) -> None:
        command = self.open.pop() if self.open else _Command(position, ["prose"])
        self._grade(command, position + 1)
        self._hide_brace(position, position + 1, command.kinds[0])

    def end_paragraph(self, end: int) -> None:
        """Closes the open commands at a blank line. Only a note, or a macro's argument, goes on past one."""
        while self.open and self.open[-1].kinds[0] not in ("note", "unknown"):
            self._abandon(end)

    def finish(self) -> None:
        while self.open:
            self._abandon(len(self._annotations.text))

    def _abandon(self, limit: int) -> None:
        command = self.open.pop()
        if command.kinds[0] in _HIDDEN:
            self._annotations.unclosed(command.start, limit)
        else:
            self._grade(command, limit)

    def _grade(self, command: _Command, end: int) -> None:
        """Hides or protects the argument that ends at `end`, as its kind demands."""
        kind = command.kinds[0]
        if command.is_italic:
            self._annotations.italic(command.start, end)
        if kind in _HIDDEN:
            self._annotations.hide(command.start, end, _HIDDEN[kind])
        elif kind in ("name", "unknown"):
            self._annotations.protect(command.start, end)

    def _hide_brace(self, start: int, end: int, kind: str) -> None:
        self._annotations.hide(start, end, Hidden.BLOCK if kind == "note" else Hidden.MARK)
