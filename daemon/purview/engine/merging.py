"""Merges the verdicts on words with findings that were made apart from them, on punctuation or on a whole text."""

from collections import deque
from collections.abc import Iterable, Iterator

from purview.text.letters import fold
from purview.view.verdicts import CONSISTENCY, Verdict


def with_findings(verdicts: Iterable[Verdict], findings: Iterable[Verdict]) -> Iterator[Verdict]:
    """Yields the verdicts, with each finding after those on its words. It is dropped if one of them is marked."""
    pending = deque(findings)
    # A guess must not lead the writer from the text's commoner form to its rarer one.
    to_rarer = {(fold(one.suggestions[0]), fold(one.text)) for one in pending if one.rule == CONSISTENCY}
    for verdict in verdicts:
        if to_rarer and _is_guess(verdict) and (fold(verdict.text), *map(fold, verdict.suggestions[:1])) in to_rarer:
            continue
        while pending and pending[0].end <= verdict.start:
            yield pending.popleft()
        if pending and _overrules(pending[0], verdict):
            yield pending.popleft()
            continue
        while pending and verdict.verdict != "accept" and pending[0].start < verdict.end:
            pending.popleft()
        yield verdict
    yield from pending


def _overrules(finding: Verdict, verdict: Verdict) -> bool:
    """Whether the text's own spelling of a word is to be offered in place of a guess at it."""
    is_other_guess = _is_guess(verdict) and verdict.suggestions[:1] != finding.suggestions
    return finding.rule == CONSISTENCY and finding.span == verdict.span and is_other_guess


def _is_guess(verdict: Verdict) -> bool:
    return verdict.verdict != "accept" and not verdict.auto
