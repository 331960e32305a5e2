"""Learns the channel model's costs of spelling errors from real misspellings, after Brill and Moore.

Each misspelling is aligned with its word. Every run of differences counts as a pair of strings, alone and with up to
two neighbouring letters. A pair's probability is its count over that of its lexical side in the words meant.
"""

from collections import defaultdict
from collections.abc import Iterator
from math import log
from pathlib import Path
from typing import NamedTuple

from rapidfuzz.distance import OSA, Levenshtein

from builder.vocabulary import MergedVocabulary
from purview.lexicon.channel import LETTER_GROUPS, LONGEST_PAIR, START, STOP, differing
from purview.lexicon.storage import Table

# The share of words that a middling speller gets wrong.
_ERROR_RATE = 0.03
_DISCOUNT = 1.0
_SMOOTHING = 30
# A pair must occur in this many families of words. Words that begin with the same few letters are one family.
_MIN_FAMILIES, _FAMILY_LETTERS = 3, 5
_MAX_COST = 12.0
# How many pairs become rules for the search of the letter graph.
_GROUPS_IN_WALK = 120


def examples(vocabulary: MergedVocabulary) -> Iterator[tuple[str, str, float]]:
    """Yields each word meant, its misspelling, and a weight, which is higher if wordfreq has the misspelling."""
    for typed, rights in sorted(vocabulary.misspellings.items()):
        weight = 1.0 + 2 * vocabulary.zipf.get(typed, 0.0) ** 2
        for meant in rights:
            if vocabulary.is_common(meant) and OSA.distance(meant, typed) <= 3:
                yield meant, typed, weight / len(rights)


class _Difference(NamedTuple):
    """A span of the word meant, and the span that was typed in its place."""

    start: int
    end: int
    typed_start: int
    typed_end: int


def _differences(meant: str, typed: str) -> list[_Difference]:
    """Returns the spans that differ. Those one letter apart are merged, as the halves of a transposition are."""
    spans = [
        _Difference(op.src_start, op.src_end, op.dest_start, op.dest_end)
        for op in Levenshtein.opcodes(meant, typed)
        if op.tag != "equal"
    ]
    merged: list[_Difference] = []
    for start, end, typed_start, typed_end in spans:
        if merged:
            last = merged[-1]
            if start - last.end <= 1 and max(end - last.start, typed_end - last.typed_start) < LONGEST_PAIR:
                start, typed_start = last.start, last.typed_start
                merged.pop()
        merged.append(_Difference(start, end, typed_start, typed_end))
    return merged


def _pairs(meant: str, typed: str) -> set[tuple[str, str]]:
    """Returns each difference as a pair of strings, meant and typed, with each allowed amount of context."""
    found = set()
    for start, end, typed_start, typed_end in _differences(meant, typed):
        for left, right in ((0, 0), (1, 0), (0, 1), (1, 1), (2, 0), (0, 2), (1, 2)):
            if min(start, typed_start) >= left and end + right <= len(meant) and typed_end + right <= len(typed):
                found.add((meant[start - left : end + right], typed[typed_start - left : typed_end + right]))
    return {pair for pair in found if max(map(len, pair)) <= LONGEST_PAIR and pair[0] != pair[1]}


def write_channel(vocabulary: MergedVocabulary, pack: Path) -> None:
    slips: dict[tuple[str, str], float] = defaultdict(float)
    # The families of words that show each pair. One family can have hundreds of slips, and is still no pattern.
    families: dict[tuple[str, str], set[str]] = defaultdict(set)
    lexical_counts: dict[str, float] = defaultdict(float)
    for meant, typed, weight in examples(vocabulary):
        meant, typed = START + meant + STOP, START + typed + STOP
        for pair in _pairs(meant, typed):
            slips[pair] += weight
            families[pair].add(meant[:_FAMILY_LETTERS])
        for length in range(LONGEST_PAIR + 1):
            for start in range(len(meant) - length + 1):
                lexical_counts[meant[start : start + length]] += weight

    costs = {
        pair: -log(_ERROR_RATE * (count - _DISCOUNT) / (lexical_counts[pair[0]] + _SMOOTHING))
        for pair, count in sorted(slips.items())
        if len(families[pair]) >= _MIN_FAMILIES and count > _DISCOUNT
    }
    by_surface = defaultdict(list)
    for (lexical, surface), cost in costs.items():
        if cost <= _MAX_COST:
            by_surface[surface].append(f"{lexical} {cost:.1f}")
    Table.write(pack / "channel.marisa", ((surface, " ".join(row)) for surface, row in by_surface.items()))
    _write_letter_groups({pair: len(families[pair]) / cost**3 for pair, cost in costs.items() if cost < 9}, pack)


def _write_letter_groups(usefulness: dict[tuple[str, str], float], pack: Path) -> None:
    """Writes, as two-level rules, the most useful pairs that no single Damerau rule covers."""
    groups = [
        pair
        for pair in usefulness
        if "".join(pair).isalpha() and differing(*pair) == (0, 0) and OSA.distance(*pair) > 1 and all(pair)
    ]
    lines = [
        f"{lexical}-as-{surface}: * - {' '.join(lexical)} - * => * - {' '.join(surface)} - *\n"
        for lexical, surface in sorted(groups, key=lambda pair: -usefulness[pair])[:_GROUPS_IN_WALK]
    ]
    (pack / LETTER_GROUPS).write_text("# Learned by the builder from real misspellings.\n" + "".join(lines))
