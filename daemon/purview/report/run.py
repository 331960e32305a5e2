"""Checks many files, on one core or several, and reports on each in order."""

import sys
from collections.abc import Callable, Iterator, Mapping
from functools import cache
from typing import NamedTuple

from purview.engine.checker import Checker
from purview.errors import PurviewError
from purview.report import fixes, page
from purview.report.documents import Document, open_document
from purview.report.lines import lines
from purview.text.files import STANDARD_INPUT

CLEAN, FINDINGS, TROUBLE = range(3)


class Output(NamedTuple):
    """A piece of the report. Trouble and warnings are for standard error."""

    text: str | bytes
    status: int
    is_complaint: bool = False


class Task(NamedTuple):
    # text, colour, json, html or diff.
    form: str
    fix: bool
    syntax: str | None
    changes: Mapping[str, object]

    def outputs(self, name: str, advance: Callable[[float], object] = lambda share: None) -> Iterator[Output]:
        try:
            document = open_document(checker(), name, self.changes, self.syntax, advance)
            yield from self._report(document)
            yield from (Output(warning, CLEAN, True) for warning in checker().take_warnings())
        except PurviewError as error:
            yield Output(str(error), TROUBLE, True)

    def all_outputs(self, name: str) -> list[Output]:
        return list(self.outputs(name))

    def _report(self, document: Document) -> Iterator[Output]:
        if self.fix or self.form == "diff":
            text, left = fixes.mend(document)
            if self.form == "diff":
                yield Output(fixes.diff(document, text).encode(), int(text != document.text))
                return
            if document.name == STANDARD_INPUT:
                yield Output(document.decoded.encode(text), int(bool(left)))
                return
            fixes.save(document, text)
            document = Document(document.name, document.decoded._replace(text=text), left)
        if self.form == "html":
            findings = list(document.findings)
            yield Output(page.section(document._replace(findings=findings)), int(bool(findings)))
        else:
            yield from (Output(line, FINDINGS) for line in lines(document, self.form))


@cache
def checker() -> Checker:
    """One for each process."""
    return Checker(personal=True)


def check_files(task: Task, names: list[str], jobs: int) -> Iterator[Output]:
    if sys.stderr.isatty():
        yield from _with_progress(task, names, jobs)
    else:
        yield from _outputs(task, names, jobs, lambda share: None)


def _outputs(task: Task, names: list[str], jobs: int, advance: Callable[[float], object]) -> Iterator[Output]:
    if min(jobs, len(names)) < 2 or STANDARD_INPUT in names:
        for name in names:
            yield from task.outputs(name, advance)
        return
    from concurrent.futures import ProcessPoolExecutor  # Kept off the start-up path, like tqdm.

    with ProcessPoolExecutor(min(jobs, len(names))) as pool:
        for outputs in pool.map(task.all_outputs, names):
            advance(1)
            yield from outputs


def _with_progress(task: Task, names: list[str], jobs: int) -> Iterator[Output]:
    from tqdm import tqdm

    layout = "{percentage:3.0f}% {bar} {remaining} left"
    with tqdm(total=len(names) * 1.001, bar_format=layout, delay=1, leave=False, miniters=0) as bar:
        for output in _outputs(task, names, jobs, bar.update):
            if bar.format_dict["elapsed"] >= 1:
                bar.clear()
            yield output
