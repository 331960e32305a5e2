"""What lexicon/rules/languages says of the languages that can be added, and their names."""

import re
from functools import cache
from typing import Any

from purview import paths
from purview.markup.shared.languages import LanguageNames
from purview.text.files import read_toml
from purview.text.letters import without_accents

ENGLISH = "en"
FOLDER = paths.RULES / "languages"


def base_code(code: str) -> str:
    """Returns "de" for a dictionary such as "de_DE", or for a tag such as "de-CH"."""
    return re.split("[-_]", code)[0].lower()


@cache
def common_facts() -> dict[str, Any]:
    return read_toml(FOLDER / "common.toml")


def facts_of(code: str) -> dict[str, Any]:
    """Returns what is particular to a dictionary's language, and the usual values for all else."""
    path, usual = FOLDER / f"{base_code(code)}.toml", dict(common_facts()["usual"])
    return usual | read_toml(path) if path.exists() else usual


def unaccented(word: str) -> str:
    """Returns what is typed for the word on a keyboard that has only plain letters."""
    return without_accents(word).translate(str.maketrans(common_facts()["without-accent"]))


def unaccented_forms(word: str, facts: dict[str, Any]) -> set[str]:
    """Returns that, and the word as its language's custom would have it on such a keyboard: "fur" and "fuer"."""
    return {unaccented(word), unaccented(word.translate(str.maketrans(facts["transliterations"])))}


@cache
def _names() -> dict[str, Any]:
    return read_toml(paths.RULES / "markup" / "languages.toml")


def name_of(code: str) -> str:
    """Returns the language's name in English, or else its code."""
    names: str = _names()["names"].get(base_code(code), "")
    return names.split()[0].capitalize() if names else code


def code_of(name: str) -> str:
    """Returns the form that dictionaries are named by, for a code or a name such as "de-DE" or "german"."""
    if "_" in name:
        return name.partition(".")[0]
    code = LanguageNames(_names()).code(name)
    return name if code in ("und", "mis") else code.replace("-", "_")


def is_name_for(name: str, code: str) -> bool:
    """Whether a setting means this language by a name such as "de_DE", "de" or "german"."""
    wanted = code_of(name.strip())
    return code in (name, wanted) or wanted == base_code(code) or code == base_code(wanted)
