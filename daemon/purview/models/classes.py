"""A 4-gram model of syntax: the commonest words stand for themselves, and every other for its likeliest tags."""

import json
from collections.abc import Iterable
from functools import lru_cache
from pathlib import Path

from purview.models.ngrams import UNKNOWN, BackoffModel
from purview.models.tags import TagModel

ORDER = 4
FIRST_CODE = 0x20
_SECOND_TAG_SHARE = 0.2


def class_names(tags: TagModel, word: str) -> list[str]:
    """What may stand for the word, from the most telling to the least."""
    first, *others = tags.ranked(word)
    both = [f"{first[0]}/{name}" for name, share in others[:1] if share >= _SECOND_TAG_SHARE]
    return [word, *both, f"{first[0]}/", UNKNOWN]


class ClassModel(BackoffModel):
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
