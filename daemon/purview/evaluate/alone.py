"""Measures the differential grammars and ALEK as their papers do: each on its own, with no judge.

Powers counts the true and false errors that the grammars report at a precision setting. Chodorow and Leacock take each
use of a target word as appropriate or not, and give the precision and recall of ALEK's verdicts on those.
"""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping

from purview.evaluate.annotated import OPTIONAL, Record
from purview.evaluate.scoring import Figures, share
from purview.models.confusions import Link
from purview.models.differential import REACH, pair_key
from purview.models.ngrams import SENTENCE
from purview.pack import Pack
from purview.text.tokens import Kind, Token
from purview.view.vocabulary import key_of

# The words before, the word, and the words after.
_Context = tuple[list[str], str, list[str]]
_POWERS_PAIRS = 78
# An error is in a target word's scope if it touches the word or a neighbour, whose cues are read.
_SCOPE = 1


def measure_alone(pack: Pack, sets: Mapping[str, list[Record]], precision: float) -> dict[str, Figures]:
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
    """As Powers chose his: slips of the hand or the ear, in order of the commoner word's frequency."""
    pairs = dict.fromkeys(
        pair_key(word, rival.meant)
        for word in pack.differential.common_words
        for rival in pack.confusions.of(word)
        if rival.link in (Link.KEYBOARD, Link.APOSTROPHE, Link.SOUND) and pack.differential.has(word, rival.meant)
    )
    return set(list(pairs)[:_POWERS_PAIRS])


def _differential(
    pack: Pack, records: list[Record], precision: float, is_selected: Callable[[str, str], bool]
) -> Figures:
    counts = Counter[str]()
    for record, tokens, place, (before, word, after) in _words(pack, records):
        token = tokens[place]
        rivals = [rival.meant for rival in pack.confusions.of(word) if is_selected(word, rival.meant)]
        decisions = (pack.differential.decide(word, rival, before, after) for rival in rivals)
        is_wrong = any(record.corrected_by(token.start, token.end, rival) for rival in rivals)
        counts.update(words=1, uses=bool(rivals), errors=is_wrong)
        if any(decision and decision.passes(precision) for decision in decisions):
            counts["true" if is_wrong else "false"] += 1
    return figures_alone(counts)


def _alek(pack: Pack, records: list[Record], ignored_kinds: tuple[str, ...]) -> Figures:
    counts = Counter[str]()
    for record, tokens, place, (before, word, after) in _words(pack, records):
        counts["words"] += 1
        if pack.usage.is_target(word):
            scope = tokens[max(0, place - _SCOPE) : place + _SCOPE + 1]
            errors = (error for error in record.errors if error.kind not in ignored_kinds)
            is_wrong = any(error.touches(scope[0].start, scope[-1].end) for error in errors)
            counts.update(uses=1, errors=is_wrong)
            if pack.usage.anomalies(before, word, after):
                counts["true" if is_wrong else "false"] += 1
    return figures_alone(counts)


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


def _words(pack: Pack, records: list[Record]) -> Iterator[tuple[Record, list[Token], int, _Context]]:
    """Each word with its place among its record's tokens. A record begins a sentence, as a text does in the engine."""
    for record in records:
        tokens = list(pack.tokenizer.tokens(record.text))
        keys = [SENTENCE, *map(key_of, tokens)]
        for place, token in enumerate(tokens):
            if token.kind is Kind.WORD:
                at = place + 1
                yield record, tokens, place, (keys[max(0, at - REACH) : at], keys[at], keys[at + 1 : at + 1 + REACH])
