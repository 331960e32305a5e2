"""Reads what git ignores in a folder: its .gitignore, those above it in its repository, and .git/info/exclude."""

import codecs
import os
import sys
from contextlib import suppress
from pathlib import Path

from purview.errors import PurviewError
from purview.text.files import read_bytes
from purview.text.globs import Glob, anchored, compiled


def inherited(folder: Path) -> list[Glob]:
    """Returns the globs that a folder, given by its real path, inherits. Outside a repository there are none."""
    chain = [folder, *folder.parents]
    top = next((index for index, place in enumerate(chain) if _is_repository_root(place)), 0)
    globs: list[Glob] = []
    for place in reversed(chain[1 : top + 1]):
        globs = within(place, globs)
    return globs


def within(folder: Path, above: list[Glob]) -> list[Glob]:
    """Returns the globs for a folder's contents, lowest priority first. A nested repository inherits none."""
    if _is_repository_root(folder):
        above = _globs_in(_git_folder(folder) / "info/exclude", folder)
    return above + _globs_in(folder / ".gitignore", folder)


def _is_repository_root(folder: Path) -> bool:
    return os.path.lexists(folder / ".git")


def _git_folder(top: Path) -> Path:
    """Returns the folder that holds the repository's info/exclude."""
    # In a submodule or a second working tree, .git is a file that says where the folder is.
    folder = top / ".git"
    if lines := _lines(folder):
        folder = top / lines[0].removeprefix("gitdir: ")
    if lines := _lines(folder / "commondir"):
        folder = folder / lines[0]
    return folder


def _lines(path: Path) -> list[str]:
    # Git compares bytes, so these are decoded as names are.
    data = read_bytes(path) if os.path.isfile(path) else b""  # noqa: PTH113 - Path.is_file can raise.
    lines = data.removeprefix(codecs.BOM_UTF8).splitlines()
    return [line.decode(sys.getfilesystemencoding(), "surrogateescape") for line in lines]


def _globs_in(path: Path, folder: Path) -> list[Glob]:
    globs = []
    for line in _lines(path):
        # Git skips a glob that is not valid.
        with suppress(PurviewError):
            if glob := compiled(anchored(line, str(folder))):
                globs.append(glob)
    return globs
