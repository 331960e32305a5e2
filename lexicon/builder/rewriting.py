"""Rewrites correct statements in forms that the sets have too few of: questions, subjunctives and cited subjects.

All are good English, though the verb may seem not to agree. So are commands that begin as a question does.
"""

from collections.abc import Iterator
from random import Random
from typing import NamedTuple

from builder.dependencies import ParsedToken
from builder.planting import SUBJECTS, verb_group
from purview.languages.english.pack import Pack
from purview.text.files import read_toml

QUESTION, COMMAND, SUBJUNCTIVE, CITATION = "question", "command", "subjunctive", "citation"
_LONGEST_SUBJECT = 4
_YEARS, _NUMBERS = range(1950, 2025), range(1, 60)


class _Statement(NamedTuple):
    """A sentence that opens with its subject, which its finite verb follows."""

    # As it would be written within a sentence.
    subject: str
    finite: ParsedToken
    # All that follows that verb, without the full stop.
    rest: str


class Rewriter:
    """Makes each variant of each statement in a parsed text."""

    def __init__(self, pack: Pack) -> None:
        self._lexicon, self._mandatives = pack.lexicon, pack.facts["subjects"]
        facts = read_toml(pack.rules / "planting.toml")
        self._forms, self._auxiliaries = facts["rewriting"], facts["agreement"]["other-form"]
        # The names that have been met, for authors.
        self._names: list[str] = []

    def variants(self, text: str, tokens: list[ParsedToken]) -> Iterator[tuple[str, str]]:
        """Yields each variant after the name of its kind."""
        self._names += [token.text for token in tokens if token.tag == "NNP" and token.text.istitle()]
        random = Random(text)
        yield from ((COMMAND, command) for command in self._commands(text, tokens))
        for statement in filter(None, (_statement(text, tokens, root) for root in tokens if root.head is None)):
            subject, finite, rest = statement
            if question := self._question(statement):
                yield QUESTION, question
            if finite.tag == "VBZ" and finite.head is None and (base := self._base_form(finite)):
                yield SUBJUNCTIVE, f"{self._mandate(random)}{subject} {base}{rest}."
            if finite.tag in ("VBZ", "VBP") and finite.word in self._lexicon.graph and self._names:
                yield CITATION, f"{self._citation(random)} {finite.text}{rest}."

    def _commands(self, text: str, tokens: list[ParsedToken]) -> Iterator[str]:
        """Yields "Have the form ready." for "We have the form ready."."""
        for verb in tokens:
            if verb.word in self._auxiliaries and verb.dependents("dobj") and text.startswith(" ", verb.end):
                rest = text[verb.end : verb.last().end].removesuffix(".")
                yield f"{(self._base_form(verb) or verb.word).capitalize()}{rest}."

    def _question(self, statement: _Statement) -> str | None:
        subject, finite, rest = statement
        is_auxiliary = finite.head is not None or self._base_form(finite) == self._forms["copula"]
        if finite.word in self._auxiliaries and is_auxiliary:
            return f"{finite.text.capitalize()} {subject}{rest}?"
        if finite.tag in self._forms["do"] and (base := self._base_form(finite)):
            return f"{self._forms['do'][finite.tag]} {subject} {base}{rest}?"
        return None

    def _base_form(self, verb: ParsedToken) -> str | None:
        return next((found.lemma for found in self._lexicon.analyses(verb.word) if "verb" in found.features), None)

    def _mandate(self, random: Random) -> str:
        kind = random.choice(["adjective", "verb"])
        form: str = random.choice(self._forms[f"after-{kind}"])
        return form.format(random.choice(self._mandatives[f"mandative-{kind}s"]))

    def _citation(self, random: Random) -> str:
        name, other = random.choices(self._names, k=2)
        form: str = random.choice(self._forms["citations"])
        return form.format(name=name, other=other, year=random.choice(_YEARS), number=random.choice(_NUMBERS))


def _statement(text: str, tokens: list[ParsedToken], root: ParsedToken) -> _Statement | None:
    first, stop, subjects, finite = root.first(), root.last(), root.dependents(*SUBJECTS), verb_group(root)[0]
    if len(subjects) != 1 or stop.text != "." or root.dependents("conj") or not first.text.istitle():
        return None
    subject = subjects[0]
    if subject.first() is not first or finite.index != subject.last().index + 1:
        return None
    words = tokens[first.index : finite.index + 1]
    if len(words) > _LONGEST_SUBJECT + 1 or not all(word.text.isalpha() for word in words):
        return None
    if not text.startswith(" ", finite.end):
        return None
    opening = first.text if first.tag.startswith("NNP") or first.text == "I" else first.word
    return _Statement(opening + text[first.end : subject.last().end], finite, text[finite.end : stop.start])
