"""A 4-gram model of syntax: the commonest words stand for themselves, and every other for its likeliest tags."""

import json
from collections.abc import Iterable
from functools import lru_cache
from pathlib import Path

from purview.languages.english.models.tags import TagModel
from purview.lexicon.ngrams import BackoffModel
from purview.text.tokens import UNKNOWN

ORDER = 4
FIRST_CODE = 0x20


def class_names(tags: TagModel, word: str) -> list[str]:
    """Returns the classes that may stand for the word, from the most specific to the least."""
    first, *second = tags.main_tags(word)
    if second:
        return [word, f"{first}/{second[0]}", f"{first}/", UNKNOWN]
    return [word, f"{first}/", UNKNOWN]


class ClassModel(BackoffModel):
    """A back-off model over word classes, each of which is encoded as one character."""

    def __init__(self, pack: Path, tags: TagModel) -> None:
        super().__init__(pack / "class-grams", ORDER)
        self._tags = tags
        names = json.loads((pack / "classes.json").read_bytes())
        self._codes = {name: chr(code) for code, name in enumerate(names, FIRST_CODE)}
        self._code = lru_cache(maxsize=1 << 10)(self._code_of)

    def _code_of(self, word: str) -> str:
        return next(self._codes[name] for name in class_names(self._tags, word) if name in self._codes)

    def encode(self, words: Iterable[str]) -> str:
        return "".join(map(self._code, words))
