"""Counts how often the phrase grammar's rules and categories are used, by expectation maximisation over the corpus.

The corpus has no trees. So each round parses a sample with the counts so far, and counts every reading by its
probability. The first round takes all rules as equally likely.
"""

import json
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import islice
from pathlib import Path
from typing import Any

from builder.corpus import paragraphs, tokenizer
from purview import paths
from purview.languages.english.grammar.parser import COUNTS, Beam, Column, Parser, Stack
from purview.languages.english.grammar.phrases import END
from purview.languages.english.grammar.terminals import CLOSING, OPENING, PUNCTUATION, STOP, Terminals
from purview.languages.english.models import TagModel
from purview.lexicon.words import Lexicon

_ONE_PARAGRAPH_IN = 80
# The share of the sample that each round reads. The early rounds are slow, and need only be rough.
_ROUNDS = (0.02, 0.025, 0.04, 0.08, 0.16, 0.34, 1.0)
# Wider than the checker's: a reading that is dropped is never counted, and so stays unlikely for good.
_BEAM = Beam(least_share=3e-4, width=30, most_stacks=300_000)
_LEAST_WORD_COUNT = 3.0
_NEGLIGIBLE = 1e-3

Sentence = list[str]


def write_phrase_counts(folder: Path, pack: Path) -> None:
    lexicon = Lexicon(pack, paths.RULES)
    tags_of = TagModel(pack, lexicon).ranked
    sample = list(sentences(islice(paragraphs(folder), 0, None, _ONE_PARAGRAPH_IN), Terminals(tags_of)))
    counts: dict[str, Any] = {}
    for share in _ROUNDS:
        counts = count_uses(Parser(paths.RULES, lexicon, tags_of, counts, _BEAM), sample[:: round(1 / share)])
    (pack / COUNTS).write_text(json.dumps(counts, sort_keys=True, separators=(",", ":")).replace("},", "},\n") + "\n")


def sentences(texts: Iterator[str], terminals: Terminals) -> Iterator[Sentence]:
    """Yields each sentence of the texts as the parser's terminals, ending in a stop."""
    cut = tokenizer().tokens
    for text in texts:
        sentence: Sentence = []
        position, before = 0, ""
        for token in cut(text):
            sentence += terminals.of(token, text[position : token.start], before, is_first=not sentence)
            position, before = token.end, token.text
            if sentence and sentence[-1] == STOP:
                yield sentence
                sentence = []
        if sentence:
            yield [*sentence, STOP]


def count_uses(parser: Parser, sample: Sequence[Sentence]) -> dict[str, Any]:
    """Runs one round. Returns the expected counts of rules and of words' categories, and each category's share."""
    uses = ExpectedCounts(parser)
    for sentence in sample:
        for column, words, is_closed in _segments(parser, sentence):
            uses.add(column, words, is_closed)
    return uses.counts()


def _segments(parser: Parser, sentence: Sentence) -> Iterator[tuple[Column, list[str], bool]]:
    """Yields each unbroken stretch outside brackets: the column before it, its words, and if punctuation ends it."""
    first = column = parser.start(is_sentence=True)
    words: list[str] = []
    depth = 0
    for word in sentence:
        if depth or word == OPENING:
            if word == OPENING:
                depth += 1
            elif word == CLOSING:
                depth -= 1
            continue
        following = parser.step(column, word)
        if word in PUNCTUATION or following.breaks > column.breaks:
            yield first, words, word in PUNCTUATION
            first = following = parser.start(is_sentence=False)
            words = []
            if word not in PUNCTUATION and not (resumed := parser.step(first, word)).breaks:
                following, words = resumed, [word]
        else:
            words.append(word)
        column = following


class ExpectedCounts:
    """Expected counts, gathered by the forward-backward algorithm over the parser's columns."""

    def __init__(self, parser: Parser) -> None:
        self._parser = parser
        self._moves: dict[tuple[Stack, str, Stack], float] = defaultdict(float)
        self._closed: dict[Stack, float] = defaultdict(float)
        self._words: dict[tuple[str, str], float] = defaultdict(float)

    def add(self, first: Column, words: list[str], is_closed: bool) -> None:
        """Counts one segment, which `is_closed` if punctuation ends it."""
        columns = [first]
        for word in words:
            columns.append(self._parser.step(columns[-1], word))
        last = columns.pop().stacks
        is_closed = is_closed and any(stack.closing for stack, _ in last)
        backward = {stack: stack.closing if is_closed else 1.0 for stack, _ in last}
        if is_closed:
            total = sum(share * stack.closing for stack, share in last)
            for stack, share in last:
                self._closed[stack] += share * stack.closing / total
        for column, word in zip(reversed(columns), reversed(words), strict=True):
            backward = self._step_back(column, word, backward)

    def _step_back(self, column: Column, word: str, backward: dict[Stack, float]) -> dict[Stack, float]:
        """Counts the moves over one word. `backward` says how likely the rest is from each stack after it."""
        moves = [
            (stack, share, category, following, weight * probability * backward[following])
            for category, weight in self._parser.weights(word)
            for stack, share in column.stacks
            for following, probability in self._parser.moves(stack, category)
            if backward.get(following)
        ]
        total = sum(share * onward for _, share, _, _, onward in moves)
        earlier: dict[Stack, float] = defaultdict(float)
        for stack, share, category, following, onward in moves:
            earlier[stack] += onward / total
            if (expected := share * onward / total) > _NEGLIGIBLE:
                self._moves[stack, category, following] += expected
                self._words[word, category] += expected
        return earlier or {stack: 1.0 for stack, _ in column.stacks}

    def counts(self) -> dict[str, Any]:
        categories: dict[str, float] = defaultdict(float)
        for (_, category), count in self._words.items():
            categories[category] += count
        total = sum(categories.values())
        priors = {name: float(f"{(count + 1) / total:.3g}") for name, count in categories.items()}
        return {"rules": _rounded(self._rule_counts()), "words": _rounded(self._word_counts()), "categories": priors}

    def _rule_counts(self) -> dict[str, dict[str, float]]:
        rules: dict[str, dict[str, float]] = defaultdict(lambda: defaultdict(float))
        for (stack, category, following), count in self._moves.items():
            derivations = list(self._derivations(stack, category, following))
            total = sum(probability for probability, _ in derivations)
            for probability, choices in derivations:
                for name, daughter in choices:
                    rules[name][daughter] += count * probability / total
        for stack, count in self._closed.items():
            while stack.node and stack.below:
                rules[stack.node.name][END] += count
                stack = stack.below
        return rules

    def _derivations(self, stack: Stack, category: str, goal: Stack) -> Iterator[tuple[float, list[tuple[str, str]]]]:
        """Yields each way to make a move, with its probability and the choice made at each node."""
        ended: list[tuple[str, str]] = []
        for node, below, ending in stack.open_nodes():
            for descent in self._parser.grammar.descents(node, category):
                if _is_pushed(goal, below, descent.unfinished):
                    yield (
                        ending * descent.probability,
                        ended + [(step.name, daughter) for step, daughter in descent.path()],
                    )
            ended.append((node.name, END))

    def _word_counts(self) -> dict[str, dict[str, float]]:
        """Returns the counts of categories for the words that have a choice, and were seen often enough."""
        words: dict[str, dict[str, float]] = defaultdict(lambda: defaultdict(float))
        for (word, category), count in self._words.items():
            entries = list(self._parser.entries(word))
            choices = Counter(entry.source for entry in entries)
            own = [entry for entry in entries if entry.category == category]
            for entry in own:
                if choices[entry.source] > 1:
                    words[entry.source][category] += count * entry.share / sum(other.share for other in own)
        return {source: counts for source, counts in words.items() if sum(counts.values()) >= _LEAST_WORD_COUNT}


def _is_pushed(goal: Stack, base: Stack, nodes: Sequence[object]) -> bool:
    """Whether `goal` is `base` with these nodes on top."""
    for node in reversed(nodes):
        if goal.node is not node or goal.below is None:
            return False
        goal = goal.below
    return goal is base


def _rounded(table: dict[str, dict[str, float]]) -> dict[str, dict[str, float]]:
    rows = {key: {name: round(count, 1) for name, count in row.items() if count >= 0.05} for key, row in table.items()}
    return {key: row for key, row in rows.items() if row}
