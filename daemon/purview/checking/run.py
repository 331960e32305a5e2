"""Checks many files, on one core or several, and reports on each in order."""

import os
import sys
from collections.abc import Iterator, Mapping
from contextlib import closing
from enum import StrEnum, auto
from functools import cache
from typing import NamedTuple

from purview.checking import diffs, fixes, github, page, sarif
from purview.checking.baseline import Baseline, BaselineEntry
from purview.checking.checked_file import CheckedFile, read_file
from purview.checking.findings import findings_of, has_cached_findings
from purview.checking.lines import coloured_lines, json_findings, plain_lines
from purview.checking.progress import ProgressBar, ProgressCallback, ignore_progress
from purview.engine.checker import Checker
from purview.errors import PurviewError
from purview.text.file_versions import file_version
from purview.text.files import STANDARD_INPUT, split_lines

# The exit statuses. The command exits with the highest that any output calls for.
CLEAN, FINDINGS, TROUBLE = range(3)


class ReportFormat(StrEnum):
    """The form that the report takes."""

    TEXT = auto()
    COLOUR = auto()
    JSON = auto()
    HTML = auto()
    SARIF = auto()
    GITHUB = auto()
    DIFF = auto()
    BASELINE = auto()


class PlainOutput(NamedTuple):
    """Text or bytes for standard output, and the exit status that they call for. Only text gets a line end."""

    content: str | bytes
    status: int


class ColouredFinding(NamedTuple):
    """A finding with colour codes. It has been cleared of all other control characters."""

    text: str


class SarifResult(NamedTuple):
    """A finding for the SARIF log, which is printed only at the end."""

    result: sarif.Json


class BaselineEntries(NamedTuple):
    """One file's entries for the baseline, which is written only at the end."""

    name: str
    entries: list[BaselineEntry]


class ErrorMessage(NamedTuple):
    """A message for standard error that makes the command fail."""

    text: str
    # Whether it says that a file could not be read.
    is_unread: bool = False


class WarningMessage(NamedTuple):
    """A message for standard error that does not affect the exit status."""

    text: str


# A piece of the report. Workers send these to the main process, which alone prints.
Output = PlainOutput | ColouredFinding | SarifResult | BaselineEntries | ErrorMessage | WarningMessage


class Task(NamedTuple):
    """What to do with each file: how to check it, whether to fix it, and how to report on it."""

    format: ReportFormat
    fix: bool
    # None to go by each file's name.
    syntax: str | None
    # The settings that flags give, which override the settings files.
    changes: Mapping[str, object]
    # A terminal gets characters, which can be escaped, where a pipe gets the file's own bytes.
    to_terminal: bool = False
    # For the neural model. Workers share them out.
    threads: int = 1
    # Its findings are neither reported nor fixed.
    baseline: Baseline | None = None
    # Whether the neural model reads every word, and whether its answers and the findings are cached.
    is_thorough: bool = False
    is_cached: bool = True

    def outputs(self, name: str, on_progress: ProgressCallback = ignore_progress) -> Iterator[Output]:
        """Checks one file, and yields its part of the report."""
        model = checker().model
        model.threads = self.threads
        model.is_thorough = self.is_thorough
        file = None
        try:
            source = read_file(checker().syntaxes, name, self.changes, self.syntax)
            model.is_cached = self.is_cached and not source.may_be_secret
            findings = findings_of(source, checker(), self.is_cached, on_progress, unchecked=[])
            file = CheckedFile(name, source.decoded, findings)
            if self.baseline:
                file = file._replace(findings=self.baseline.new_among(file.findings, name, file.text))
            yield from self._report(file)
        except PurviewError as error:
            yield ErrorMessage(str(error), is_unread=file is None)
        yield from map(WarningMessage, checker().take_warnings())

    def is_in_cache(self, name: str) -> bool:
        """Whether the file's findings are in the cache."""
        # A pipe can be read only once.
        if not self.is_cached or file_version(name) is None:
            return False
        checker().model.is_thorough = self.is_thorough
        try:
            return has_cached_findings(read_file(checker().syntaxes, name, self.changes, self.syntax), checker())
        except PurviewError:
            # `outputs` will report it, in its turn.
            return False

    def _report(self, file: CheckedFile) -> Iterator[Output]:
        if self.format == ReportFormat.DIFF:
            yield from self._diff(file)
        elif self.fix:
            yield from self._fix(file)
        else:
            yield from self._findings(file)

    def _diff(self, file: CheckedFile) -> Iterator[Output]:
        chosen, _ = fixes.choose(file)
        if chosen:
            diff = diffs.readable(file, chosen) if self.to_terminal else diffs.exact(file, chosen)
            yield PlainOutput(diff, FINDINGS)

    def _fix(self, file: CheckedFile) -> Iterator[Output]:
        """Saves the corrected file and reports the remaining findings. For standard input, yields the text instead."""
        chosen, remaining = fixes.choose(file)
        text = fixes.apply(file.text, chosen)
        if file.name == STANDARD_INPUT:
            content = "\n".join(split_lines(text)).removesuffix("\n") if self.to_terminal else file.decoded.encode(text)
            yield PlainOutput(content, FINDINGS if remaining else CLEAN)
        else:
            fixes.save(file, text)
            yield from self._findings(CheckedFile(file.name, file.decoded._replace(text=text), remaining))

    def _findings(self, file: CheckedFile) -> Iterator[Output]:
        match self.format:
            case ReportFormat.TEXT:
                yield from (PlainOutput(line, FINDINGS) for line in plain_lines(file))
            case ReportFormat.JSON:
                yield from (PlainOutput(line, FINDINGS) for line in json_findings(file))
            case ReportFormat.GITHUB:
                yield from (PlainOutput(line, FINDINGS) for line in github.annotations(file))
            case ReportFormat.COLOUR:
                yield from map(ColouredFinding, coloured_lines(file))
            case ReportFormat.SARIF:
                yield from map(SarifResult, sarif.results(file))
            case ReportFormat.HTML:
                findings = list(file.findings)
                yield PlainOutput(page.section(file._replace(findings=findings)), FINDINGS if findings else CLEAN)
            case ReportFormat.BASELINE:
                yield BaselineEntries(file.name, [BaselineEntry.of(finding, file.text) for finding in file.findings])


@cache
def checker() -> Checker:
    """Returns this process's one checker."""
    return Checker(personal=True)


def check_files(task: Task, names: list[str], jobs: int) -> Iterator[Output]:
    """Yields the report on the files, in order, using up to `jobs` processes. A terminal gets a progress bar."""
    if task.format == ReportFormat.DIFF:
        # A second diff of one file, reached by a link, would not apply.
        names = list({os.path.realpath(name): name for name in names}.values())
    if sys.stderr.isatty():
        yield from _with_progress(task, names, jobs)
    else:
        yield from _outputs(task, names, jobs, ignore_progress)


def _outputs(task: Task, names: list[str], jobs: int, on_progress: ProgressCallback) -> Iterator[Output]:
    cached = set(filter(task.is_in_cache, names)) if jobs > 1 else set()
    worker_count = min(jobs, sum(name not in cached for name in names))
    if worker_count < 2 or STANDARD_INPUT in names:
        for name in names:
            yield from task.outputs(name, on_progress)
        return
    from purview.checking import workers  # Kept off the start-up path.

    task = task._replace(threads=max(1, task.threads // worker_count))
    yield from workers.results(task.outputs, names, worker_count, on_progress, local=cached)


def _with_progress(task: Task, names: list[str], jobs: int) -> Iterator[Output]:
    with closing(ProgressBar(names)) as bar:
        for output in _outputs(task, names, jobs, bar.advance):
            with bar.hidden():
                yield output
