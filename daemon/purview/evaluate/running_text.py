"""Makes documents out of annotated sentences, so that errors and clean text both come at every depth.

Most sets have their errors in lone sentences and their clean text in paragraphs. A judge fitted to them as they are
would learn that a word far into a text is right. Records are only ever joined with others of their own fold.
"""

import re
from collections.abc import Iterator, Sequence
from random import Random

from purview.evaluate.annotated import OPTIONAL, Record

FOLDS = 5
# How many characters of clean text lead up to a buried error.
DEPTH = 500
_MOST_SENTENCES = 10
_SENTENCE_END = re.compile(r"(?<!\b[A-Z])(?<!\b[A-Z][a-z])[.?!](?= \S)")
_SENTENCE_START = re.compile(r"(?<=[a-z]{2}[.?!] )(?=[A-Z])")


def by_fold(records: Sequence[Record]) -> list[list[Record]]:
    folds: list[list[Record]] = [[] for _ in range(FOLDS)]
    for record in records:
        folds[record.fold_key % FOLDS].append(record)
    return folds


def woven(records: Sequence[Record], seed: int = 0) -> Iterator[Record]:
    """Yields the records of one source, in a random order, joined into documents of random lengths."""
    random = Random(seed)
    for fold in by_fold(records):
        left = random.sample(fold, len(fold))
        while left:
            size = random.randint(1, _MOST_SENTENCES)
            yield joined(left[-size:])
            del left[-size:]


def joined(records: Sequence[Record]) -> Record:
    """Returns the records as one document. Whole sentences run on, and anything else is a paragraph of its own."""
    text, errors = "", []
    for record in records:
        if text:
            opening_error = next((error for error in record.errors if error.start == 0), None)
            as_meant = record.corrected([opening_error] if opening_error else [])
            text += " " if text.endswith((".", "?", "!")) and as_meant[:1].isupper() else "\n\n"
        errors += [error._replace(start=error.start + len(text), end=error.end + len(text)) for error in record.errors]
        text += record.text
    return Record(text, errors, records[-1].name, records[-1].fold_key)


def sentences(paragraph: Record) -> Iterator[Record]:
    """Yields the sentences, cut at each full stop, question mark and exclamation mark that no error takes in."""
    text, start = paragraph.text, 0
    for end in [*(stop.end() for stop in _SENTENCE_END.finditer(text)), len(text)]:
        if not any(error.start <= end < error.end for error in paragraph.errors):
            own = (error for error in paragraph.errors if start <= error.start and error.end <= end)
            errors = [error._replace(start=error.start - start, end=error.end - start) for error in own]
            yield Record(text[start:end], errors, paragraph.name)
            start = end + 1


def in_paragraphs(records: Sequence[Record], size: int) -> Iterator[Record]:
    """Yields the records of each fold, in their order, joined so many at a time."""
    for fold in by_fold(records):
        yield from (joined(fold[start : start + size]) for start in range(0, len(fold), size))


def without_errors(record: Record) -> Record | None:
    """Returns the record as it was meant.

    None if its annotators disagreed on its words, which may then still be wrong.
    """
    optional = (error for error in record.errors if error.kind == OPTIONAL)
    if any(_letters(record.text[error.start : error.end]) != _letters(error.fix) for error in optional):
        return None
    return Record(record.corrected(record.errors), [], record.name, record.fold_key)


def _letters(text: str) -> str:
    return "".join(filter(str.isalnum, text)).lower()


def cut(paragraph: Record) -> Iterator[Record]:
    """Yields a clean paragraph in two parts if it has several sentences, so that more of it is at a text's start."""
    starts = [match.start() for match in _SENTENCE_START.finditer(paragraph.text)]
    middle = Random(paragraph.fold_key).choice(starts) if starts else 0
    parts = paragraph.text[:middle].rstrip(), paragraph.text[middle:]
    return (Record(part, [], paragraph.name, paragraph.fold_key) for part in parts if part)


def buried(record: Record, clean: Sequence[Record]) -> Record:
    """Returns the record after enough of the `clean` ones, other than its own, to put its first error at `DEPTH`."""
    others = [other for other in clean if other.fold_key != record.fold_key]
    before, depth = [], min(error.start for error in record.errors)
    for other in Random(record.fold_key).sample(others, min(len(others), DEPTH)):
        if depth >= DEPTH:
            break
        before.append(other)
        depth += len(other.text) + 1
    return joined([*before, record])
