"""Measures the differential grammars and ALEK as their papers do: each on its own, with no judge.

Powers counts the true and false errors that the grammars report at a precision setting. Chodorow and Leacock take each
use of a target word as appropriate or not, and give the precision and recall of ALEK's verdicts on those.
"""

from collections import Counter
from collections.abc import Iterator, Mapping

from purview.evaluate.annotated import OPTIONAL, Record
from purview.evaluate.scoring import Figures, share
from purview.models.confusions import Link
from purview.models.differential import pair_key
from purview.pack import Pack
from purview.text.tokens import Kind, Token
from purview.view.vocabulary import key_of

_GRAMMAR_REACH, _POWERS_PAIRS = 3, 78
# An error is in a target word's scope if it lies among the cues that are read.
_SCOPE = 1


def measure_alone(pack: Pack, sets: Mapping[str, list[Record]], precision: float) -> dict[str, Figures]:
    few = _commonest_pairs(pack)
    return {
        **{f"differential, {name}": _differential(pack, records, precision) for name, records in sets.items()},
        **{
            f"differential of {len(few)} pairs, {name}": _differential(pack, sets[name], precision, few)
            for name in sets
        },
        **{f"ALEK, {name}": _alek(pack, records) for name, records in sets.items()},
    }


def _commonest_pairs(pack: Pack) -> set[str]:
    """As Powers chose his: slips of the hand or the ear, in order of the commoner word's frequency."""
    pairs = dict.fromkeys(
        pair_key(word, rival.meant)
        for word in pack.differential.common_words
        for rival in pack.confusions.of(word)
        if rival.link in (Link.KEYBOARD, Link.APOSTROPHE, Link.SOUND) and pack.differential.has(word, rival.meant)
    )
    return set(list(pairs)[:_POWERS_PAIRS])


def _differential(pack: Pack, records: list[Record], precision: float, pairs: set[str] | None = None) -> Figures:
    counts = Counter[str]()
    for record, tokens, keys, place in _words(pack, records):
        token, word = tokens[place], keys[place]
        before, after = keys[max(0, place - _GRAMMAR_REACH) : place], keys[place + 1 : place + 1 + _GRAMMAR_REACH]
        rivals = [rival.meant for rival in pack.confusions.of(word) if pack.differential.has(word, rival.meant)]
        rivals = [rival for rival in rivals if pairs is None or pair_key(word, rival) in pairs]
        decisions = (pack.differential.decide(word, rival, before, after) for rival in rivals)
        is_wrong = any(record.mended_by(token.start, token.end, rival) for rival in rivals)
        counts.update(words=1, errors=is_wrong)
        if any(decision and decision.passes(precision) for decision in decisions):
            counts["true" if is_wrong else "false"] += 1
    return _figures(counts)


def _alek(pack: Pack, records: list[Record]) -> Figures:
    counts = Counter[str]()
    for record, tokens, keys, place in _words(pack, records):
        counts["words"] += 1
        if pack.usage.is_target(keys[place]):
            scope = tokens[max(0, place - _SCOPE) : place + _SCOPE + 1]
            errors = (error for error in record.errors if error.kind not in (OPTIONAL, "nonword"))
            is_wrong = any(error.touches(scope[0].start, scope[-1].end) for error in errors)
            counts["errors"] += is_wrong
            if pack.usage.anomalies(keys[:place], keys[place], keys[place + 1 :]):
                counts["true" if is_wrong else "false"] += 1
    return _figures(counts)


def _figures(counts: Counter[str]) -> Figures:
    return {
        "errors in scope": counts["errors"],
        "true errors": counts["true"],
        "false errors": counts["false"],
        "recall": share(counts["true"], counts["errors"]),
        "precision": share(counts["true"], counts["true"] + counts["false"]),
        "false/1k": share(counts["false"], counts["words"], 1000),
    }


def _words(pack: Pack, records: list[Record]) -> Iterator[tuple[Record, list[Token], list[str], int]]:
    for record in records:
        tokens = list(pack.tokenizer.tokens(record.text))
        keys = list(map(key_of, tokens))
        yield from ((record, tokens, keys, place) for place, token in enumerate(tokens) if token.kind is Kind.WORD)
