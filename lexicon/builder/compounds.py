"""Counts each hyphenated compound of the corpus, and the same words with spaces, before a noun and elsewhere."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from builder.backoff import Grams
from builder.corpus import Corpus
from purview import paths
from purview.languages.english.models import TagModel
from purview.languages.english.models.compounds import FILE, MOST_PARTS, STEPS_IN_A_NAT
from purview.lexicon.storage import Table
from purview.lexicon.words import Lexicon
from purview.text.files import read_toml
from purview.text.tokens import HYPHEN, NUMBER

Flags = NDArray[np.bool_]
# How often a compound must have its hyphens to be listed, and a word must be a part of one.
_FEWEST_USES, _FEWEST_AS_PART = 3, 5
_ANY = ""


class _Text:
    """The corpus without its hyphens, as the numbers of folded words, and what is known of each place in it."""

    def __init__(self, corpus: Corpus, lexicon: Lexicon, tags: TagModel) -> None:
        numbers = {_ANY: 0}
        folded = np.array([numbers.setdefault(name.lower(), len(numbers)) for name in corpus.types], np.int32)
        stream = folded[corpus.stream]
        is_hyphen = stream == numbers[HYPHEN]
        self.names, self.words = list(numbers), stream[~is_hyphen]
        self.follows_hyphen = np.roll(is_hyphen, 1)[~is_hyphen]

        of_nouns = read_toml(paths.RULES / "words.toml")["compounds"]["modified"]
        self.is_listed = np.array([name in (_ANY, NUMBER) or name in lexicon.graph for name in self.names])
        tag_of = [tags.likeliest(name) if listed else "" for name, listed in zip(numbers, self.is_listed, strict=True)]
        self.is_noun = np.isin(tag_of, of_nouns)[self.words]
        self.number = numbers[NUMBER]
        self.is_number = np.isin(tag_of, ["CD", NUMBER])[self.words]

    def runs(self, size: int) -> tuple[Grams, Flags, Flags, Flags]:
        """Returns each run of so many words, and whether it is one whole compound, has no hyphen, precedes a noun."""
        hyphens = sliding_window_view(self.follows_hyphen, size + 1)
        stands_alone = ~hyphens[:, 0] & ~hyphens[:, -1]
        is_hyphenated = stands_alone & hyphens[:, 1:-1].all(1)
        is_open = stands_alone & ~hyphens[:, 1:-1].any(1)
        return sliding_window_view(self.words, size)[:-1], is_hyphenated, is_open, self.is_noun[size:]


def _counted(text: _Text, fewest: int, runs: Grams, *flags: Flags) -> Iterator[tuple[str, str]]:
    """Yields a row of the table for each of the runs that is hyphenated often enough."""
    is_hyphenated, is_open, precedes_noun = flags
    keys = np.zeros(len(runs), np.int64)
    for column in runs.T:
        # Four numbers may overflow, which leaves a hash that is as good.
        keys = keys * len(text.names) + column
    found, first, times = np.unique(keys[is_hyphenated], return_index=True, return_counts=True)
    compounds = runs[is_hyphenated][first]
    is_kept = (times >= fewest) & text.is_listed[compounds].all(1)
    found, compounds = found[is_kept], compounds[is_kept]
    row = np.searchsorted(found, keys).clip(max=len(found) - 1)
    is_found = found[row] == keys
    # In the order of the fields of `Uses`.
    ways = [written & place for place in (precedes_noun, ~precedes_noun) for written in (is_hyphenated, is_open)]
    counts = np.column_stack([np.bincount(row[is_found & way], minlength=len(found)) for way in ways])
    for parts, steps in zip(compounds, np.round(np.log1p(counts) * STEPS_IN_A_NAT).astype(int), strict=True):
        yield HYPHEN.join(text.names[part] for part in parts), "".join(map(chr, steps))


def write_compounds(corpus: Corpus, pack: Path) -> None:
    """Takes a `corpus` that has its hyphens."""
    lexicon = Lexicon(pack, paths.RULES)
    text, rows = _Text(corpus, lexicon, TagModel(pack, lexicon)), dict[str, str]()
    for size in range(2, MOST_PARTS + 1):
        runs, *flags = text.runs(size)
        rows.update(_counted(text, _FEWEST_USES, runs, *flags))
        begins_with_number = text.is_number[: len(runs)]
        with_any_number = runs[begins_with_number]
        with_any_number[:, 0] = text.number
        rows.update(_counted(text, _FEWEST_USES, with_any_number, *(flag[begins_with_number] for flag in flags)))
    pairs, *flags = text.runs(2)
    for kept in ([1, 0], [0, 1]):
        rows.update(_counted(text, _FEWEST_AS_PART, pairs * np.array(kept, np.int32), *flags))
    Table.write(pack / FILE, rows.items())
