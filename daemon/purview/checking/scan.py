"""Finds the files to check in the folders that are named, and counts what it skips."""

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path

from purview import system
from purview.checking import ignores
from purview.checking.notebooks import is_notebook
from purview.engine.settings import Settings
from purview.engine.settings.files import settings_for
from purview.errors import PurviewError
from purview.markup.syntaxes import Syntaxes
from purview.text.files import STANDARD_INPUT, is_binary
from purview.text.globs import Glob, anchored, compile_all, leaves_out

_GENERATED_FOLDERS = ("node_modules", "__pycache__", "site-packages")
# As much as git looks at to tell a binary file.
_HEAD_BYTES = 8000


class Scan:
    """One search of folders for files to check, with its counts and its errors."""

    def __init__(self, syntaxes: Syntaxes, changes: Mapping[str, object], exclude: Sequence[str]) -> None:
        """`changes` are the settings that flags give, and `exclude` has the globs of --exclude."""
        self._syntaxes, self._changes, self._exclude = syntaxes, changes, exclude
        self.has_scanned = False
        self.files_skipped = self.folders_skipped = 0
        self.errors: list[str] = []

    def files(self, names: Iterable[str]) -> Iterator[str]:
        """Yields the names, with each folder replaced by the files to check in it. What is named is never left out."""
        for name in names:
            if name == STANDARD_INPUT or not os.path.isdir(name):  # noqa: PTH112 - Path.is_dir can raise.
                yield name
            else:
                self.has_scanned = True
                yield from self._walk(Path(name))

    def would_take(self, name: str) -> bool:
        """Whether a scan of the working directory would read this file, were git to ignore nothing."""
        top = Path.cwd().resolve()
        # A scan does not follow links either.
        path = Path(os.path.normpath(top / name))
        if name == STANDARD_INPUT or not os.path.lexists(path):
            return True
        flags = self._flag_globs(top)
        folders = [parent for parent in path.parents if parent != top and parent.is_relative_to(top)]
        for place in (*folders, path):
            if not _is_wanted(place, place.is_dir(), self._excluded(place.parent, flags)):
                return False
        return path.is_dir() or self._is_checkable(path, self._settings(path.parent).code)

    def _flag_globs(self, top: Path) -> list[Glob]:
        """Returns the globs of --exclude, each anchored both at the working directory and at `top`."""
        bases = Path.cwd().resolve(), top
        return compile_all(anchored(system.glob_with_slashes(g), str(base)) for g in self._exclude for base in bases)

    def _settings(self, folder: Path) -> Settings:
        return settings_for(Settings(), str(folder)).updated(self._changes)

    def _excluded(self, folder: Path, flags: list[Glob]) -> list[Glob]:
        """Returns the globs of the folder's `exclude` setting, followed by `flags`."""
        return compile_all(self._settings(folder).exclude) + flags

    def _walk(self, top: Path) -> Iterator[str]:
        real_top = top.resolve()
        excluded = self._flag_globs(real_top)
        # Each is a folder as the user named it, its real path, and the ignore globs that it inherits.
        waiting = [(top, real_top, ignores.inherited(real_top))]
        while waiting:
            folder, real, above = waiting.pop()
            try:
                ignored = ignores.within(real, above)
                files, folders = self._choose(folder, real, ignored, excluded)
            except PurviewError as error:
                # Without its rules there is no telling what in this folder may be touched.
                self.errors.append(str(error))
                self.folders_skipped += 1
                continue
            yield from (str(folder / name) for name in files)
            waiting += [(folder / name, real / name, ignored) for name in reversed(folders)]

    def _choose(self, folder: Path, real: Path, ignored: list[Glob], flags: list[Glob]) -> tuple[list[str], list[str]]:
        """Returns the names of the files to check in one folder, and of the folders to go into."""
        globs = ignored, self._excluded(real, flags)
        includes_code = self._settings(real).code
        all_files, all_folders = _listing(folder)
        files = [
            name
            for name in all_files
            if _is_wanted(real / name, False, *globs) and self._is_checkable(real / name, includes_code)
        ]
        folders = [name for name in all_folders if _is_wanted(real / name, True, *globs)]
        self.files_skipped += len(all_files) - len(files)
        self.folders_skipped += len(all_folders) - len(folders)
        return files, folders

    def _is_checkable(self, path: Path, includes_code: bool) -> bool:
        """Whether the file is a document, or source code if that is included."""
        is_document = self._syntaxes.name_for(path) is not None or is_notebook(path)
        if not is_document and not includes_code:
            return False
        head = _head(path)
        if head is None or is_binary(head):
            return False
        return is_document or self._syntaxes.language_for(path, head.decode("latin-1")) is not None

    def summary(self, files_read: int) -> str:
        read = _counted(files_read, "file") if files_read else "no files"
        skipped = _counted(self.files_skipped, "file")
        if self.folders_skipped:
            skipped += f" and {_counted(self.folders_skipped, 'folder')}"
        return f"read {read}; passed over {skipped}"


def _is_wanted(path: Path, is_folder: bool, *lists: list[Glob]) -> bool:
    """Whether the path is neither hidden, nor a generated folder, nor left out by any of the lists of globs."""
    if path.name.startswith(".") or (is_folder and path.name in _GENERATED_FOLDERS):
        return False
    return not any(leaves_out(globs, str(path), is_folder) for globs in lists)


def _counted(number: int, noun: str) -> str:
    return f"1 {noun}" if number == 1 else f"{number:,} {noun}s"


def _listing(folder: Path) -> tuple[list[str], list[str]]:
    """Returns the names of a folder's files and folders. A link to a folder is not followed, so counts as a file."""
    try:
        with os.scandir(folder) as entries:
            is_folder = {entry.name: system.is_folder(entry) for entry in entries}
    except OSError as error:
        raise PurviewError(f"{folder}: {error.strerror}") from None
    names = sorted(is_folder)
    return [name for name in names if not is_folder[name]], [name for name in names if is_folder[name]]


def _head(path: Path) -> bytes | None:
    """Returns a file's first bytes, or None if it is not a regular file.

    A file that cannot be read gives no bytes, and is left for the check to report.
    """
    try:
        if not path.is_file():
            return None
        with path.open("rb") as file:
            return file.read(_HEAD_BYTES)
    except OSError:
        return b""
