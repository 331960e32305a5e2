"""Folds a word to the form that tables are keyed by, and gives a replacement the writer's style."""

import re
import unicodedata
from enum import StrEnum
from functools import cache
from math import inf

INVISIBLE = "\u00ad\u200c\u200d\u2060"
APOSTROPHES = "'’ʼ"
_PLAIN = str.maketrans(
    dict.fromkeys(INVISIBLE, "") | dict.fromkeys(APOSTROPHES, "'") | {"ﬀ": "ff", "ﬁ": "fi", "ﬂ": "fl", "ﬃ": "ffi"}
)
_COMBINING = re.compile("[\u0300-\u036f]")
_STRETCHED = re.compile(r"(\w)\1{2,}")


class Case(StrEnum):
    """The pattern of capitals in a word."""

    LOWER = "lower"
    TITLE = "title"
    UPPER = "upper"
    MIXED = "mixed"


def plain(word: str) -> str:
    """Returns `word` with composed accents, straight apostrophes and no invisible characters."""
    return word if word.isascii() else unicodedata.normalize("NFC", word.translate(_PLAIN))


def fold(word: str) -> str:
    """Returns the form of `word` that tables are keyed by: plain, and in lower case."""
    return word if word.isascii() and word.islower() else plain(word).lower()


def without_accents(word: str) -> str:
    return word if word.isascii() else _COMBINING.sub("", unicodedata.normalize("NFD", word))


@cache
def script_of(letter: str) -> str:
    """Returns Unicode's name for the script of a letter or a mark, such as "LATIN"; empty for any other character."""
    return unicodedata.name(letter, "").partition(" ")[0] if unicodedata.category(letter)[0] in "LM" else ""


def case_of(word: str) -> Case:
    if word == word.lower():
        return Case.LOWER
    if word[1:] == word[1:].lower():
        return Case.TITLE
    return Case.UPPER if plain(word).removesuffix("'s").isupper() else Case.MIXED


def has_two_capitals(word: str) -> bool:
    """Whether the shift key was let go one letter late, as in "THe"."""
    return len(word) > 2 and word[:2].isalpha() and word[:2].isupper() and word[2:].islower()


def has_stretched_letter(word: str) -> bool:
    """Whether a letter comes three times running, as it does in no word."""
    return bool(_STRETCHED.search(word))


def with_runs_cut(word: str, length: int, longest: float = inf) -> str:
    """Returns `word` with each stretched letter written `length` times, unless it comes over `longest` times."""
    return _STRETCHED.sub(lambda run: run[1] * length if len(run[0]) <= longest else run[0], word)


def in_style_of(written: str, replacement: str, apostrophe: str = "'") -> str:
    """Returns `replacement` with the capitals, the form of accents and the apostrophe of `written`.

    It keeps the capitals that it has, which the lexicon demands. `apostrophe` is used if `written` has none.
    """
    if written.isupper() and sum(map(str.isalpha, written)) > 1:
        replacement = replacement.upper()
    elif written[:1].isupper() and case_of(replacement.partition(" ")[0]) is Case.LOWER:
        replacement = replacement[:1].upper() + replacement[1:]
    if _COMBINING.search(written):
        replacement = unicodedata.normalize("NFD", replacement)
    apostrophe = next((letter for letter in written if letter in APOSTROPHES), apostrophe)
    return replacement.replace("'", apostrophe)
