"""Runs the engine over annotated text, and keeps each look at a word with the outcomes that would have been right."""

from collections.abc import Iterator
from typing import NamedTuple

from purview.engine.checker import Checker
from purview.engine.decision import Look
from purview.engine.judge import all_features, case_name
from purview.engine.settings import Settings
from purview.evaluate.annotated import OPTIONAL, Record
from purview.evidence.features import Features, Options
from purview.view import Status

KEEP_OUTCOME, OTHER_ERROR_OUTCOME, FIRST_CANDIDATE = range(3)
RULED_OUT = "ruled out"


class Example(NamedTuple):
    case: str
    outcomes: list[Features]
    right: list[int]
    # Whether this was the word's last look, or an earlier one with less context.
    last: bool
    record: int


def right_outcomes(record: Record, options: Options) -> list[int]:
    """Empty where the annotation does not say."""
    token = options.view.word.token
    touched = [error for error in record.errors if error.touches(token.start, token.end)]
    right, touches_optional = [], bool(touched)
    for number, candidate in enumerate(options.candidates, FIRST_CANDIDATE):
        start, end = options.view.span(*candidate.proposal[:2])
        replacement = candidate.proposal.replacement
        if replacement is not None and record.mended_by(start, end, replacement):
            right.append(number)
    if right:
        return right
    if options.view.word.status is Status.DIALECT:
        return []
    if not options.view.word.doubtful:
        doubts = [n for n, c in enumerate(options.candidates, FIRST_CANDIDATE) if c.proposal.replacement is None]
        return [KEEP_OUTCOME, *(doubts if touched else [])]
    if any(error.kind != OPTIONAL and error.start < error.end for error in touched):
        return [OTHER_ERROR_OUTCOME]
    return [] if touches_optional else [KEEP_OUTCOME]


def examples(checker: Checker, settings: Settings, records: list[Record]) -> Iterator[Example]:
    cases = checker.pipeline(settings).judge.cases
    # With no automatic corrections to cut them short, every word has all its looks.
    cases |= {name: c._replace(thresholds=c.thresholds._replace(auto=2.0, sure=2.0)) for name, c in cases.items()}
    for number, record in enumerate(records):
        looks: list[Look] = []
        list(checker.window(settings, observer=looks.append).read(record.text))
        for ranking, last, _ in looks:
            right, features = right_outcomes(record, ranking.options), all_features(ranking.options)
            if record.text.isalpha():
                # A list of misspellings shows which correction is best, but not how often a word is wrong.
                right = [outcome for outcome in right if outcome >= FIRST_CANDIDATE]
                features[:FIRST_CANDIDATE] = [{RULED_OUT: 1}] * FIRST_CANDIDATE
            if right:
                yield Example(case_name(ranking.options), features, right, last, number)
