"""Gives a file's findings: from the cache, or else by checking it, after which they are cached.

The cache's key holds the text and all else that the findings depend on, so an entry is never out of date.
"""

import os
import sys
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any

from purview import paths
from purview.checking.checked_file import SourceFile
from purview.checking.progress import Progress, ProgressCallback, ProgressMeter
from purview.engine.checker import Checker
from purview.markup.annotations import LanguageSpan
from purview.text.file_versions import file_version
from purview.text.files import STANDARD_INPUT
from purview.text.store import users_store
from purview.view.verdicts import Verdict


def findings_of(
    file: SourceFile, checker: Checker, is_cached: bool, report: ProgressCallback, unchecked: list[LanguageSpan]
) -> Iterator[Verdict]:
    """Returns the findings, which are computed on demand. `report` is told how much of the text has been checked.

    `unchecked` is filled as by `SourceFile.verdicts`.
    """
    length = len(file.decoded.text)
    key = _key(file, checker) if is_cached else None
    if key and (stored := users_store().get(key)):
        words, rows, spans = stored
        unchecked += map(LanguageSpan._make, spans)
        report(Progress(file.name, words, length, length))
        return map(_finding, rows)

    def checked(verdicts: Iterator[Verdict]) -> Iterator[Verdict]:
        meter, found = ProgressMeter(file.name, length, report), []
        for verdict in verdicts:
            meter.count_word(verdict.end)
            if verdict.verdict != "accept":
                found.append(verdict)
                yield verdict
        meter.finish()
        # A check that is cut short never gets here. The key differs if, say, the model was replaced meanwhile.
        if key and not checker.model.has_failed and key == _key(file, checker):
            users_store().put(key, [meter.words, found, unchecked])

    return checked(file.verdicts(checker, unchecked))


def has_cached_findings(file: SourceFile, checker: Checker) -> bool:
    key = _key(file, checker)
    return key is not None and users_store().get(key) is not None


def _finding(row: list[Any]) -> Verdict:
    return Verdict._make(tuple(field) if isinstance(field, list) else field for field in row)


def _key(file: SourceFile, checker: Checker) -> str | None:
    """Returns all that the file's findings depend on, or None if they are not to be cached."""
    if file.name == STANDARD_INPUT or file.may_be_secret:
        return None
    checker.refresh()
    memory = checker.memory()
    # The file's own words are in its text.
    word_lists = [memory.personal, *checker.local_words(file.folder, ())]
    if any(word_list.read_error for word_list in word_lists):
        return None
    learned = [word_list.words for word_list in word_lists], list(memory.stored_habits)
    rule_files = [file_version(name) for name in file.settings.rule_files]
    engine = _installation(checker.pack.folder, checker.pack.rules), checker.model.identity(file.settings)
    languages = [vocabulary.code for vocabulary in checker.languages.current()], checker.languages.versions
    source = file.decoded.text, file.syntax, file.part, file.words, file.within
    return repr((source, file.settings, learned, rule_files, engine, languages))


@cache
def _installation(pack: Path, rules: Path) -> str:
    """Returns a string that changes with Purview's source and data, as its version does not in a checkout."""
    files = sorted(map(str, [*paths.PACKAGE.rglob("*.py"), *pack.glob("*"), *rules.rglob("*")]))
    # Upgrading a library, such as a parser, changes the folder that it is in. The first may be the working directory.
    libraries = [Path(folder).stat().st_mtime_ns for folder in filter(os.path.isdir, sys.path[1:])]
    return repr((sys.version, libraries, files, list(map(file_version, files))))
