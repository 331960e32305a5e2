"""Checks many files, on one core or several, and reports on each in order."""

import os
import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import closing
from functools import cache
from typing import Any, NamedTuple

from purview.checking import diffs, fixes, github, page, sarif
from purview.checking.baseline import Baseline, BaselineEntry
from purview.checking.checked_file import CheckedFile, open_file
from purview.checking.lines import lines
from purview.checking.progress import Progress, ProgressBar
from purview.engine.checker import Checker
from purview.errors import PurviewError
from purview.text.files import STANDARD_INPUT, split_lines

CLEAN, FINDINGS, TROUBLE = range(3)


class Output(NamedTuple):
    """A piece of the report. Trouble and warnings are for standard error."""

    text: str | bytes
    status: int
    is_complaint: bool = False
    # Whether it has colours, and has been cleared of other control characters.
    is_styled: bool = False
    # Whether it says that a file could not be read.
    is_unread: bool = False
    # In place of text, a part of what is written only at the end: a SARIF result, or a file's entries in a baseline.
    part: Any = None


class Task(NamedTuple):
    # text, colour, json, html, sarif, github, diff or baseline.
    form: str
    fix: bool
    syntax: str | None
    changes: Mapping[str, object]
    # A terminal gets characters, which can be escaped, where a pipe gets the file's own bytes.
    to_terminal: bool = False
    # For the neural model.
    threads: int = 1
    # Its findings are neither reported nor fixed.
    baseline: Baseline | None = None
    # Whether the neural model reads every word, and whether its answers are cached.
    is_thorough: bool = False
    is_cached: bool = True

    def outputs(self, name: str, advance: Callable[[Progress], object] = lambda progress: None) -> Iterator[Output]:
        file, model = None, checker().model
        model.threads, model.is_thorough, model.is_cached = self.threads, self.is_thorough, self.is_cached
        try:
            file = open_file(checker(), name, self.changes, self.syntax, advance)
            if self.baseline:
                file = file._replace(findings=self.baseline.new_among(file.findings, name, file.text))
            yield from self._report(file)
        except PurviewError as error:
            yield Output(str(error), TROUBLE, True, is_unread=file is None)
        yield from (Output(warning, CLEAN, True) for warning in checker().take_warnings())

    def _report(self, file: CheckedFile) -> Iterator[Output]:
        if self.form == "diff":
            yield from self._diff(file)
        elif self.fix:
            yield from self._fix(file)
        else:
            yield from self._findings(file)

    def _diff(self, file: CheckedFile) -> Iterator[Output]:
        if chosen := fixes.choose(file)[0]:
            diff = diffs.readable(file, chosen) if self.to_terminal else diffs.exact(file, chosen)
            yield Output(diff, FINDINGS)

    def _fix(self, file: CheckedFile) -> Iterator[Output]:
        chosen, left = fixes.choose(file)
        text = fixes.apply(file.text, chosen)
        if file.name == STANDARD_INPUT:
            shown = "\n".join(split_lines(text)).removesuffix("\n")
            yield Output(shown if self.to_terminal else file.decoded.encode(text), int(bool(left)))
        else:
            fixes.save(file, text)
            yield from self._findings(CheckedFile(file.name, file.decoded._replace(text=text), left))

    def _findings(self, file: CheckedFile) -> Iterator[Output]:
        if self.form == "html":
            findings = list(file.findings)
            yield Output(page.section(file._replace(findings=findings)), int(bool(findings)))
        elif self.form == "baseline":
            yield Output("", CLEAN, part=(file.name, [BaselineEntry.of(f, file.text) for f in file.findings]))
        elif self.form == "sarif":
            yield from (Output("", FINDINGS, part=result) for result in sarif.results(file))
        elif self.form == "github":
            yield from (Output(line, FINDINGS) for line in github.annotations(file))
        else:
            yield from (Output(line, FINDINGS, is_styled=self.form == "colour") for line in lines(file, self.form))


@cache
def checker() -> Checker:
    """One for each process."""
    return Checker(personal=True)


def check_files(task: Task, names: list[str], jobs: int) -> Iterator[Output]:
    if task.form == "diff":
        # A second diff of one file, reached by a link, would not apply.
        names = list({os.path.realpath(name): name for name in names}.values())
    if sys.stderr.isatty():
        yield from _with_progress(task, names, jobs)
    else:
        yield from _outputs(task, names, jobs, lambda progress: None)


def _outputs(task: Task, names: list[str], jobs: int, advance: Callable[[Progress], object]) -> Iterator[Output]:
    if min(jobs, len(names)) < 2 or STANDARD_INPUT in names:
        for name in names:
            yield from task.outputs(name, advance)
        return
    from purview.checking import workers  # Kept off the start-up path.

    yield from workers.results(task.outputs, names, min(jobs, len(names)), advance)


def _with_progress(task: Task, names: list[str], jobs: int) -> Iterator[Output]:
    with closing(ProgressBar(names)) as bar:
        for output in _outputs(task, names, jobs, bar.advance):
            with bar.hidden():
                yield output
