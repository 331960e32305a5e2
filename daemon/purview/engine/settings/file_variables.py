"""Reads the dialect that Emacs keeps in a file, as the file variable `purview-dialect`."""

import re

from purview.text.files import split_lines

_NAME = "purview-dialect"
_SETTING = rf'[ \t]*{_NAME}[ \t]*:[ \t]*(?:"(?P<dialect>[^"]*)"|nil)[ \t]*'
_FIRST_LINE = re.compile(r"-\*-(.*?)-\*-")
_BLOCK_START = re.compile(r"^(?P<prefix>.*?)Local Variables:[ \t]*(?P<suffix>.*)", re.IGNORECASE | re.MULTILINE)
# How far from the end Emacs looks for the block.
_REACH = 3000


def file_dialect(text: str) -> str | None:
    """Returns the dialect that the text sets, or None. As in Emacs, the block at the end overrides the first line."""
    if _NAME not in text[:_REACH] and _NAME not in text[-_REACH:]:
        return None
    settings = (re.fullmatch(_SETTING, entry) for entry in _first_line_entries(text) + _block_entries(text))
    dialects = [setting["dialect"] for setting in settings if setting]
    return dialects[-1] if dialects else None


def _first_line_entries(text: str) -> list[str]:
    lines = split_lines(text[:_REACH].lstrip())
    # A script or a man page needs its first line for itself, so Emacs looks at the second too.
    line_count = 2 if text.startswith(("#!", "'\\\"")) else 1
    found = _FIRST_LINE.search("\n".join(lines[:line_count]))
    return found[1].split(";") if found else []


def _block_entries(text: str) -> list[str]:
    """Returns the lines of the "Local Variables" block, less the comment marks that each shares with the first.

    A block with no end counts for nothing.
    """
    last_page = "\n".join(split_lines(text[-_REACH:])).rpartition("\n\f")[2]
    if not (start := _BLOCK_START.search(last_page)):
        return []
    entries: list[str] = []
    for line in last_page[start.end() :].split("\n")[1:]:
        entry = line.removeprefix(start["prefix"]).rstrip().removesuffix(start["suffix"].rstrip())
        if entry.strip().lower() == "end:":
            return entries
        entries.append(entry)
    return []
