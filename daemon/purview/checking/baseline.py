"""The findings that a project has chosen to live with, so that only new ones are reported.

An entry names no line. It has the marked words and the word to each side of them. A finding is old if an entry is just
like it, or else if an entry for the same words in that file is still unclaimed. So text can be moved, wrapped and
reworded, and yet one slip more is reported.
"""

import json
import os
import re
from collections import Counter
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import NamedTuple

from purview.engine.verdicts import Verdict
from purview.errors import PurviewError
from purview.system import locked, relative_name
from purview.text.files import json_object, read_text, split_lines
from purview.text.saving import replace_file

FORMAT = 1
_KIND = "purview-baseline"
_WORD = re.compile(r"[^\W_]+")
_REACH = 200


class BaselineEntry(NamedTuple):
    text: str
    before: str
    after: str

    @classmethod
    def of(cls, finding: Verdict, text: str) -> "BaselineEntry":
        before = _WORD.findall(text, max(0, finding.start - _REACH), finding.start)[-1:]
        after = _WORD.findall(text, finding.end, finding.end + _REACH)[:1]
        return cls(" ".join(finding.text.split()), "".join(before), "".join(after))


class Baseline:
    def __init__(self, path: Path, may_be_missing: bool = False) -> None:
        self._path, self._folder = path, os.path.realpath(path.parent)
        self._files = self._read() if path.exists() or not may_be_missing else {}

    def _read(self) -> dict[str, list[BaselineEntry]]:
        first, *lines = split_lines(read_text(self._path))
        header = json_object(first, f"{self._path}:1") if first.startswith("{") else {}
        if _KIND not in header:
            raise PurviewError(f"{self._path}:1: this is not a baseline; make one with --write-baseline")
        if header[_KIND] != FORMAT:
            raise PurviewError(f"{self._path}:1: it has format {header[_KIND]}, and this version reads {FORMAT}")
        files: dict[str, list[BaselineEntry]] = {}
        for number, line in enumerate(lines, 2):
            if line.strip():
                row = json_object(line, f"{self._path}:{number}")
                name, *fields = values = [row.get(key) for key in ("path", *BaselineEntry._fields)]
                if not all(isinstance(value, str) for value in values):
                    raise PurviewError(f"{self._path}:{number}: path, text, before and after must all be strings")
                files.setdefault(str(name), []).append(BaselineEntry(*map(str, fields)))
        return files

    def _key(self, name: str) -> str:
        """From the baseline's own folder, so that it holds in any clone and from any working directory."""
        return relative_name(os.path.realpath(name), self._folder)

    def new_among(self, findings: Iterable[Verdict], name: str, text: str) -> list[Verdict]:
        unclaimed, unmatched = Counter(self._files.get(self._key(name), ())), []
        for finding in findings:
            if unclaimed[entry := BaselineEntry.of(finding, text)]:
                unclaimed[entry] -= 1
            else:
                unmatched.append((finding, entry))
        spare, new = Counter(entry.text for entry in unclaimed.elements()), []
        for finding, entry in unmatched:
            if spare[entry.text]:
                spare[entry.text] -= 1
            else:
                new.append(finding)
        return new

    def write(self, checked: Mapping[str, list[BaselineEntry]]) -> int:
        """Replaces the entries of these files, and drops those of files that are gone. Returns how many there are."""
        files = {key: entries for key, entries in self._files.items() if Path(self._folder, key).exists()}
        files |= {self._key(name): entries for name, entries in checked.items()}
        # Sorted, and one to a line, so that version control can merge two changes.
        rows = [{"path": key} | entry._asdict() for key in sorted(files) for entry in sorted(files[key])]
        text = "".join(json.dumps(row, ensure_ascii=False) + "\n" for row in [{_KIND: FORMAT}, *rows])
        try:
            with locked(Path(self._folder)):
                self._path.touch()
                replace_file(self._path, text.encode(errors="backslashreplace"))
        except OSError as error:
            raise PurviewError(f"{self._path}: cannot write the baseline: {error.strerror}") from None
        return len(rows)
