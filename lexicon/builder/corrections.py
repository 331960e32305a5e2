"""Counts real corrections: each change of words, and how often each word was right and wrong."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from pathlib import Path

from rapidfuzz.distance import DamerauLevenshtein

from builder.corpus import tokenizer
from builder.sources import NoData
from purview.evaluate.annotated import OPTIONAL, Record, read_records
from purview.languages.english.models.corrections import MEANT_BY, Change, WordCounts
from purview.lexicon.storage import Table
from purview.text.tokens import Tokenizer, key_of

# One editor's taste can repeat a change hundreds of times, so no source counts for more than this.
_MOST_FROM_ONE_SOURCE = 12
_LONGEST_SIDE = 2
_FEWEST_SOURCES, _MAX_EDIT_DISTANCE = 2, 3


def read_sources(folder: Path) -> dict[str, list[Record]]:
    """Returns the records grouped by their source, which is their id up to its last hyphen."""
    if not (files := sorted([*folder.glob("*.jsonl"), *folder.glob("*.jsonl.xz")])):
        raise NoData(f"{folder} has no .jsonl or .jsonl.xz files of corrections")
    sources = defaultdict(list)
    for record in (record for path in files for record in read_records(path)):
        sources[record.name.rpartition("-")[0]].append(record)
    return dict(sources)


def write_corrections(sources: Mapping[str, list[Record]], path: Path) -> None:
    splitter = tokenizer()
    times, right, used_in, wrong = (Counter[str]() for _ in range(4))
    made_in = Counter[Change]()
    for records in sources.values():
        changes = [change for record in records for change in _changes(splitter, record)]
        own = Counter(key for change in changes for key in change.keys())  # noqa: SIM118
        times.update({key: min(count, _MOST_FROM_ONE_SOURCE) for key, count in own.items()})
        made_in.update({Change(change.written, change.meant) for change in changes})
        wrong.update(change.written for change in changes if change.written)
        words = Counter(word for record in records for word in _words(splitter, record.corrected(record.errors)))
        right.update(words)
        used_in.update(words.keys())
    uses = (
        (word, " ".join(map(str, WordCounts(right[word], used_in[word], wrong[word])))) for word in {*right, *wrong}
    )
    counts = ((key, str(count)) for key, count in times.items())
    Table.write(path, [*uses, *counts, *_usual_slips(made_in, times)])


def _usual_slips(made_in: Counter[Change], times: Counter[str]) -> Iterable[tuple[str, str]]:
    """Yields table rows for the changes of one word to another that is spelt much like it.

    Other changes are mostly matters of style. `made_in` counts the sources of each change, and `times` its occurrences.
    """
    meant_by = defaultdict(list)
    for change, sources in sorted(made_in.items()):
        written, meant = change.written, change.meant
        are_words = all(side.replace("'", "").isalpha() for side in (written, meant))
        if (
            are_words
            and sources >= _FEWEST_SOURCES
            and DamerauLevenshtein.distance(written, meant) <= _MAX_EDIT_DISTANCE
        ):
            meant_by[MEANT_BY + written].append(f"{meant} {times[change.keys()[0]]}")
    return ((key, " ".join(entries)) for key, entries in meant_by.items())


def _changes(splitter: Tokenizer, record: Record) -> Iterable[Change]:
    written = _words(splitter, record.text)
    for error in (error for error in record.errors if error.kind != OPTIONAL):
        change = Change.between(written, _words(splitter, record.corrected([error])))
        if 0 < max(len(change.written.split()), len(change.meant.split())) <= _LONGEST_SIDE:
            yield change


def _words(splitter: Tokenizer, text: str) -> list[str]:
    return list(map(key_of, splitter.tokens(text)))
