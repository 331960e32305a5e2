"""An added language's folder among the user's data, and what is known of it without loading it."""

import json
import os
import re
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from purview import paths
from purview.errors import PurviewError
from purview.text.file_versions import FileVersion, file_version

FORMAT = 1
DESCRIPTION = "language.json"
GRAPH, REVERSED_GRAPH, LETTERS = "graph.bin", "graph-reversed.bin", "letter-grams"
OTHER_WORDS, UNACCENTED = "other-words.marisa", "unaccented.marisa"
CODE = re.compile(r"[a-z]{2,3}(?:[_-][A-Za-z0-9]{1,12}){0,3}")
# A word's category in the graph is its cost in these steps.
COST_STEP = 0.1


def added_languages(place: Path | None = None) -> dict[str, FileVersion | None]:
    """Returns the code of each added language, with a value that changes when it is added again."""
    place = place or paths.languages_folder()
    try:
        codes = sorted(filter(CODE.fullmatch, os.listdir(place)))  # noqa: PTH208
    except (FileNotFoundError, NotADirectoryError):
        return {}
    except OSError as error:
        raise PurviewError(f"{place}: {error.strerror}") from None
    return {code: file_version(place / code / DESCRIPTION) for code in codes}


def dictionary_in(folder: Path) -> Path:
    """Returns the stem of the folder's copy of its dictionary. ispell.el takes a dictionary's name from that."""
    return folder / folder.name


def describe(folder: Path) -> dict[str, Any]:
    """Returns the language's description. Raises if its files are not whole, or its format is too new."""
    try:
        description: dict[str, Any] = json.loads((folder / DESCRIPTION).read_bytes())
        if description["format"] != FORMAT:
            raise unusable(folder, f"it has format {description['format']}, and this version reads {FORMAT}")
        for name, size in description["files"].items():
            if (folder / name).stat().st_size != size:
                raise unusable(folder, f"{name} has the wrong size")
        if not description.keys() >= {"source", "words", "alphabet", "has_frequencies", "replacements"}:
            raise KeyError
    except OSError as error:
        raise unusable(folder, f"{Path(error.filename or DESCRIPTION).name}: {error.strerror}") from None
    except (ValueError, KeyError, TypeError, AttributeError):
        raise unusable(folder, f"there is damage in {DESCRIPTION}") from None
    return description


def unusable(folder: Path, cause: str) -> PurviewError:
    return PurviewError(f"{folder}: the language cannot be used ({cause}); run `purview languages add {folder.name}`")


def require_extra(*more: str) -> None:
    """Raises unless Hunspell is installed, and any `more` packages."""
    if not all(map(find_spec, ("hunspell", *more))):
        raise PurviewError("other languages need Hunspell and wordfreq; install purview-checker[languages]")
