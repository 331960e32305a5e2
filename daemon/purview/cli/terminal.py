"""Keeps text and names from driving the terminal: their control characters are shown as escapes."""

import io
import re
import sys

_CONTROLS = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")


def escaped(text: str) -> str:
    """Returns the text with its control characters as escapes, except for tabs and line feeds."""
    return _CONTROLS.sub(lambda control: f"\\x{ord(control[0]):02x}", text)


class _Escaping(io.TextIOWrapper):
    """A text stream that escapes the control characters in all that is written to it."""

    def write(self, text: str) -> int:
        super().write(escaped(text))
        return len(text)


def guard_output() -> None:
    """Escapes all that is printed from now on, if it goes to a terminal. A pipe or a file gets it as it is."""
    if sys.stdout.isatty():
        sys.stdout = _Escaping(sys.stdout.buffer, sys.stdout.encoding, "backslashreplace", line_buffering=True)


def print_styled(line: str) -> None:
    """Prints a line that has colours of Purview's own, and no other control character."""
    sys.stdout.flush()
    sys.stdout.buffer.write(f"{line}\n".encode(sys.stdout.encoding, "backslashreplace"))
    sys.stdout.flush()
