"""Partial parsing, after Bowden: cuts a string of words into maximal segments.

Phrases are built bottom-up from their left corners, and kept only if the segment so far predicts them. A segment
grows while the next word can continue it, and then a new one begins: "the | the brown bear". So the right edge is
open, and an unfinished phrase is no error. The chart has a column for each word, which depends only on the columns
before it. Columns are kept, so constituents outlive the window and no beginning is parsed twice.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import lru_cache
from math import inf
from pathlib import Path

from purview.grammar.phrases import Grammar, Node
from purview.lexicon.words import Lexicon

# The categories that the code knows by name.
SEGMENT, CLAUSE, FRAGMENT, LEANING = "Segment", "Clause", "Fragment", "Leaning"
VERBS, AGREEMENT = ("Verb", "Be", "Have", "Do"), "A"
_LEAST_TAG_SHARE = 0.1
_MOST_COLUMNS = 500


@dataclass(eq=False, slots=True)
class Column:
    # Rules under way, each with the column where it began.
    items: list[tuple[Node, "Column"]] = field(default_factory=list)
    # For each category found to begin here, the rules that it moves on.
    moves: dict[str, list[tuple[Node, "Column"]]] = field(default_factory=dict)
    predicts: int = 0
    # The categories that span the segment so far.
    whole: frozenset[str] = frozenset()
    after: dict[frozenset[str], "Column | None"] = field(default_factory=dict)

    @property
    def is_clause(self) -> bool:
        """Whether the segment so far is a subject with its verb."""
        return CLAUSE in self.whole


class Parser:
    def __init__(self, rules: Path, lexicon: Lexicon, tags_of: Callable[[str], Iterable[tuple[str, float]]]) -> None:
        """`tags_of` gives a word's tags, each with its share of the word's uses."""
        self._grammar = Grammar(rules / "phrases.grammar")
        self._endings = {key[key.index("*") :] for key in self._grammar.lexical if "*" in key}
        self._lexicon, self._tags_of = lexicon, tags_of
        self._start = Column(predicts=self._grammar.corners[SEGMENT])
        self._columns: list[Column] = []
        self.categories = lru_cache(maxsize=1 << 12)(self._categories)
        self._shared = lru_cache(maxsize=None)(lambda categories: categories)

    def _categories(self, word: str) -> frozenset[str]:
        lexical, needs = self._grammar.lexical, self._grammar.needs
        names = {name for key in ([word] if word in lexical else self._keys(word)) for name in lexical.get(key, ())}
        categories: frozenset[str] = self._shared(frozenset(name for name in names if needs[name] <= names))
        return categories

    def _keys(self, word: str) -> list[str]:
        """What the grammar may list a word under, if not by name."""
        keys = [f"<{tag}>" for tag, share in self._tags_of(word) if share >= _LEAST_TAG_SHARE]
        keys += [key + ending for ending in self._endings if word.endswith(ending[1:]) for key in keys]
        return keys + [f"~{analysis.lemma}" for analysis in self._lexicon.analyses(word)]

    def agreement(self, word: str) -> frozenset[str]:
        """The subjects that a verb agrees with; none if it is no finite verb, or takes them all."""
        subjects = frozenset(self._grammar.features[AGREEMENT])
        parts = (category.rstrip("]").partition("[") for category in self.categories(word))
        taken = frozenset(value for name, _, value in parts if name in VERBS and value in subjects)
        return taken if taken != subjects else frozenset()

    def parse(self, words: Iterable[str], most_breaks: float = inf) -> tuple[list[int], Column]:
        """Where each segment after the first begins, and the last column. It stops at `most_breaks`."""
        if len(self._columns) > _MOST_COLUMNS:
            self._forget_columns()
        column, breaks = self._start, []
        for index, categories in enumerate(map(self.categories, words)):
            if (following := column.after.get(categories) or self._step(column, categories)) is None:
                breaks.append(index)
                if len(breaks) >= most_breaks:
                    break
                following = self._step(self._start, categories)
            column = following or self._start
        return breaks, column

    def _step(self, column: Column, categories: frozenset[str]) -> Column | None:
        if categories not in column.after:
            following = column.after[categories] = self._advance(column, categories)
            self._columns.append(following or column)
        return column.after[categories]

    def _forget_columns(self) -> None:
        """Their cycles are cut, so that they are freed with no pause for a collection."""
        for column in self._columns:
            column.after, column.moves = {}, {}
        self._start.after, self._columns = {}, []

    def _advance(self, previous: Column, categories: frozenset[str]) -> Column | None:
        bits, begun_by = self._grammar.bits, self._grammar.begun_by
        agenda = [(category, previous) for category in categories if bits[category] & previous.predicts]
        if not agenda:
            return None
        column, found, seen = Column(), set(agenda), set()
        while agenda:
            category, origin = agenda.pop()
            if (moved := origin.moves.get(category)) is None:
                moved = [(node.following[category], at) for node, at in origin.items if category in node.following]
                moved += [(node, origin) for bit, node in begun_by.get(category, ()) if bit & origin.predicts]
                origin.moves[category] = moved
            for item in moved:
                node, start = item
                if node.following and item not in seen:
                    seen.add(item)
                    column.items.append(item)
                    column.predicts |= node.predicts
                if node.complete and (phrase := (node.category, start)) not in found:
                    found.add(phrase)
                    agenda.append(phrase)
        column.whole = self._shared(frozenset([category for category, start in found if start is self._start]))
        return column
