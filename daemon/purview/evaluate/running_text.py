"""Joins sentences into documents, so that the judge sees a slip followed by clean text, as it is in real writing."""

import random
from collections.abc import Iterator

from purview.evaluate.annotated import Record

_MOST_SENTENCES = 10
_GAP = "\n\n"


def woven(records: list[Record], seed: int = 0) -> Iterator[Record]:
    """The records of one source, in a random order and in documents of random lengths."""
    chance = random.Random(seed)
    left = chance.sample(records, len(records))
    while left:
        size = chance.randint(1, _MOST_SENTENCES)
        yield _joined(left[-size:])
        del left[-size:]


def _joined(records: list[Record]) -> Record:
    text, errors = "", []
    for record in records:
        text += _GAP * bool(text)
        errors += [error._replace(start=error.start + len(text), end=error.end + len(text)) for error in record.errors]
        text += record.text
    return Record(text, errors)
