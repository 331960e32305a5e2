"""The service behind `purview proofread`: a thorough check of an editor's buffers, and of the files of its project.

It is the check of `check --thorough`, with a buffer's text in place of its file's. docs/protocol.md has the messages.
"""

import os
import sys
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from purview.checking.baseline import Baseline, BaselineEntry
from purview.checking.checked_file import SourceFile, read_file
from purview.checking.findings import findings_of
from purview.checking.progress import Progress
from purview.checking.scan import Scan
from purview.engine.checker import Checker
from purview.engine.settings.files import document_settings
from purview.errors import PurviewError
from purview.languages.facts import name_of
from purview.markup.annotations import LanguageSpan
from purview.markup.syntaxes import PLAIN, Part
from purview.serve import wire
from purview.serve.wire import Message
from purview.text.file_versions import file_version
from purview.text.files import Decoded, split_lines
from purview.text.positions import Lines
from purview.view.verdicts import Verdict

# How many characters are given to each side of a finding, for the editor to show.
_EXCERPT_REACH = 60
_NO_LIMIT = sys.maxsize


class _Source(NamedTuple):
    """A buffer or a file that is to be checked."""

    # The field by which messages name it.
    label: Message
    # In characters or in bytes: it only weighs the progress.
    size: int
    read: Callable[[], SourceFile]
    # The findings to pass over. An editor does that for its own buffers.
    baseline: Baseline | None = None


class Proofreading:
    """One request's check. It sends its messages as it goes."""

    def __init__(self, checker: Checker, send: Callable[[Message], None]) -> None:
        self._checker, self._send = checker, send
        self._done, self._total, self._percent = 0, 1, 0

    def answer(self, request: Message) -> None:
        buffers = wire.field(request, "buffers", list, [])
        if not all(isinstance(buffer, dict) for buffer in buffers):
            raise PurviewError("each of buffers must be a map")
        project = wire.field(request, "project", dict, {})
        sources = self._in_project(project, buffers) if project else list(map(_buffer, range(len(buffers)), buffers))
        self._total = max(1, sum(source.size for source in sources))
        for source in sources:
            try:
                self._check(source)
            except PurviewError as error:
                self._send({"type": "unchecked", **source.label, "message": str(error)})
            for warning in self._checker.take_warnings():
                self._send({"type": "warning", "message": warning})
            self._done += source.size
            self._report(self._done)
        self._send({"type": "done"})

    def _in_project(self, project: Message, buffers: Sequence[Message]) -> list[_Source]:
        """Returns what a scan of the project finds, with each buffer in place of its file."""
        top, changes = wire.folder(project, "directory"), wire.settings(project)
        if not os.path.isdir(top):  # noqa: PTH112 - Path.is_dir can raise.
            raise PurviewError(f"{top}: no such folder")
        words, baseline = tuple(wire.strings(project, "words")), self._baseline(wire.folder(project, "baseline", ""))
        scan = Scan(self._checker.syntaxes, changes, ())
        names = {os.path.realpath(name): name for name in scan.files([top])}
        for error in scan.errors:
            self._send({"type": "unchecked", "message": error})

        def of_file(name: str) -> _Source:
            def read() -> SourceFile:
                return read_file(self._checker.syntaxes, name, changes, None)._replace(words=words)

            version = file_version(name)
            return _Source({"path": name}, version.size if version else 0, read, baseline)

        sources = {real: of_file(name) for real, name in names.items()}
        for number, buffer in enumerate(buffers):
            real = os.path.realpath(wire.folder(buffer, "name"))
            is_new_document = not os.path.lexists(real) and self._checker.syntaxes.name_for(Path(real))
            if real in sources or is_new_document:
                sources[real] = _buffer(number, buffer)
        return list(sources.values())

    def _baseline(self, name: str) -> Baseline | None:
        try:
            return Baseline(Path(name), may_be_missing=True) if name else None
        except PurviewError as error:
            self._checker.warn(str(error))
            return None

    def _check(self, source: _Source) -> None:
        file, model = source.read(), self._checker.model
        model.is_cached = not file.may_be_secret
        text, (low, high) = file.decoded.text, file.within or (0, len(file.decoded.text))
        reached = 0

        def advance(progress: Progress) -> None:
            nonlocal reached
            reached += progress.characters
            self._report(self._done + source.size * (min(reached, high) - low) // max(1, high - low))

        unchecked: list[LanguageSpan] = []
        findings = list(findings_of(file, self._checker, True, advance, unchecked))
        if source.baseline:
            findings = source.baseline.new_among(findings, file.name, text)
        lines = Lines(text)
        for finding in findings:
            # An editor shows a file with its line ends converted.
            as_shown = _with_line_feeds if "path" in source.label else str
            self._send({"type": "finding", **source.label, **_described(finding, text, lines, as_shown)})
        for message in _unchecked_lines(unchecked, text):
            self._send({"type": "unchecked", **source.label, **message})
        if model.has_failed and file.settings.neural:
            self._send({"type": "unchecked", **source.label, "message": "the language model failed to read all of it"})

    def _report(self, done: int) -> None:
        if (percent := 100 * done // self._total) > self._percent:
            self._percent = percent
            self._send({"type": "progress", "percent": percent})


def _buffer(number: int, buffer: Message) -> _Source:
    text = wire.field(buffer, "text", str, limit=_NO_LIMIT)
    whole = 0, len(text)
    low, high = wire.offset_within(buffer, "from", whole, 0), wire.offset_within(buffer, "to", whole, len(text))

    def read() -> SourceFile:
        name, folder = wire.folder(buffer, "name", ""), wire.folder(buffer, "directory", "")
        opaque, protected = (wire.spans(buffer, kind, _NO_LIMIT) for kind in ("opaque", "protected"))
        return SourceFile(
            name,
            Decoded(text, "utf-8", b""),
            folder,
            document_settings(name, text, folder, wire.settings(buffer)),
            wire.short_string(buffer, "syntax", PLAIN),
            Part(opaque=opaque, protected=protected),
            tuple(wire.strings(buffer, "words")),
            None if (low, high) == whole else (low, high),
            wire.field(buffer, "secret", bool, False),
        )

    return _Source({"buffer": number}, max(0, high - low), read)


def _with_line_feeds(text: str) -> str:
    return "\n".join(split_lines(text))


def _described(finding: Verdict, text: str, lines: Lines, as_shown: Callable[[str], str]) -> Message:
    """Returns the finding's own fields, and those by which an editor can show it and find it again."""
    line, column = lines.locate(finding.start)
    entry = BaselineEntry.of(finding, text)
    left = text[max(0, finding.start - _EXCERPT_REACH) : finding.start]
    excerpt = as_shown(left), as_shown(text[finding.end : finding.end + _EXCERPT_REACH])
    place = {"line": line, "column": column, "before": entry.before, "after": entry.after, "excerpt": excerpt}
    shown = finding._replace(text=as_shown(finding.text), suggestions=tuple(map(as_shown, finding.suggestions)))
    return shown.to_json() | place


def _unchecked_lines(spans: Sequence[LanguageSpan], text: str) -> Iterator[Message]:
    """Yields the lines of each run of text in one language that has not been added."""
    runs: list[LanguageSpan] = []
    for span in sorted(spans):
        last = runs[-1] if runs else None
        if last and last.code == span.code and not any(map(str.isalpha, text[last.end : span.start])):
            runs[-1] = last._replace(end=max(last.end, span.end))
        else:
            runs.append(span)
    starts, ends = Lines(text), Lines(text)
    for start, end, code in runs:
        (line, _), (end_line, _) = starts.locate(start), ends.locate(end - 1)
        yield {"line": line, "end_line": end_line, "message": f"{name_of(code)} has not been added"}
