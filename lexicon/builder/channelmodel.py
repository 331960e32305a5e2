"""Learns the speller's half of the channel from real misspellings, after Brill and Moore.

Each misspelling is aligned with its word. Every run of differences counts as a pair of strings, alone and
with up to two neighbouring letters. A pair's chance is its count over that of its lexical side in the words meant.
"""

from collections import defaultdict
from collections.abc import Iterator
from math import log
from pathlib import Path

from rapidfuzz.distance import OSA, Levenshtein

from builder.vocabulary import Vocabulary
from purview.lexicon.storage import Table
from purview.models.channel import LETTER_GROUPS, LONGEST_PAIR, START, STOP, differing

# The share of words that a middling speller gets wrong.
_ERROR_RATE = 0.03
_DISCOUNT = 1.0
_SMOOTHING = 30
_MIN_FAMILIES, _FAMILY_LETTERS = 3, 5
_DEAREST = 12.0
_GROUPS_IN_WALK = 120


def examples(vocabulary: Vocabulary) -> Iterator[tuple[str, str, float]]:
    """Pairs of meant and typed, each with a weight: a misspelling that wordfreq has met is a commoner one."""
    for typed, rights in sorted(vocabulary.misspellings.items()):
        weight = 1.0 + 2 * vocabulary.zipf.get(typed, 0.0) ** 2
        for meant in rights:
            if vocabulary.is_common(meant) and OSA.distance(meant, typed) <= 3:
                yield meant, typed, weight / len(rights)


def _differences(meant: str, typed: str) -> list[tuple[int, int, int, int]]:
    """Spans of the two that differ. Those one letter apart are also taken together, as a transposition is."""
    spans = [
        (op.src_start, op.src_end, op.dest_start, op.dest_end)
        for op in Levenshtein.opcodes(meant, typed)
        if op.tag != "equal"
    ]
    merged: list[tuple[int, int, int, int]] = []
    for start, end, typed_start, typed_end in spans:
        if merged and start - merged[-1][1] <= 1 and max(end - merged[-1][0], typed_end - merged[-1][2]) < LONGEST_PAIR:
            start, _, typed_start, _ = merged.pop()
        merged.append((start, end, typed_start, typed_end))
    return merged


def _pairs(meant: str, typed: str) -> set[tuple[str, str]]:
    found = set()
    for start, end, typed_start, typed_end in _differences(meant, typed):
        for left, right in ((0, 0), (1, 0), (0, 1), (1, 1), (2, 0), (0, 2), (1, 2)):
            if min(start, typed_start) >= left and end + right <= len(meant) and typed_end + right <= len(typed):
                found.add((meant[start - left : end + right], typed[typed_start - left : typed_end + right]))
    return {pair for pair in found if max(map(len, pair)) <= LONGEST_PAIR and pair[0] != pair[1]}


def write_channel(vocabulary: Vocabulary, pack: Path) -> None:
    slips: dict[tuple[str, str], float] = defaultdict(float)
    # The families of words that show each pair. The list has hundreds of slips for some, and one is no pattern.
    witnesses: dict[tuple[str, str], set[str]] = defaultdict(set)
    chances: dict[str, float] = defaultdict(float)
    for meant, typed, weight in examples(vocabulary):
        meant, typed = START + meant + STOP, START + typed + STOP
        for pair in _pairs(meant, typed):
            slips[pair] += weight
            witnesses[pair].add(meant[:_FAMILY_LETTERS])
        for length in range(LONGEST_PAIR + 1):
            for start in range(len(meant) - length + 1):
                chances[meant[start : start + length]] += weight

    costs = {
        pair: -log(_ERROR_RATE * (count - _DISCOUNT) / (chances[pair[0]] + _SMOOTHING))
        for pair, count in sorted(slips.items())
        if len(witnesses[pair]) >= _MIN_FAMILIES and count > _DISCOUNT
    }
    by_surface = defaultdict(list)
    for (lexical, surface), cost in costs.items():
        if cost <= _DEAREST:
            by_surface[surface].append(f"{lexical} {cost:.1f}")
    Table.write(pack / "channel.marisa", ((surface, " ".join(row)) for surface, row in by_surface.items()))
    _write_letter_groups({pair: len(witnesses[pair]) / cost**3 for pair, cost in costs.items() if cost < 9}, pack)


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
