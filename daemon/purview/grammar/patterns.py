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
    """One token: it has one of the symbols, or if `negated` has none."""

    symbols: frozenset[str]
    negated: bool = False


class Choice(NamedTuple):
    branches: tuple[tuple["Element", ...], ...]


class Repeat(NamedTuple):
    test: Test


Element = Test | Choice | Repeat


@dataclass
class Rule:
    id: str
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

    def holds_in(self, dialects: Iterable[str]) -> bool:
        """A writer who has several may follow any, so it must hold in each."""
        return not self.dialects or all(dialect.startswith(tuple(self.dialects)) for dialect in dialects)


def read_rules(path: Path, sets: dict[str, frozenset[str]]) -> list[Rule]:
    """`sets` holds the named sets of earlier files, and takes in those of this one."""
    rules: list[Rule] = []
    for number, line in data_lines(path):
        try:
            keyword, rest = (*line.split(maxsplit=1), "")[:2]
            if declared := _SET.fullmatch(line):
                sets[f"@{declared['name']}"] = _symbols(declared["symbols"].split(), sets)
            elif head := _RULE.fullmatch(line):
                rules.append(_rule(head, f"{path}:{number}", sets))
            elif keyword == "why" and rules:
                rules[-1].advice = rest
            elif keyword == "in" and rules:
                rules[-1].dialects = _dialects(rest.split())
            elif keyword in ("fix", "allow") and rules:
                (rules[-1].must_fix if keyword == "fix" else rules[-1].must_allow).append(rest)
            else:
                raise ValueError(
                    "expected `id: pattern => correction`, then lines of why, in, fix and allow; or `@set = …`"
                )
        except ValueError as error:
            raise PurviewError(f"{path}:{number}: {error}") from None
    if silent := next((rule for rule in rules if not rule.advice), None):
        raise PurviewError(f"{silent.place}: the rule {silent.id} needs a line of advice that begins with `why`")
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
    before, marked, after = (
        _whole(part, sets) for part in (pieces[:start], pieces[start + 1 : end], pieces[end + 1 :])
    )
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


def _whole(pieces: list[str], sets: dict[str, frozenset[str]]) -> tuple[Element, ...]:
    branches = _branches(pieces[::-1], "", sets, 0)
    return branches[0] if len(branches) == 1 else (Choice(branches),)


def _branches(
    stack: list[str], closer: str, sets: dict[str, frozenset[str]], depth: int
) -> tuple[tuple[Element, ...], ...]:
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
            branches[-1].append(Choice(inner + ((),) * (piece == "(")))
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
    return sum(min(map(_shortest, e.branches)) if isinstance(e, Choice) else isinstance(e, Test) for e in elements)
