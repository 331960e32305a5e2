"""Reads a setting that Emacs keeps in a file, such as the file variable `purview-dialect`."""

import re

from purview.text.files import split_lines

_SETTING = r'[ \t]*{variable}[ \t]*:[ \t]*(?:"(?P<value>[^"]*)"|nil)[ \t]*'
_FIRST_LINE = re.compile(r"-\*-(.*?)-\*-")
_BLOCK_START = re.compile(r"^(?P<prefix>.*?)Local Variables:[ \t]*(?P<suffix>.*)", re.IGNORECASE | re.MULTILINE)
# How far from the end Emacs looks for the block.
_REACH = 3000


def file_variable(text: str, variable: str) -> str | None:
    """Returns the string that the text gives it, or None. As in Emacs, the last block overrides the first line."""
    if variable not in text[:_REACH] and variable not in text[-_REACH:]:
        return None
    pattern = _SETTING.format(variable=variable)
    settings = (re.fullmatch(pattern, entry) for entry in _first_line_entries(text) + _block_entries(text))
    values = [setting["value"] for setting in settings if setting]
    return values[-1] if values else None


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
