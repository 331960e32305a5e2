"""Reads the feature-based phrase grammar, and expands it to plain rules. docs/lexicon.md describes the notation.

The rules of a category are kept as a tree of nodes, in which rules that begin alike share their beginning. At each
node, the next daughter has a probability, and so has ending there. These come from counts that the builder makes.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import product
from pathlib import Path
from typing import NamedTuple

from purview.errors import PurviewError
from purview.text.files import data_lines

_LINE = re.compile(r"(?P<left>(?:feature )?\S+)\s+(?P<sign>=|->)\s+(?P<right>.+)")
_VARIABLE = re.compile(r"\[([A-Z])\]")
# The nodes of this category are never shared, since they tell which phrase a segment is.
SEGMENT = "Segment"
# Stands for the end of a rule, among the daughters that may come next.
END = ""
# Added to every count, so that a rule which was never seen can still be used.
_SMOOTHING = 0.3

# For each node by name, how often each daughter came next.
RuleCounts = Mapping[str, Mapping[str, float]]


@dataclass(eq=False, slots=True)
class Node:
    """A place in the rules for one category."""

    category: str
    # The daughters that lead here.
    daughters: tuple[str, ...] = ()
    complete: bool = False
    following: dict[str, "Node"] = field(default_factory=dict)
    # The probability of each daughter in `following`, and of END.
    probabilities: dict[str, float] = field(default_factory=dict)
    # The categories that the next word may have, as bits.
    predicts: int = 0
    descents: dict[str, tuple["Descent", ...]] = field(default_factory=dict)

    @property
    def name(self) -> str:
        return " ".join((self.category, *self.daughters))


class Descent(NamedTuple):
    """One way down from a node, through left corners, to a word's category."""

    # The nodes that it leads to, outermost first. Those where the rule can only end are left out.
    unfinished: tuple[Node, ...]
    probability: float
    # Where it begins, the daughter that was chosen there, and the way on down from that.
    node: Node
    daughter: str
    inner: "Descent | None" = None

    def path(self) -> Iterator[tuple[Node, str]]:
        """Yields each node on the way, with the daughter that was chosen there."""
        yield self.node, self.daughter
        if self.inner:
            yield from self.inner.path()


def _probabilities(node: Node, counts: Mapping[str, float]) -> dict[str, float]:
    """Returns the smoothed probability of each choice at the node."""
    choices = [*node.following, END] if node.complete else list(node.following)
    smoothed = {name: counts.get(name, 0) + _SMOOTHING for name in choices}
    total = sum(smoothed.values())
    return {name: count / total for name, count in smoothed.items()}


class Grammar:
    """The phrase grammar, as a tree of nodes for each category."""

    def __init__(self, path: Path, counts: RuleCounts | None = None) -> None:
        """Reads the grammar. Without `counts`, the choices at a node are equally likely."""
        # The categories of each word, ~lemma and <TAG> that the file lists.
        self.lexical: dict[str, set[str]] = defaultdict(set)
        # For a category, the others that a word must have to be in it.
        self.needs: dict[str, set[str]] = defaultdict(set)
        self.features: dict[str, list[str]] = {}
        self.roots: dict[str, Node] = {}
        self._nodes: list[Node] = []
        for number, line in data_lines(path):
            try:
                self._read(line)
            except ValueError as error:
                raise PurviewError(f"{path}:{number}: {error}") from None
        names = {*self.roots, *(name for names in self.lexical.values() for name in names)}
        if undefined := {name for node in self._nodes for name in node.following} - names:
            raise PurviewError(f"{path}: nothing makes {', '.join(sorted(undefined))}")
        # For each category, those that it may begin with, itself among them.
        self._corners: dict[str, set[str]] = {}
        for name in sorted(names):
            self._find_corners(name, (), path)
        endings: dict[tuple[bool, str, Node | None], Node] = {}
        for category, root in self.roots.items():
            if category != SEGMENT:
                self._share_endings(root, endings)
        self.bits = {name: 1 << number for number, name in enumerate(sorted(names))}
        corner_bits = {name: sum(self.bits.get(c, 0) for c in corners) for name, corners in self._corners.items()}
        for node in self._nodes:
            for daughter in node.following:
                node.predicts |= corner_bits[daughter]
            node.probabilities = _probabilities(node, (counts or {}).get(node.name, {}))

    def descents(self, node: Node, category: str) -> tuple[Descent, ...]:
        """Returns the ways in which a word of this category can come next at the node."""
        if (found := node.descents.get(category)) is None:
            found = node.descents[category] = tuple(self._descend(node, category))
        return found

    def _descend(self, node: Node, category: str) -> Iterator[Descent]:
        for daughter, after in node.following.items():
            if category not in self._corners[daughter]:
                continue
            unfinished = (after,) if after.following else ()
            probability = node.probabilities[daughter]
            if daughter == category:
                yield Descent(unfinished, probability, node, daughter)
                continue
            for inner in self.descents(self.roots[daughter], category):
                yield Descent(unfinished + inner.unfinished, probability * inner.probability, node, daughter, inner)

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
        """Yields the text with its feature variables bound in every way. A variable has one value throughout."""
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
        if category not in self.roots:
            self.roots[category] = self._node(category, ())
        places = [self.roots[category]]
        for daughter in daughters:
            reached = [self._after(place, daughter.removesuffix("?")) for place in places]
            places = reached + places if daughter.endswith("?") else reached
        for place in places:
            place.complete = True

    def _after(self, place: Node, daughter: str) -> Node:
        if daughter not in place.following:
            place.following[daughter] = self._node(place.category, (*place.daughters, daughter))
        return place.following[daughter]

    def _node(self, category: str, daughters: tuple[str, ...]) -> Node:
        self._nodes.append(Node(category, daughters))
        return self._nodes[-1]

    def _share_endings(self, node: Node, endings: dict[tuple[bool, str, Node | None], Node]) -> None:
        """Makes one node of those that have the same daughters still to come, so that the parser meets fewer."""
        for daughter, after in node.following.items():
            self._share_endings(after, endings)
            if len(after.following) != 1:
                continue
            ((name, onward),) = after.following.items()
            if not onward.following and not after.complete and name in self.roots:
                node.following[daughter] = self.roots[name]
            else:
                ending = after.complete, name, onward if onward.following else None
                node.following[daughter] = endings.setdefault(ending, after)

    def _find_corners(self, category: str, above: tuple[str, ...], path: Path) -> set[str]:
        """Returns the category's left corners, and refuses left recursion."""
        if category in above:
            raise PurviewError(f"{path}: {category} begins with itself; make its rules branch to the right")
        if category not in self._corners:
            firsts = self.roots[category].following if category in self.roots else ()
            inner = (self._find_corners(first, (*above, category), path) for first in firsts)
            self._corners[category] = {category}.union(*inner)
        return self._corners[category]
