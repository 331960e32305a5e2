"""Baselines: the findings that a project has chosen to live with, so that only new ones are reported.

An entry has the marked words and the word to each side of them, but no line number. A finding is old if an entry
matches it exactly, or else if an entry for the same marked words in that file has matched no other finding. So text can
be moved, wrapped and reworded, and yet one more occurrence of a slip is reported.
"""

import json
import os
import re
from collections import Counter
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import NamedTuple

from purview.errors import PurviewError
from purview.system import locked, relative_name
from purview.text.files import json_object, read_text, split_lines
from purview.text.saving import replace_file
from purview.view.verdicts import Verdict

FORMAT = 1
_HEADER_KEY = "purview-baseline"
_WORD = re.compile(r"[^\W_]+")
# How far to each side of a finding to look for its neighbouring words.
_CONTEXT_CHARACTERS = 200


class BaselineEntry(NamedTuple):
    """A known finding: its marked text, and the word to each side, which is empty if there is none."""

    text: str
    before: str
    after: str

    @classmethod
    def of(cls, finding: Verdict, text: str) -> "BaselineEntry":
        before = _WORD.findall(text, max(0, finding.start - _CONTEXT_CHARACTERS), finding.start)
        after = _WORD.findall(text, finding.end, finding.end + _CONTEXT_CHARACTERS)
        return cls(" ".join(finding.text.split()), before[-1] if before else "", after[0] if after else "")


class Baseline:
    """A baseline file, with its entries grouped by the file that they are about."""

    def __init__(self, path: Path, may_be_missing: bool = False) -> None:
        self._path, self._folder = path, os.path.realpath(path.parent)
        self._files = self._read() if path.exists() or not may_be_missing else {}

    def _read(self) -> dict[str, list[BaselineEntry]]:
        first, *lines = split_lines(read_text(self._path))
        header = json_object(first, f"{self._path}:1") if first.startswith("{") else {}
        if _HEADER_KEY not in header:
            raise PurviewError(f"{self._path}:1: this is not a baseline; make one with --write-baseline")
        if header[_HEADER_KEY] != FORMAT:
            raise PurviewError(f"{self._path}:1: it has format {header[_HEADER_KEY]}, and this version reads {FORMAT}")
        files: dict[str, list[BaselineEntry]] = {}
        for number, line in enumerate(lines, 2):
            if line.strip():
                row = json_object(line, f"{self._path}:{number}")
                values = [row.get(key) for key in ("path", *BaselineEntry._fields)]
                if not all(isinstance(value, str) for value in values):
                    raise PurviewError(f"{self._path}:{number}: path, text, before and after must all be strings")
                name, *fields = map(str, values)
                files.setdefault(name, []).append(BaselineEntry(*fields))
        return files

    def _key(self, name: str) -> str:
        """Returns a file's path relative to the baseline's folder, which is the same in any clone and from anywhere."""
        return relative_name(os.path.realpath(name), self._folder)

    def new_among(self, findings: Iterable[Verdict], name: str, text: str) -> list[Verdict]:
        """Returns those of a file's findings that the baseline does not have."""
        # Exact matches claim their entries first.
        unclaimed = Counter(self._files.get(self._key(name), ()))
        unmatched = []
        for finding in findings:
            if unclaimed[entry := BaselineEntry.of(finding, text)]:
                unclaimed[entry] -= 1
            else:
                unmatched.append((finding, entry))
        # The entries that are left match by their marked text alone.
        spare = Counter(entry.text for entry in unclaimed.elements())
        new = []
        for finding, entry in unmatched:
            if spare[entry.text]:
                spare[entry.text] -= 1
            else:
                new.append(finding)
        return new

    def write(self, checked: Mapping[str, list[BaselineEntry]]) -> int:
        """Replaces the entries of these files, and drops those of files that are gone. Returns the new total."""
        files = {key: entries for key, entries in self._files.items() if Path(self._folder, key).exists()}
        files |= {self._key(name): entries for name, entries in checked.items()}
        # Sorted, and one to a line, so that version control can merge two changes.
        rows = [{"path": key} | entry._asdict() for key in sorted(files) for entry in sorted(files[key])]
        text = "".join(json.dumps(row, ensure_ascii=False) + "\n" for row in [{_HEADER_KEY: FORMAT}, *rows])
        try:
            with locked(Path(self._folder)):
                self._path.touch()
                replace_file(self._path, text.encode(errors="backslashreplace"))
        except OSError as error:
            raise PurviewError(f"{self._path}: cannot write the baseline: {error.strerror}") from None
        return len(rows)
