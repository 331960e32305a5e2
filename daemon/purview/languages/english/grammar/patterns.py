"""Reads files of error patterns (after Liu, Wang and Su). docs/rules.md describes the language."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from purview.errors import PurviewError
from purview.lexicon.words import DIALECTS
from purview.text.files import data_lines
from purview.text.letters import fold

ANY, BOUNDARY, SENTENCE_EDGE = "#", "%", "^"
# In place of corrections: there is none to offer, or the text is right and other findings are to be held back.
NO_CORRECTION, IS_RIGHT = "?", "ok"
MAX_PIECES, MAX_NESTING = 200, 8
# So many words at most follow the focus, so a pattern that needs more could never match.
MAX_AHEAD = 4

_RULE = re.compile(r"(?P<id>[\w-]+):\s+(?P<pattern>.*?)\s*=>\s*(?P<corrections>.*)")
_SET = re.compile(r"@(?P<name>[\w-]+)\s*=\s*(?P<symbols>.+)")
_PIECE = re.compile(r"[][(){}]|[^][(){}\s]+")
_SYMBOL = re.compile(r"[#%^]|<[A-Z$+]+\??>|<(?:number|capital)>|~?[^\W\d_][\w'’]*")
PLACEHOLDER = re.compile(r"\$(?P<place>\d)(?::(?P<tag>[A-Z]+))?")
_CLOSERS = {"(": ")", "[": "]"}


class Test(NamedTuple):
    """Matches one token that has one of the symbols, or if `negated` has none."""

    symbols: frozenset[str]
    negated: bool = False


class Choice(NamedTuple):
    """Matches any one of its branches. An empty branch makes it optional."""

    branches: tuple[tuple["Element", ...], ...]


class Repeat(NamedTuple):
    """Matches any number of tokens that pass the test."""

    test: Test


Element = Test | Choice | Repeat


@dataclass
class Rule:
    """An error pattern, with its corrections, advice and examples."""

    id: str
    # Its file and line, for error messages.
    place: str
    before: tuple[Element, ...]
    marked: tuple[Element, ...]
    after: tuple[Element, ...]
    corrections: list[str]
    advice: str = ""
    must_fix: list[str] = field(default_factory=list)
    must_allow: list[str] = field(default_factory=list)
    # The dialects that it is for, if not all.
    dialects: list[str] = field(default_factory=list)
    is_users: bool = False

    @property
    def is_convention(self) -> bool:
        """Whether it states a dialect's or the user's own choice of words, of which a corpus can say little."""
        return self.is_users or bool(self.dialects)

    def holds_in(self, dialects: Iterable[str]) -> bool:
        """Whether the rule applies in each of the dialects. A writer who has several may follow any."""
        return not self.dialects or all(dialect.startswith(tuple(self.dialects)) for dialect in dialects)


def read_rules(path: Path, sets: dict[str, frozenset[str]]) -> list[Rule]:
    """Returns the rules of a file. `sets` holds the named sets of earlier files, and takes in those of this one."""
    rules: list[Rule] = []
    for number, line in data_lines(path):
        try:
            keyword = line.split()[0]
            rest = line.removeprefix(keyword).lstrip()
            if declared := _SET.fullmatch(line):
                sets[f"@{declared['name']}"] = _symbols(declared["symbols"].split(), sets)
            elif head := _RULE.fullmatch(line):
                rules.append(_rule(head, f"{path}:{number}", sets))
            elif keyword == "why" and rules:
                rules[-1].advice = rest
            elif keyword == "in" and rules:
                rules[-1].dialects = _dialects(rest.split())
            elif keyword == "fix" and rules:
                rules[-1].must_fix.append(rest)
            elif keyword == "allow" and rules:
                rules[-1].must_allow.append(rest)
            else:
                raise ValueError(
                    "expected `id: pattern => correction`, then lines of why, in, fix and allow; or `@set = …`"
                )
        except ValueError as error:
            raise PurviewError(f"{path}:{number}: {error}") from None
    if unexplained := next((rule for rule in rules if not rule.advice), None):
        raise PurviewError(
            f"{unexplained.place}: the rule {unexplained.id} needs a line of advice that begins with `why`"
        )
    return rules


def _dialects(names: list[str]) -> list[str]:
    known = sorted({dialect.partition("-")[0] for dialect in DIALECTS})
    if not names or not set(names) <= set(known):
        raise ValueError(f"`in` takes some of {', '.join(known)}")
    return names


def _rule(head: re.Match[str], place: str, sets: dict[str, frozenset[str]]) -> Rule:
    pieces = _PIECE.findall(head["pattern"])
    if len(pieces) > MAX_PIECES:
        raise ValueError(f"a pattern may have at most {MAX_PIECES} pieces")
    if [piece for piece in pieces if piece in "{}"] != ["{", "}"]:
        raise ValueError("a pattern needs one pair of braces, around the words to mark")
    start, end = pieces.index("{"), pieces.index("}")
    before = _elements(pieces[:start], sets)
    marked = _elements(pieces[start + 1 : end], sets)
    after = _elements(pieces[end + 1 :], sets)
    if _shortest(marked) == 0:
        raise ValueError("the braces must hold at least one word")
    if _shortest(marked + after) > MAX_AHEAD:
        raise ValueError(f"from the opening brace on, a pattern may need at most {MAX_AHEAD} words")
    corrections = [" ".join(correction.split()) for correction in head["corrections"].split("|")]
    if not all(corrections):
        raise ValueError(f"a correction is empty; write {NO_CORRECTION} for none, or mark a neighbour too to delete")
    if any(not 0 < int(found["place"]) <= _shortest(marked) for found in PLACEHOLDER.finditer(head["corrections"])):
        raise ValueError("a correction names a word that the braces may not hold")
    return Rule(head["id"], place, before, marked, after, corrections)


def _elements(pieces: list[str], sets: dict[str, frozenset[str]]) -> tuple[Element, ...]:
    branches = _branches(pieces[::-1], "", sets, 0)
    return branches[0] if len(branches) == 1 else (Choice(branches),)


def _branches(
    stack: list[str], closer: str, sets: dict[str, frozenset[str]], depth: int
) -> tuple[tuple[Element, ...], ...]:
    """Pops pieces off the stack up to `closer`, and returns the alternatives that they make."""
    if depth > MAX_NESTING:
        raise ValueError(f"groups may nest at most {MAX_NESTING} deep")
    branches: list[list[Element]] = [[]]
    while (piece := stack.pop() if stack else "") != closer:
        if piece in ("", ")", "]"):
            raise ValueError(f"unbalanced brackets: found {piece or 'the end'} where {closer or 'none'} was due")
        if piece == "|":
            branches.append([])
        elif piece in _CLOSERS:
            inner = _branches(stack, _CLOSERS[piece], sets, depth + 1)
            is_optional = piece == "("
            branches[-1].append(Choice((*inner, ()) if is_optional else inner))
        else:
            names = (piece.removeprefix("!").removesuffix("*") or f"{ANY}|{BOUNDARY}").split("|")
            test = Test(_symbols(names, sets), piece.startswith("!"))
            branches[-1].append(Repeat(test) if piece.endswith("*") else test)
    return tuple(map(tuple, branches))


def _symbols(names: list[str], sets: dict[str, frozenset[str]]) -> frozenset[str]:
    symbols: set[str] = set()
    for name in names:
        if name not in sets and not _SYMBOL.fullmatch(name):
            raise ValueError(f"{name!r} is not a word, a ~lemma, a <TAG>, a declared @set, or one of # * % ^")
        symbols |= sets.get(name) or {name if name.startswith("<") else fold(name)}
    return frozenset(symbols)


def _shortest(elements: tuple[Element, ...]) -> int:
    """Returns the fewest tokens that the elements can match."""
    length = 0
    for element in elements:
        if isinstance(element, Choice):
            length += min(map(_shortest, element.branches))
        elif isinstance(element, Test):
            length += 1
    return length
