"""Reads the feature-based phrase grammar, and expands it to plain rules. docs/lexicon.md describes the notation."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import product
from pathlib import Path

from purview.errors import PurviewError
from purview.text.files import data_lines

_LINE = re.compile(r"(?P<left>(?:feature )?\S+)\s+(?P<sign>=|->)\s+(?P<right>.+)")
_VARIABLE = re.compile(r"\[([A-Z])\]")


@dataclass(eq=False, slots=True)
class Node:
    """A place in the rules for one category. Rules that begin alike share their nodes."""

    category: str
    complete: bool = False
    following: dict[str, "Node"] = field(default_factory=dict)
    # The categories that may begin here, as bits.
    predicts: int = 0


class Grammar:
    def __init__(self, path: Path) -> None:
        # The categories of each word, ~lemma and <TAG> that the file lists.
        self.lexical: dict[str, set[str]] = defaultdict(set)
        # For a category, the others that a word must have to be in it.
        self.needs: dict[str, set[str]] = defaultdict(set)
        self.features: dict[str, list[str]] = {}
        self._roots: dict[str, Node] = {}
        self._nodes: list[Node] = []
        for number, line in data_lines(path):
            try:
                self._read(line)
            except ValueError as error:
                raise PurviewError(f"{path}:{number}: {error}") from None
        names = {*self._roots, *(name for names in self.lexical.values() for name in names)}
        if undefined := {name for node in self._nodes for name in node.following} - names:
            raise PurviewError(f"{path}: nothing makes {', '.join(sorted(undefined))}")
        self.bits = {name: 1 << number for number, name in enumerate(sorted(names))}
        self.corners = self._left_corners()
        # For each category, the rules that begin with it: their category's bit, and the node after it.
        self.begun_by: dict[str, list[tuple[int, Node]]] = defaultdict(list)
        for root in self._roots.values():
            for first, node in root.following.items():
                self.begun_by[first].append((self.bits[root.category], node))
        for node in self._nodes:
            for name in node.following:
                node.predicts |= self.corners[name]

    def _read(self, line: str) -> None:
        if not (parts := _LINE.fullmatch(line)):
            raise ValueError("expected `feature X = values`, `Category = words` or `Category -> daughters`")
        left, right = parts["left"], parts["right"]
        if left.startswith("feature "):
            self.features[left.split()[1]] = right.split()
        elif parts["sign"] == "=":
            condition, _, items = right.rpartition(":")
            for category, *needed in map(str.split, self._instances(f"{left} {condition}")):
                self.needs[category].update(needed)
                for item in items.split():
                    self.lexical[item].add(category)
        else:
            for rule in (rule for choice in right.split("|") for rule in self._instances(f"{left} {choice}")):
                self._add(*rule.split())

    def _instances(self, text: str) -> Iterator[str]:
        """The text with its feature variables bound in every way. A variable has one value throughout."""
        variables = sorted(set(_VARIABLE.findall(text)))
        if unknown := set(variables) - self.features.keys():
            raise ValueError(f"the feature {min(unknown)} is not declared")
        for values in product(*(self.features[variable] for variable in variables)):
            bound = text
            for variable, value in zip(variables, values, strict=True):
                bound = bound.replace(f"[{variable}]", f"[{value}]")
            yield bound

    def _add(self, category: str, *daughters: str) -> None:
        if all(daughter.endswith("?") for daughter in daughters):
            raise ValueError("a rule needs a daughter that is not optional")
        places = [self._roots.get(category) or self._roots.setdefault(category, self._node(category))]
        for daughter in daughters:
            name = daughter.removesuffix("?")
            reached = [p.following.get(name) or p.following.setdefault(name, self._node(category)) for p in places]
            places = reached + places * daughter.endswith("?")
        for place in places:
            place.complete = True

    def _node(self, category: str) -> Node:
        self._nodes.append(Node(category))
        return self._nodes[-1]

    def _left_corners(self) -> dict[str, int]:
        corners, changed = dict(self.bits), True
        while changed:
            changed = False
            for category, root in self._roots.items():
                before = corners[category]
                for first in root.following:
                    corners[category] |= corners[first]
                changed |= corners[category] != before
        return corners
