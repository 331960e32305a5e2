"""Globs as git reads them in a .gitignore. The last one that matches decides, and `!` takes a path back in."""

import re
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from pathlib import PurePath
from typing import NamedTuple

from purview.errors import PurviewError
from purview.system import folded_name, with_slashes

# pathspec takes a glob to match all that is below a match too, which git does not once `!` is in play.
# So both glob and path are given a last part that no name can have.
_END = "/\0"
_TRAILING_SPACES = re.compile(r"(?<!\\) +$")


class Glob(NamedTuple):
    """One compiled line of a .gitignore."""

    matches: Callable[[str], object]
    is_negated: bool
    only_folders: bool


def anchored(glob: str, folder: str) -> str:
    """Returns the glob with its path, if it has one, made absolute from `folder`. A bare name matches at any depth."""
    body = glob.removeprefix("!")
    if glob.startswith("#") or "/" not in body.rstrip(" ").removesuffix("/"):
        return glob
    sign = "!" if glob.startswith("!") else ""
    if PurePath(body).drive:
        return f"{sign}/{body.lstrip('/')}"
    literal = re.sub(r"[][*?\\]", r"\\\g<0>", with_slashes(folder).strip("/"))
    return f"{sign}/{literal}".removesuffix("/") + f"/{body.removeprefix('/')}"


@lru_cache(maxsize=1024)
def compiled(glob: str) -> Glob | None:
    """Compiles a glob for matching absolute paths. Returns None for a comment or a blank."""
    from pathspec import GitIgnoreSpec  # Slow to import.

    line = _TRAILING_SPACES.sub("", folded_name(glob)).removeprefix("!")
    body = line.removesuffix("/")
    if not body or glob.startswith("#"):
        return None
    if body.endswith("/**"):
        body += "/*"
    elif "/" not in body:
        body = f"**/{body}"
    try:
        (pattern,) = GitIgnoreSpec.from_lines([body + _END]).patterns
    except (ValueError, re.error):
        raise PurviewError(f"{glob!r:.100} is not a valid glob") from None
    return Glob(pattern.match_file, is_negated=glob.startswith("!"), only_folders=line.endswith("/"))


def compile_all(globs: Iterable[str]) -> list[Glob]:
    return [glob for glob in map(compiled, globs) if glob]


def leaves_out(globs: Sequence[Glob], path: str, is_folder: bool) -> bool:
    """Whether the globs leave out this absolute path itself, whatever they say of the folders above it."""
    subject = folded_name(with_slashes(path)).lstrip("/") + _END
    for glob in reversed(globs):
        if (is_folder or not glob.only_folders) and glob.matches(subject):
            return not glob.is_negated
    return False
