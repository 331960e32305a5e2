"""Turns a ranking into a verdict: its wording, the reasons not to mark it, and the reasons not to change the text."""

from typing import NamedTuple

from purview.engine.policy.changing import reasons_not_to_change
from purview.engine.policy.marking import reasons_not_to_mark
from purview.languages.interface import Language, Reason


class Policy(NamedTuple):
    """The two lists of reasons for one language, by name."""

    reasons_not_to_mark: dict[str, Reason]
    reasons_not_to_change: dict[str, Reason]

    @classmethod
    def of(cls, language: Language) -> "Policy":
        return cls(reasons_not_to_mark(language), reasons_not_to_change(language))
