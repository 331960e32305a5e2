"""A Hunspell dictionary: finding one on the system, and asking it about a word."""

import os
import sys
from collections.abc import Iterator
from glob import glob
from pathlib import Path

from purview import system
from purview.errors import PurviewError
from purview.languages.facts import ENGLISH, base_code, common_facts, name_of
from purview.languages.hunspell.folder import CODE


class Dictionary:
    """A loaded dictionary. Only its verdict on a word is used, since its suggestions can take seconds."""

    def __init__(self, stem: Path) -> None:
        """`stem` is the path of its two files, without ".aff" and ".dic"."""
        from hunspell import Hunspell

        self._hunspell = Hunspell(stem.name, str(stem.parent), sys.getfilesystemencoding())

    def accepts(self, text: str) -> bool:
        try:
            return bool(self._hunspell.spell(text))
        except UnicodeEncodeError:
            # The dictionary's code page lacks one of the letters.
            return False


def system_dictionaries() -> dict[str, Path]:
    """Returns the stem of each dictionary in the usual places, by its name. English has no need of one."""
    found: dict[str, Path] = {}
    for folder in _folders():
        for words in sorted(Path(folder).glob("*.dic")):
            is_dictionary = CODE.fullmatch(words.stem) and words.exists() and words.with_suffix(".aff").exists()
            if is_dictionary and base_code(words.stem) != ENGLISH:
                found.setdefault(words.stem, words.with_suffix(""))
    return found


def _folders() -> Iterator[str]:
    folders, variables = common_facts()["folders"], os.environ
    yield from filter(None, variables.get("DICPATH", "").split(os.pathsep))
    patterns = folders["windows"]
    if not system.IS_WINDOWS:
        roots = [variables.get("XDG_DATA_HOME") or "~/.local/share"]
        roots += (variables.get("XDG_DATA_DIRS") or "/usr/local/share:/usr/share").split(":")
        patterns = [f"{root}/{name}" for root in roots for name in folders["shared"]] + folders["unix"]
    for pattern in patterns:
        yield from sorted(glob(os.path.expandvars(os.path.expanduser(pattern))))  # noqa: PTH111, PTH207


def find(code: str, path: Path | None) -> tuple[str, Path]:
    """Returns the name and the stem of the dictionary. `path` may be its folder, its stem or either of its files."""
    if path and not path.is_dir():
        stem = path.with_suffix("") if path.suffix in (".aff", ".dic") else path
        for file in (Path(f"{stem}.aff"), Path(f"{stem}.dic")):
            if not file.is_file():
                raise PurviewError(f"{file}: no such file; a Hunspell dictionary has an .aff file and a .dic file")
        return code, stem
    found = {file.stem: file.with_suffix("") for file in path.glob("*.dic")} if path else system_dictionaries()
    name = _best_match(code, sorted(found))
    if name is None:
        raise PurviewError(f"{path}: there is no {code}.dic" if path else _how_to_get(code))
    return find(code if "_" in code else name, found[name].with_name(f"{name}.dic"))


def _best_match(code: str, names: list[str]) -> str | None:
    """Returns the dictionary for a code. "de" is the locale's or else "de_DE", and that may be "de_DE_frami"."""
    preferred = [code] if "_" in code else [system.user_locale().partition(".")[0], f"{code}_{code.upper()}", code]
    exact = (name for name in preferred if name in names and base_code(name) == base_code(code))
    longer = (name for name in names if name.replace("-", "_").startswith(f"{code}_") or name == code.replace("_", "-"))
    return next(exact, None) or next(longer, None) or (base_code(code) if base_code(code) in names else None)


def _how_to_get(code: str) -> str:
    base, packages = base_code(code), common_facts()["packages"]
    debian = packages.get(code) or packages.get(base, f"hunspell-{base}")
    return (
        f"no Hunspell dictionary for {name_of(code)} ({code}) was found; install the package {debian} on Debian or "
        f"Ubuntu, or hunspell-{base} on Fedora or Arch; on macOS or Windows, install LibreOffice with that language; "
        f"or give the path of {code}.dic"
    )
