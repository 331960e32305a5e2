"""Runs the must-fix and must-allow examples of error patterns."""

import re
from collections.abc import Iterator

from purview.engine.checker import Checker
from purview.engine.settings import Settings
from purview.engine.window import Hearings, Window
from purview.grammar.patterns import IS_RIGHT, NO_CORRECTION, Rule
from purview.propose.patterns import Patterns
from purview.propose.view import PATTERN

_CHANGE = re.compile(r"\[([^][]*?)(?:→|->)([^][]*)\]")


def failures(checker: Checker, settings: Settings, rule: Rule) -> Iterator[str]:
    """What is wrong with each of the rule's examples that fails, when the whole engine checks it."""
    court, origin = checker.court(settings), PATTERN + rule.id
    patterns = Patterns(court.tools, [rule])
    for example in rule.must_fix:
        text, expected = _CHANGE.sub(r"\1", example), _CHANGE.sub(r"\2", example)
        heard = Hearings()
        window = Window(court, checker.memory(), heard.note)
        for finding in reversed(list(window.findings(text))):
            text = text[: finding.start] + (*finding.suggestions, NO_CORRECTION)[0] + text[finding.end :]
        if not any(p.origin == origin for hearing in heard.last for p in patterns.propose(hearing.view)):
            yield f"{rule.id} does not match {example!r}"
        elif text != expected:
            yield f"{rule.id} must fix {example!r}, but the result is {text!r}"
    for example in rule.must_allow:
        for finding in Window(court, checker.memory()).findings(example):
            if finding.rule == origin or rule.corrections == [IS_RIGHT]:
                yield f"{rule.id} must allow {example!r}, but {finding.text!r} is marked"
