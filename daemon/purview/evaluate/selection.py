"""Sequential Forward Selection of error patterns (Liu, Wang and Su).

Each round moves over the rule that most raises W1 × errors detected − W2 × false alarms for the chosen rules
together, so a rule earns nothing for an error that an earlier one already finds. The text is matched only once.
"""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from purview.engine.checker import Checker
from purview.engine.settings import Settings
from purview.engine.window import Window
from purview.evaluate.annotated import OPTIONAL, Record
from purview.languages.english.grammar.patterns import IS_RIGHT
from purview.languages.english.propose import PROPOSERS
from purview.view import PATTERN
from purview.view.draft import DraftVerdict, last_views


@dataclass
class Hits:
    """The errors that some rules detect, and their false alarms."""

    # Each as the number of its record and its place there.
    detected: set[tuple[int, int]] = field(default_factory=set)
    false_alarms: set[tuple[int, int]] = field(default_factory=set)


class Step(NamedTuple):
    """One round of the selection: the rule that was chosen, and the totals so far."""

    rule: str
    # For this rule and all those before it.
    detected: int
    false_alarms: int
    score: float


def match_rules(checker: Checker, settings: Settings, records: Iterable[Record]) -> dict[str, Hits]:
    """Returns the hits of each rule that marks text, by its id."""
    pipeline = checker.pipeline(settings.updated({"rules-on": "all", "auto": "off"}))
    resources = pipeline.language.resources
    patterns, hits = PROPOSERS["patterns"](resources), defaultdict[str, Hits](Hits)
    for number, record in enumerate(records):
        drafts: list[DraftVerdict] = []
        list(Window(pipeline, checker.memory(), drafts.append).read(record.text))
        for view, proposal in ((seen, one) for seen in last_views(drafts) for one in patterns.propose(seen)):
            start, end = view.span(proposal.start, proposal.end)
            touched = [error for error in record.errors if error.touches(start, end)]
            found = touched if proposal.replacement is None else record.corrected_by(start, end, proposal.replacement)
            own = hits[proposal.origin.removeprefix(PATTERN)]
            own.detected |= {(number, error.start) for error in found if error.kind != OPTIONAL}
            if not touched and not found:
                own.false_alarms.add((number, start))
    return {rule.id: hits[rule.id] for rule in resources.rules if rule.corrections != [IS_RIGHT]}


def forward_selection(hits: dict[str, Hits], w1: float, w2: float) -> list[Step]:
    """Returns a step for every rule, in the order in which they are chosen."""
    chosen, remaining, steps = Hits(), dict(hits), []

    def gain(rule: str) -> float:
        own = remaining[rule]
        return w1 * len(own.detected - chosen.detected) - w2 * len(own.false_alarms - chosen.false_alarms)

    while remaining:
        best = max(remaining, key=gain)
        own = remaining.pop(best)
        chosen.detected |= own.detected
        chosen.false_alarms |= own.false_alarms
        detected, false_alarms = len(chosen.detected), len(chosen.false_alarms)
        steps.append(Step(best, detected, false_alarms, w1 * detected - w2 * false_alarms))
    return steps


def best_size(steps: list[Step]) -> int:
    """Returns the most rules that reach the top score. A rule that this corpus never tests is not thereby a bad one."""
    scores = [0.0, *(step.score for step in steps)]
    top = max(scores)
    return max(size for size, score in enumerate(scores) if score == top)
