"""Measures the differential grammars and ALEK as their papers do: each on its own, with no judge.

Powers counts the true and false errors that the grammars report at a precision setting. Chodorow and Leacock take each
use of a target word as appropriate or not, and give the precision and recall of ALEK's verdicts on those.
"""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

from purview.evaluate.annotated import OPTIONAL, Record
from purview.evaluate.scoring import Figures, share
from purview.languages.english.models.confusions import Link
from purview.languages.english.models.differential import REACH, pair_key
from purview.languages.english.pack import Pack
from purview.text.tokens import SENTENCE, Kind, Token, key_of

# The number of pairs in Powers's experiment.
_POWERS_PAIRS = 78
# An error is in a target word's scope if it touches the word or a neighbour, whose cues are read.
_SCOPE = 1


class _Occurrence(NamedTuple):
    """One word of a record, with its context."""

    record: Record
    # All the record's tokens, and the word's index among them.
    tokens: list[Token]
    place: int
    # The word and those to each side, as the models know them.
    before: list[str]
    word: str
    after: list[str]


def measure_alone(pack: Pack, sets: Mapping[str, list[Record]], precision: float) -> dict[str, Figures]:
    """Returns a row of figures for each method on each set."""
    grammars, few = pack.differential, _commonest_pairs(pack)
    selections: dict[str, Callable[[str, str], bool]] = {
        "differential": grammars.has,
        f"differential of {len(few)} pairs": lambda one, other: pair_key(one, other) in few,
        "reliable differential": grammars.is_reliable,
    }
    rows = {
        f"{method}, {name}": _differential(pack, records, precision, is_selected)
        for method, is_selected in selections.items()
        for name, records in sets.items()
    }
    for method, ignored in (("ALEK", (OPTIONAL, "nonword")), ("ALEK against any edit", ())):
        rows |= {f"{method}, {name}": _alek(pack, records, ignored) for name, records in sets.items()}
    return rows


def _commonest_pairs(pack: Pack) -> set[str]:
    """Returns pairs chosen as Powers chose his: slips of the hand or the ear, by the commoner word's frequency."""
    pairs = dict.fromkeys(
        pair_key(word, confusion.meant)
        for word in pack.differential.common_words
        for confusion in pack.confusions.of(word)
        if confusion.link in (Link.KEYBOARD, Link.APOSTROPHE, Link.SOUND)
        if pack.differential.has(word, confusion.meant)
    )
    return set(list(pairs)[:_POWERS_PAIRS])


def _differential(
    pack: Pack, records: list[Record], precision: float, is_selected: Callable[[str, str], bool]
) -> Figures:
    counts = Counter[str]()
    for record, tokens, place, before, word, after in _occurrences(pack, records):
        counts["words"] += 1
        alternatives = [one.meant for one in pack.confusions.of(word) if is_selected(word, one.meant)]
        if not alternatives:
            continue
        token = tokens[place]
        is_wrong = any(record.corrected_by(token.start, token.end, other) for other in alternatives)
        all_odds = (pack.differential.decide(word, other, before, after) for other in alternatives)
        is_reported = any(odds and odds.passes(precision) for odds in all_odds)
        _count_use(counts, is_wrong, is_reported)
    return figures_alone(counts)


def _alek(pack: Pack, records: list[Record], ignored_kinds: tuple[str, ...]) -> Figures:
    counts = Counter[str]()
    for record, tokens, place, before, word, after in _occurrences(pack, records):
        counts["words"] += 1
        if pack.usage.is_target(word):
            scope = tokens[max(0, place - _SCOPE) : place + _SCOPE + 1]
            errors = (error for error in record.errors if error.kind not in ignored_kinds)
            is_wrong = any(error.touches(scope[0].start, scope[-1].end) for error in errors)
            _count_use(counts, is_wrong, is_reported=bool(pack.usage.anomalies(before, word, after)))
    return figures_alone(counts)


def _count_use(counts: Counter[str], is_wrong: bool, is_reported: bool) -> None:
    """Counts one word that the method could have reported."""
    counts["uses"] += 1
    if is_wrong:
        counts["errors"] += 1
    if is_reported:
        counts["true" if is_wrong else "false"] += 1


def figures_alone(counts: Counter[str]) -> Figures:
    return {
        "errors in scope": counts["errors"],
        "true errors": counts["true"],
        "false errors": counts["false"],
        "recall": share(counts["true"], counts["errors"]),
        "precision": share(counts["true"], counts["true"] + counts["false"]),
        # The precision of reporting at random.
        "chance": share(counts["errors"], counts["uses"]),
        "false/1k": share(counts["false"], counts["words"], 1000),
    }


def _occurrences(pack: Pack, records: list[Record]) -> Iterator[_Occurrence]:
    """Yields each word of each record. A record begins a sentence, as a text does in the engine."""
    for record in records:
        tokens = list(pack.tokenizer.tokens(record.text))
        keys = [SENTENCE, *map(key_of, tokens)]
        for place, token in enumerate(tokens):
            if token.kind is Kind.WORD:
                at = place + 1
                before, after = keys[max(0, at - REACH) : at], keys[at + 1 : at + 1 + REACH]
                yield _Occurrence(record, tokens, place, before, keys[at], after)
