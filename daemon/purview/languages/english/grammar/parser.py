"""Partial parsing, after Bowden: cuts a string of words into maximal segments, and says how well each word fits.

A word joins the segment if the phrases under way predict it as a left corner. If none does, a new segment begins:
"the | the brown bear". The right edge is open, so an unfinished phrase is no error.

Each way to read the words so far is a stack of unfinished rules, with a probability. A column holds the few likeliest
stacks after a word, and depends only on the column before it. Where a stack leads with each category is worked out
once and kept, so that a word costs little more than a few look-ups.
"""

import json
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache, reduce
from math import exp, inf, log
from operator import itemgetter
from pathlib import Path
from typing import Any, NamedTuple

from purview.languages.english.grammar.categories import Categories, TagsOf
from purview.languages.english.grammar.phrases import END, SEGMENT, Grammar, Node
from purview.languages.english.grammar.terminals import CLOSING, OPENING, PUNCTUATION
from purview.lexicon.tuning import tuned
from purview.lexicon.words import Lexicon

# The categories that the code knows by name.
SENTENCE, CLAUSE, FRAGMENT, LEANING = "Sentence", "Clause", "Fragment", "Leaning"
VERBS, AGREEMENT = ("Be", "Have", "Do"), "A"
_PRESENT = {"Verb[s]": ("sg",), "Verb[base]": ("pl", "me")}
_PAST = "Verb[past]"
# The file in the pack that has the builder's counts.
COUNTS = "phrase-counts.json"
_TUNED = tuned("parser")
_MAX_COLUMNS, _MAX_DEPTH = 500, 6
_PROBABILITY = itemgetter(1)


class Beam(NamedTuple):
    """How many readings the parser follows."""

    # A reading is dropped if it has less than this share of the probability, or is not among so many of the best.
    least_share: float = _TUNED.beam
    width: int = _TUNED.widest_beam
    # When more stacks than this have been met, they are forgotten.
    most_stacks: int = _TUNED.most_stacks


@dataclass(eq=False, slots=True)
class Stack:
    """The rules under way, innermost on top. The empty stack has no node."""

    node: Node | None = None
    below: "Stack | None" = None
    depth: int = 0
    # The probability that all its rules end here.
    closing: float = 1.0
    # The categories that the next word may have, as bits.
    predicts: int = 0
    # For each category, the stacks that it leads to, with their probabilities.
    moves: dict[str, tuple[tuple["Stack", float], ...]] = field(default_factory=dict)

    @property
    def spanning(self) -> str | None:
        """The category that began the segment, as long as the newest word is inside it."""
        if self.below and self.below.node:
            return self.below.spanning
        is_first = self.node and self.node.category == SEGMENT and self.node.daughters
        return self.node.daughters[-1] if self.node and is_first else None

    def open_nodes(self) -> Iterator[tuple[Node, "Stack", float]]:
        """Yields each node where a word could attach, the stack below it, and the probability that those above end."""
        stack, ending = self, 1.0
        while stack.node and stack.below and ending:
            yield stack.node, stack.below, ending
            ending *= stack.node.probabilities.get(END, 0.0)
            stack = stack.below


@dataclass(eq=False, slots=True)
class Column:
    """The parser's state after a word."""

    # The likeliest stacks, with their shares of the probability.
    stacks: list[tuple[Stack, float]]
    # In nats, how much less likely the words so far are in this order than each alone. Good English makes it fall.
    cost: float = 0.0
    # How many times a word has begun a new segment.
    breaks: int = 0
    # The column before an opening bracket, which the closing one returns to.
    outside: "Column | None" = None
    # A cache of the columns that follow, by the next word.
    after: dict[str, "Column"] = field(default_factory=dict)

    @property
    def whole(self) -> frozenset[str]:
        """The categories that span the segment so far."""
        return frozenset(name for stack, _ in self.stacks if stack.closing and (name := stack.spanning))

    @property
    def is_clause(self) -> bool:
        """Whether the segment so far is a subject with its verb."""
        return CLAUSE in self.whole


def read_counts(folder: Path) -> dict[str, Any]:
    counts: dict[str, Any] = json.loads((folder / COUNTS).read_bytes())
    return counts


class Parser:
    """A probabilistic left-corner parser with a beam, which reads one word at a time."""

    def __init__(
        self,
        rules: Path,
        lexicon: Lexicon,
        tags_of: TagsOf,
        counts: dict[str, Any] | None = None,
        beam: Beam | None = None,
    ) -> None:
        """Takes `tags_of`, which gives a word's tags with their shares of its uses, and the builder's `counts`."""
        counts = counts or {}
        self._least_share, self._width, self._most_stacks = beam or Beam()
        self.grammar = Grammar(rules / "phrases.grammar", counts.get("rules"))
        self.entries = Categories(self.grammar, lexicon, tags_of, counts.get("words", {})).entries
        self._priors: dict[str, float] = counts.get("categories", {})
        self.weights = lru_cache(maxsize=1 << 10)(self._weights)
        # Each stack that has been met, by its top node and the stack below that.
        self._stacks: dict[tuple[Node, Stack], Stack] = {}
        self._columns = 0
        self._empty = Stack()
        self._sentence = self._segment = Column([])
        self._forget_stacks()

    def categories(self, word: str) -> frozenset[str]:
        return frozenset(category for category, _ in self.weights(word))

    def prior(self, category: str) -> float:
        """Returns the category's share of all words."""
        return self._priors.get(category, _TUNED.unseen_prior)

    def _weights(self, word: str) -> tuple[tuple[str, float], ...]:
        """Returns the word's categories, each with P(word | category) / P(word)."""
        shares: dict[str, float] = {}
        for category, share, _ in self.entries(word):
            shares[category] = shares.get(category, 0.0) + share
        return tuple((name, share / self.prior(name)) for name, share in shares.items() if share >= _TUNED.rarest_use)

    def agreement(self, word: str) -> frozenset[str]:
        """Returns the subjects that a verb agrees with; none if it is no finite verb, or takes them all."""
        subjects, categories = frozenset(self.grammar.features[AGREEMENT]), self.categories(word)
        parts = (category.rstrip("]").partition("[") for category in categories)
        taken = {value for name, _, value in parts if name in VERBS and value in subjects}
        taken.update(subject for category in categories for subject in _PRESENT.get(category, ()))
        return frozenset(taken) if taken != subjects and _PAST not in categories else frozenset()

    def parse(self, words: Iterable[str], most_breaks: float = inf) -> tuple[list[int], Column]:
        """Returns where each segment after the first begins, and the last column. It stops at `most_breaks`."""
        column, breaks = self.start(is_sentence=False), []
        for index, word in enumerate(words):
            following = self.step(column, word)
            if following.breaks > column.breaks:
                breaks.append(index)
                if len(breaks) >= most_breaks:
                    break
            column = following
        return breaks, column

    def cost_as(self, category: str, words: Sequence[str]) -> float:
        """Returns the cost of the words after the first, read as one whole phrase of this category, or infinity."""
        start = Column([(self._push(self._empty, [self.grammar.roots[category]]), 1.0)])
        first = self.step(start, words[0])
        last = reduce(self.step, words[1:], first)
        closing = sum(share * stack.closing for stack, share in last.stacks)
        return last.cost - first.cost - log(closing) if closing and not last.breaks else inf

    def share_expecting(self, column: Column, word: str, category: str) -> float:
        """Returns the share of the ways to attach the next word in which it begins a phrase of this category."""
        total = within = 0.0
        for own, weight in self.weights(word):
            for stack, share in column.stacks:
                for node, _, ending in stack.open_nodes():
                    for descent in self.grammar.descents(node, own):
                        probability = weight * share * ending * descent.probability
                        total += probability
                        if any(step.category == category for step, _ in descent.path()):
                            within += probability
        return within / total if total else 0.0

    def start(self, is_sentence: bool) -> Column:
        """Returns the column before the first word of a sentence, or of a stretch that may begin anywhere."""
        if len(self._stacks) > self._most_stacks:
            self._forget_stacks()
        if self._columns > _MAX_COLUMNS:
            self._sentence.after, self._segment.after = {}, {}
            self._columns = 0
        return self._sentence if is_sentence else self._segment

    def step(self, column: Column, word: str) -> Column:
        """Returns the column after one more word, which is written as in `terminals`."""
        if (following := column.after.get(word)) is None:
            following = self._punctuate(column, word) if word in PUNCTUATION else self._advance(column, word)
            column.after[word] = following
            self._columns += 1
        return following

    def _advance(self, column: Column, word: str) -> Column:
        weights, breaks = self.weights(word), column.breaks
        reached = self._reach(column.stacks, weights, {})
        total = sum(reached.values())
        if total < _TUNED.break_threshold:
            unbroken = total
            self._reach(self._new_segment, weights, reached)
            if not reached:
                reached = dict(self._new_segment)
            total = sum(reached.values())
            # It is a break if most of the probability is now in readings that begin a new segment.
            if total > 2 * unbroken:
                breaks += 1
        least = total * self._least_share
        stacks = [(stack, probability / total) for stack, probability in reached.items() if probability > least]
        if len(stacks) > self._width:
            stacks = sorted(stacks, key=_PROBABILITY, reverse=True)[: self._width]
        return Column(stacks or self._segment.stacks, column.cost - log(total), breaks, column.outside)

    def _reach(
        self, stacks: list[tuple[Stack, float]], weights: tuple[tuple[str, float], ...], reached: dict[Stack, float]
    ) -> dict[Stack, float]:
        """Adds to `reached` where a word with these weights takes the stacks. Nearly all the time is spent here."""
        bits = self.grammar.bits
        for category, weight in weights:
            bit = bits[category]
            for stack, share in stacks:
                if stack.predicts & bit:
                    share *= weight
                    for following, probability in stack.moves.get(category) or self.moves(stack, category):
                        reached[following] = reached.get(following, 0.0) + share * probability
        return reached

    def _punctuate(self, column: Column, mark: str) -> Column:
        if mark == OPENING:
            # A copy, so that no column leads back to one that leads to it.
            outside = Column(column.stacks, column.cost, column.breaks, column.outside)
            return Column(self._segment.stacks, column.cost, column.breaks, outside)
        if mark == CLOSING and column.outside:
            return Column(column.outside.stacks, column.cost, column.breaks, column.outside.outside)
        fit = sum(stack.closing * share for stack, share in column.stacks) / _TUNED.usual_closing
        least = exp(-_TUNED.unfinished_cost)
        return Column(self._segment.stacks, column.cost - log(fit + least), column.breaks, column.outside)

    def moves(self, stack: Stack, category: str) -> tuple[tuple[Stack, float], ...]:
        """Returns the stacks that a word of this category leads to, each with its probability."""
        if (moves := stack.moves.get(category)) is not None:
            return moves
        ways = [
            (below, descent.unfinished, ending * descent.probability)
            for node, below, ending in stack.open_nodes()
            if node.predicts & self.grammar.bits[category]
            for descent in self.grammar.descents(node, category)
            if below.depth + len(descent.unfinished) <= _MAX_DEPTH
        ]
        reached: dict[Stack, float] = {}
        least = max([probability for _, _, probability in ways], default=0.0) * self._least_share
        for below, unfinished, probability in ways:
            if probability >= least:
                following = self._push(below, unfinished)
                reached[following] = reached.get(following, 0.0) + probability
        moves = stack.moves[category] = tuple(reached.items())
        return moves

    def _push(self, stack: Stack, nodes: Iterable[Node]) -> Stack:
        """Returns the stack with the nodes on top. Equal stacks are one object, so readings that meet again merge."""
        for node in nodes:
            if (pushed := self._stacks.get((node, stack))) is None:
                ending = node.probabilities.get(END, 0.0)
                predicts = node.predicts | (stack.predicts if ending else 0)
                pushed = Stack(node, stack, stack.depth + 1, stack.closing * ending, predicts)
                self._stacks[node, stack] = pushed
            stack = pushed
        return stack

    def _forget_stacks(self) -> None:
        forgotten = list(self._stacks.values())
        self._stacks, self._columns = {}, 0
        # Moves lead round in cycles, which would keep the stacks in memory until the collector came.
        for stack in forgotten:
            stack.moves = {}
        empty, roots = self._empty, self.grammar.roots
        self._sentence = Column([(self._push(empty, [roots[SENTENCE]]), 1.0)])
        segment = self._push(empty, [roots[SEGMENT]])
        self._segment = Column([(segment, 1.0)])
        self._new_segment = [(segment, exp(-_TUNED.break_cost))]
