"""Scores findings on errors between words: one comma, hyphen or word that is put in or taken out."""

import re
from collections import Counter
from collections.abc import Iterable

from purview.evaluate.annotated import GAP, Record
from purview.text.letters import fold
from purview.text.tokens import COMMA, HYPHEN
from purview.view.verdicts import Verdict

KINDS = ("comma", "hyphen", "missing", "extra")
_MARKS = {COMMA: "comma", HYPHEN: "hyphen"}
_PIECE = re.compile(r"[\w']+|\S")


def _changed(text: str, start: int, end: int, replacement: str) -> tuple[str, ...]:
    return tuple(_PIECE.findall(fold(text[:start] + replacement + text[end:])))


def _kind(written: tuple[str, ...], meant: tuple[str, ...]) -> str | None:
    """Returns which of `KINDS` the change is, if any."""
    put_in, taken_out = Counter(meant) - Counter(written), Counter(written) - Counter(meant)
    if (put_in + taken_out).total() != 1:
        return None
    (piece,) = put_in + taken_out
    if piece.isalpha():
        return "missing" if put_in else "extra"
    return _MARKS.get(piece)


def tally_gaps(record: Record, findings: Iterable[Verdict]) -> Counter[str]:
    """Counts the gaps and those fixed, and the first suggestions of each kind and those that any annotator made."""
    text, counts = record.text, Counter[str]()
    made = {_changed(text, error.start, error.end, error.fix): error.kind for error in reversed(record.errors)}
    offered = {_changed(text, *found.span, found.suggestions[0]) for found in findings if found.suggestions}
    written = _changed(text, 0, 0, "")
    for meant in offered | made.keys():
        if kind := _kind(written, meant):
            is_gap, is_offered = made.get(meant) == GAP, meant in offered
            counts[f"gaps: {kind}"] += is_gap
            counts[f"gaps fixed: {kind}"] += is_gap and is_offered
            counts[f"gaps offered: {kind}"] += is_offered
            counts[f"gaps right: {kind}"] += is_offered and meant in made
    return counts
