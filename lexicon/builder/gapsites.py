"""Finds where errors between words can be planted: a comma or a hyphen taken out or put in, and "be" dropped.

Only those are planted that an editor would correct, so the judge learns nothing from commas that are a matter of taste.
"""

import re
from collections.abc import Iterator
from enum import StrEnum

from builder.dependencies import ParsedToken
from builder.planting import SUBJECTS, Site, verb_group
from purview.languages.english.pack import Pack
from purview.lexicon.tuning import tuned
from purview.text.files import read_toml
from purview.text.tokens import COMMA, HYPHEN

_SHORT_OPENING = tuned("gaps").longest_short_opening
_SHORTEST_LONG_SUBJECT = 3
_COMPOUND = re.compile(r"(?<![^\s(])(?:[A-Za-z][a-z]*|\d+)(?:-[a-z]+){1,3}(?=[\s,]|\.(?!\S))")
DROPPED_BE = "dropped-be"


class GapKind(StrEnum):
    """A kind of error between words that can be planted."""

    COMMA_AFTER_OPENING = "comma-after-opening"
    COMMA_AFTER_ASIDE = "comma-after-aside"
    COMMA_IN_DATE_OR_PLACE = "comma-in-date-or-place"
    COMMA_IN_LIST = "comma-in-list"
    COMMA_AFTER_SUBJECT = "comma-after-subject"
    COMMA_BEFORE_CLAUSE = "comma-before-clause"
    HYPHEN = "hyphen"
    HYPHEN_AFTER_NUMBER = "hyphen-after-number"
    PLURAL_UNIT = "plural-unit"


class GapSiteFinder:
    """Finds the sites in a parsed text."""

    def __init__(self, pack: Pack) -> None:
        self._lexicon, self._tags = pack.lexicon, pack.tags
        self._optional_before = pack.facts["commas"]["optional-before"]
        self._modified = pack.facts["compounds"]["modified"]
        self._facts = read_toml(pack.rules / "planting.toml")

    def sites(self, text: str, tokens: list[ParsedToken]) -> list[Site]:
        found = list(self._compounds(text, tokens))
        for token in tokens:
            if token.text == COMMA and (kind := self._kind_of_comma(token, tokens)):
                found.append(Site(token.start, token.end, "", kind))
            for place, kind in self._places_without_comma(token, tokens):
                before = tokens[place.index - 1]
                if place.index and before.text.isalpha() and text[before.end : place.start] == " ":
                    found.append(Site(before.end, before.end, COMMA, kind))
        return sorted(set(found))

    def dropped_be(self, text: str, tokens: list[ParsedToken]) -> Iterator[Site]:
        """Yields "delivered" for "be delivered". The participle then looks wrong, so it is an error in a word."""
        for before, token, after in zip(tokens, tokens[1:], tokens[2:], strict=False):
            is_passive = token.text == self._facts["passive"]["auxiliary"] and after.tag == "VBN"
            if is_passive and before.tag in ("MD", "TO", "RB") and text[token.end : after.start] == " ":
                yield Site(token.start, after.end, after.text, DROPPED_BE)

    def _kind_of_comma(self, comma: ParsedToken, tokens: list[ParsedToken]) -> GapKind | None:
        """Returns why the comma is needed, or None if it may not be."""
        if not 0 < comma.index < len(tokens) - 1:
            return None
        before, after = tokens[comma.index - 1], tokens[comma.index + 1]
        if not (before.text.isalnum() and after.text.isalnum()) or after.start == comma.end:
            return None
        if after.word in self._optional_before:
            return None
        if any(head.relation == "conj" and head.tag[:2] in ("NN", "JJ") for head in _heads_beginning_at(after)):
            return GapKind.COMMA_IN_LIST
        if (
            before.tag == after.tag
            and before.tag in ("CD", "NNP")
            and after.relation in ("appos", "nummod", "npadvmod")
        ):
            return GapKind.COMMA_IN_DATE_OR_PLACE
        if _closes_aside(comma, tokens):
            return GapKind.COMMA_AFTER_ASIDE
        return GapKind.COMMA_AFTER_OPENING if _ends_long_opening(comma, tokens) else None

    def _places_without_comma(
        self, token: ParsedToken, tokens: list[ParsedToken]
    ) -> Iterator[tuple[ParsedToken, GapKind]]:
        """Yields each token before which a comma would be wrong, because of this token's part in the sentence."""
        if token.head is None:
            return
        if token.relation in SUBJECTS:
            subject, finite = tokens[token.first().index : token.last().index + 1], verb_group(token.head)[0]
            is_plain = len(subject) >= _SHORTEST_LONG_SUBJECT and all(part.text != COMMA for part in subject)
            if is_plain and finite.index == token.last().index + 1:
                yield finite, GapKind.COMMA_AFTER_SUBJECT
        opens_clause = token.head.relation in ("ccomp", "relcl", "acl") and token.head.first() is token
        if opens_clause and token.text in self._facts["clauses"]["conjunctions"]:
            yield token, GapKind.COMMA_BEFORE_CLAUSE

    def _compounds(self, text: str, tokens: list[ParsedToken]) -> Iterator[Site]:
        """Yields each compound that describes a noun or is a number, without its hyphens or with a plural unit."""
        tag_at = {token.start: token.tag for token in tokens}
        for compound in _COMPOUND.finditer(text):
            first, *rest = compound[0].split(HYPHEN)
            if not all(part.isdigit() or part.lower() in self._lexicon.graph for part in (first, *rest)):
                continue
            is_number = [part.isdigit() or self._tags.likeliest(part.lower()) == "CD" for part in (first, *rest)]
            if tag_at.get(compound.end() + 1) not in self._modified and not all(is_number):
                continue
            kind = GapKind.HYPHEN_AFTER_NUMBER if is_number[0] else GapKind.HYPHEN
            yield Site(*compound.span(), " ".join([first, *rest]), kind)
            if is_number[0] and first not in ("1", *self._facts["determiners"]["unity"]):
                for plural in self._plurals(rest[0]):
                    for joint in (" ", HYPHEN):
                        yield Site(*compound.span(), joint.join([first, plural, *rest[1:]]), GapKind.PLURAL_UNIT)

    def _plurals(self, word: str) -> list[str]:
        forms = self._lexicon.morphology.forms(word, "NNS") if self._tags.likeliest(word) == "NN" else []
        return [form for form in forms if self._tags.likeliest(form) == "NNS"]


def _heads_beginning_at(token: ParsedToken) -> Iterator[ParsedToken]:
    """Yields the head of each phrase whose first token this is."""
    head: ParsedToken | None = token
    while head and head.first() is token:
        yield head
        head = head.head


def _closes_aside(comma: ParsedToken, tokens: list[ParsedToken]) -> bool:
    """Whether the words since the comma before are one phrase, which interrupts a clause."""
    opening = next((token for token in reversed(tokens[: comma.index]) if token.text == COMMA), None)
    if opening is None:
        return False
    heads = _heads_beginning_at(tokens[opening.index + 1])
    asides = (head for head in heads if head.relation in ("appos", "relcl", "acl", "prep", "advmod", "advcl"))
    return any(aside.last().index in (comma.index - 1, comma.index) for aside in asides)


def _ends_long_opening(comma: ParsedToken, tokens: list[ParsedToken]) -> bool:
    verb = comma.head
    if verb is None or verb.head or verb.index < comma.index:
        return False
    opening = tokens[verb.first().index : comma.index]
    has_subject = any(subject.index < comma.index for subject in verb.dependents(*SUBJECTS))
    return len(opening) > _SHORT_OPENING and not has_subject and all(token.text != COMMA for token in opening)
