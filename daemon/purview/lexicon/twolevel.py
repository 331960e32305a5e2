"""Compiles two-level rules, after Pulman and Hepple. docs/lexicon.md describes the notation.

    name:  left - LEXICAL - right  =>  left - SURFACE - right  if feature

A rule's variables range over their sets, so it compiles to plain pairs of a lexical and a surface string,
each with the rule's four contexts as regular expressions.
"""

import re
from collections.abc import Iterator
from itertools import product
from pathlib import Path
from typing import NamedTuple

from purview.errors import PurviewError
from purview.text.files import data_lines

BOUNDARY = "+"
_MAX_VARIABLES = 3
_SET = re.compile(r"set\s+(?P<names>[A-Z]\w*(?:\s+[A-Z]\w*)*)\s*=\s*(?P<letters>\S.*)")
_RULE = re.compile(r"(?P<name>[\w-]+):(?P<lexical>.*?)(?P<arrow><=>|=>)(?P<surface>.*?)(?:\sif\s+(?P<feature>\w+))?")

Sets = dict[str, list[str]]


class Context(NamedTuple):
    """What must come before and after one side of a rule. None allows anything."""

    left: re.Pattern[str] | None
    right: re.Pattern[str] | None

    def surrounds(self, text: str, start: int, end: int) -> bool:
        if self.left and not self.left.search(text, 0, start):
            return False
        return not self.right or bool(self.right.match(text, end))


ANYWHERE = Context(None, None)


class Pair(NamedTuple):
    """One way in which a rule lets `lexical` be written as `surface`."""

    rule: str
    lexical: str
    surface: str
    obligatory: bool = False
    lexical_context: Context = ANYWHERE
    surface_context: Context = ANYWHERE
    # A feature that the stem must have.
    feature: str | None = None


def compile_rules(path: Path, other_sets: Sets | None = None) -> list[Pair]:
    """Returns the pairs of every rule in the file, in the file's order. Any `other_sets` replace those of the file."""
    sets: Sets = {}
    pairs: list[Pair] = []
    for number, line in data_lines(path):
        try:
            if declared := _SET.fullmatch(line):
                sets |= dict.fromkeys(declared["names"].split(), declared["letters"].split())
                sets |= other_sets or {}
            elif rule := _RULE.fullmatch(line):
                pairs += _expand(rule, sets)
            else:
                raise ValueError(
                    "expected `set NAME = letters` or `name: left - lexical - right => left - surface - right`"
                )
        except ValueError as error:
            raise PurviewError(f"{path}:{number}: {error}") from None
    return pairs


def _expand(rule: re.Match[str], sets: Sets) -> Iterator[Pair]:
    """Yields a pair for each way to bind the rule's variables."""
    lexical, lexical_context = _side(rule["lexical"], sets)
    surface, surface_context = _side(rule["surface"], sets)
    variables = sorted({symbol for symbol in lexical + surface if symbol in sets})
    if len(variables) > _MAX_VARIABLES:
        raise ValueError(f"a rule may have at most {_MAX_VARIABLES} variables")
    name, obligatory, feature = rule["name"], rule["arrow"] == "<=>", rule["feature"]
    for letters in product(*(sets[variable] for variable in variables)):
        bound = dict(zip(variables, letters, strict=True))
        meant = "".join([bound.get(symbol, symbol) for symbol in lexical])
        written = "".join([bound.get(symbol, symbol) for symbol in surface])
        if meant != written:
            yield Pair(name, meant, written, obligatory, lexical_context, surface_context, feature=feature)


def _side(text: str, sets: Sets) -> tuple[list[str], Context]:
    """Parses `left - letters - right`, and returns the letters and their context."""
    parts = [part.split() for part in text.split("-")]
    if len(parts) != 3:
        raise ValueError(f"{text.strip()!r} must have three parts: left - letters - right")
    for symbol in (symbol for part in parts for symbol in part):
        if symbol[0].isupper() and symbol not in sets:
            raise ValueError(f"the set {symbol} is not declared")
    left, centre, right = parts
    return centre, Context(_pattern(left, sets, "^", "{}$"), _pattern(right, sets, "$", "{}"))


def _pattern(symbols: list[str], sets: Sets, word_edge: str, template: str) -> re.Pattern[str] | None:
    """Compiles one context. `word_edge` is the anchor that `#` stands for, and `template` wraps the whole."""
    if symbols in ([], ["*"]):
        return None
    choices = (word_edge if s == "#" else "|".join(map(re.escape, sets.get(s, [s]))) for s in symbols)
    return re.compile(template.format("".join(f"(?:{choice})" for choice in choices)))
