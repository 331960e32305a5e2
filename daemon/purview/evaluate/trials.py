"""Runs the engine over annotated text, and keeps each hearing with the outcomes that would have been right."""

from collections.abc import Iterator
from typing import NamedTuple

from purview.engine.checker import Checker
from purview.engine.judge import case_of, outcomes
from purview.engine.settings import Settings
from purview.engine.window import Hearings
from purview.evaluate.annotated import OPTIONAL, Record
from purview.evidence.hearing import Evidence, Hearing
from purview.propose.view import Standing

KEEP_OUTCOME, LOST_OUTCOME, FIRST_CANDIDATE = range(3)
RULED_OUT = "ruled out"


class Trial(NamedTuple):
    case: str
    outcomes: list[Evidence]
    right: list[int]
    # Whether this was the word's last hearing, or an earlier one with less context.
    last: bool
    record: int


def right_outcomes(record: Record, hearing: Hearing) -> list[int]:
    """Empty where the annotation does not say."""
    token = hearing.view.word.token
    touched = [error for error in record.errors if error.touches(token.start, token.end)]
    right, touches_optional = [], bool(touched)
    for number, candidate in enumerate(hearing.candidates, FIRST_CANDIDATE):
        start, end = hearing.view.span(*candidate.proposal[:2])
        replacement = candidate.proposal.replacement
        if replacement is not None and record.mended_by(start, end, replacement):
            right.append(number)
    if right:
        return right
    if hearing.view.word.standing is Standing.DIALECT:
        return []
    if not hearing.view.word.doubtful:
        doubts = [n for n, c in enumerate(hearing.candidates, FIRST_CANDIDATE) if c.proposal.replacement is None]
        return [KEEP_OUTCOME, *(doubts if touched else [])]
    if any(error.kind != OPTIONAL and error.start < error.end for error in touched):
        return [LOST_OUTCOME]
    return [] if touches_optional else [KEEP_OUTCOME]


def trials(checker: Checker, settings: Settings, records: list[Record]) -> Iterator[Trial]:
    court = checker.court(settings)
    # With no automatic corrections to cut them short, every word has all its hearings.
    court.benches = {
        name: bench._replace(thresholds=bench.thresholds._replace(auto=2.0, sure=2.0))
        for name, bench in court.benches.items()
    }
    for number, record in enumerate(records):
        heard = Hearings()
        window = checker.window(settings, observer=heard.note)
        for _ in window.read(record.text):
            pass
        for hearing, last in heard.all:
            right, evidence = right_outcomes(record, hearing), outcomes(hearing)
            if record.text.isalpha():
                # A list of misspellings shows which correction is best, but not how often a word is wrong.
                right = [outcome for outcome in right if outcome >= FIRST_CANDIDATE]
                evidence[:FIRST_CANDIDATE] = [{RULED_OUT: 1}] * FIRST_CANDIDATE
            if right:
                yield Trial(case_of(hearing), evidence, right, last, number)
