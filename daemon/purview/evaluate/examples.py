"""Runs the must-fix and must-allow examples of error patterns."""

import re
from collections.abc import Iterator

from purview.engine.checker import Checker
from purview.engine.settings import Settings
from purview.engine.window import Window
from purview.languages.english.context import PatternMatcher
from purview.languages.english.grammar.automaton import Automaton
from purview.languages.english.grammar.patterns import IS_RIGHT, NO_CORRECTION, Rule
from purview.languages.english.propose.patterns import Patterns
from purview.view import PATTERN
from purview.view.draft import DraftVerdict, last_views
from purview.view.verdicts import Verdict

_CHANGE = re.compile(r"\[([^][]*?)(?:→|->)([^][]*)\]")
_LIKELY = 0.25


def failures(checker: Checker, settings: Settings, rule: Rule) -> Iterator[str]:
    """Yields what is wrong with each of the rule's examples that fails, when the whole engine checks it."""
    settings = settings.updated({"dialect": rule.dialects[0]}) if rule.dialects else settings
    pipeline, origin = checker.pipeline(settings), PATTERN + rule.id
    vocabulary = pipeline.language.vocabulary
    matcher = PatternMatcher(Automaton([rule]), checker.pack.lexicon, checker.pack.tags)
    patterns = Patterns(vocabulary.dialects, checker.pack.lexicon, matcher, vocabulary)
    for example in rule.must_fix:
        text, expected = _CHANGE.sub(r"\1", example), _CHANGE.sub(r"\2", example)
        drafts: list[DraftVerdict] = []
        window = Window(pipeline, checker.memory(), drafts.append)
        # A faint doubt of some other word, which may come and go with each fitting, says nothing of this rule.
        found = [f for f in window.findings(text) if f.probability >= _LIKELY or _is_about(f, origin, example)]
        for finding in reversed(found):
            correction = finding.suggestions[0] if finding.suggestions else NO_CORRECTION
            text = text[: finding.start] + correction + text[finding.end :]
        if not any(p.origin == origin for view in last_views(drafts) for p in patterns.propose(view)):
            yield f"{rule.id} does not match {example!r}"
        elif text != expected:
            yield f"{rule.id} must fix {example!r}, but the result is {text!r}"
    as_typed = checker.pipeline(settings.updated({"auto": "slips"}))
    for example in rule.must_allow:
        for finding in Window(as_typed, checker.memory()).findings(example):
            if finding.auto:
                yield f"{rule.id} must allow {example!r}, but {finding.text!r} is changed unasked"
            elif finding.rule == origin or rule.corrections == [IS_RIGHT]:
                yield f"{rule.id} must allow {example!r}, but {finding.text!r} is marked"


def _is_about(finding: Verdict, origin: str, example: str) -> bool:
    """Whether the finding comes from the rule, or is on the text that the example says is wrong."""
    return finding.rule == origin or any(finding.text in wrong for wrong, _ in _CHANGE.findall(example))
