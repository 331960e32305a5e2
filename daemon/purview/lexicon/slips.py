"""Applies the compiled error rules inside a walk of the letter graph, so that only real words come out.

The walk follows the typed letters until it breaks down, and tries each error rule at every point on the
way. A rule's unknown letters are bound by the graph's edges. Each rule has a cost, and a walk has a budget.

Errors near the start of a word are costly to search, because the graph branches most there. But one half of the
word or the other holds at most half the cost. So one walk goes forwards and another backwards, through the
reversed graph, and each may spend only half the budget on the half that it meets first. The other
graph also shows how much of the end is some word's end, and so how early the last error can be.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable
from math import inf
from typing import NamedTuple

from purview.lexicon.graph import END, ROOT, LetterGraph
from purview.lexicon.twolevel import ANYWHERE, Context, Pair

_MAX_STEPS = 20_000
_NOWHERE = -1


class Moves(NamedTuple):
    """The lexical strings that one piece of the typed word may stand for."""

    cheapest: float
    # Under the first lexical letter (END if there is none): the other lexical letters and the cost, cheapest first.
    by_letter: dict[str, list[tuple[str, float]]]


class SlipRules:
    """Weighted pairs of lexical and surface strings, indexed by the surface."""

    def __init__(self, pairs: Iterable[Pair], cost: Callable[[Pair], float]) -> None:
        self._pairs: dict[str, list[Pair]] = defaultdict(list)
        for pair in pairs:
            self._pairs[pair.surface].append(pair)
        self._cost = cost
        self._longest = max(map(len, self._pairs), default=0)
        self._moves: dict[tuple[str, int], dict[Context, Moves]] = {}

    def pairs(self, surface: str) -> list[Pair]:
        return self._pairs.get(surface, [])

    def moves_in(self, typed: str, direction: int) -> list[list[tuple[int, Moves]]]:
        """Returns, for each place in the walk, the moves that begin there, with the place where they end.

        `direction` is 1 for a walk forwards, and -1 for one backwards.
        """
        size = len(typed)
        places: list[list[tuple[int, Moves]]] = [[] for _ in range(size + 1)]
        for start in range(size + 1):
            for end in range(start, min(size, start + self._longest) + 1):
                if typed[start:end] not in self._pairs:
                    continue
                begin, finish = (start, end) if direction > 0 else (size - end, size - start)
                for context, moves in self._indexed(typed[start:end], direction).items():
                    if context is ANYWHERE or context.surrounds(typed, start, end):
                        places[begin].append((finish, moves))
        return places

    def _indexed(self, surface: str, direction: int) -> dict[Context, Moves]:
        if (surface, direction) not in self._moves:
            by_context: dict[Context, Moves] = {}
            for pair in sorted(self._pairs[surface], key=self._cost):
                context = ANYWHERE if pair.surface_context == ANYWHERE else pair.surface_context
                lexical, cost = pair.lexical[::direction], self._cost(pair)
                moves = by_context.setdefault(context, Moves(cost, {}))
                moves.by_letter.setdefault(lexical[:1], []).append((lexical[1:], cost))
            self._moves[surface, direction] = by_context
        return self._moves[surface, direction]


class _Walk:
    """One depth-first search of a letter graph, in one direction, for the words near a typed string."""

    def __init__(self, graph: LetterGraph, rules: SlipRules, typed: str, direction: int, budget: float) -> None:
        # The lowest cost of each word, which is spelt in the direction of the walk.
        self.found: dict[str, float] = {}
        self._edges = graph.edges
        self._typed = typed[::direction]
        self._moves = rules.moves_in(typed, direction)
        self._budget = budget
        self._steps = 0
        # Errors that lie wholly before this place may use only half the budget.
        self.middle = 0
        # What is typed after the last error is the end of a word, so that error cannot end before this place.
        self.earliest_end = 0

    def run(self, state: int, start: int, meant: str, spent: float, errors: int) -> None:
        """Follows the typed letters from `start`, trying each error at each place, with `errors` still to spend."""
        self._steps += 1
        edges, typed, remaining = self._edges, self._typed, self._budget - spent
        next_step = self.run if errors > 1 and self._steps < _MAX_STEPS else self._finish
        for place in range(start, len(typed) + 1):
            here, so_far = edges[state], meant + typed[start:place]
            for end, (cheapest, moves) in self._moves[place]:
                if errors == 1 and end < self.earliest_end:
                    continue
                allowed = remaining - self._budget / 2 if end <= self.middle and place < self.middle else remaining
                if cheapest > allowed:
                    continue
                for _, cost in moves.get(END, ()):
                    if cost <= allowed:
                        next_step(state, end, so_far, spent + cost, errors - 1)
                needed = typed[end : end + 1] if errors == 1 else None
                for letter in here if len(here) < len(moves) else moves:
                    if not letter or letter not in here or letter not in moves:
                        continue
                    for rest, cost in moves[letter]:
                        if cost > allowed:
                            break
                        target = self._follow(here[letter], rest) if rest else here[letter]
                        if target is not None and (needed is None or needed in edges[target]):
                            next_step(target, end, so_far + letter + rest, spent + cost, errors - 1)
            if place == len(typed):
                self._finish(state, place, so_far, spent)
            elif (state := here.get(typed[place], _NOWHERE)) == _NOWHERE:
                return

    def _finish(self, state: int, start: int, meant: str, spent: float, errors: int = 0) -> None:
        """Notes the word that the rest of the typed letters complete, if they do."""
        rest = self._typed[start:]
        last = self._follow(state, rest)
        if last is not None and END in self._edges[last] and spent < self.found.get(meant + rest, inf):
            self.found[meant + rest] = spent

    def _follow(self, state: int, letters: str) -> int | None:
        edges = self._edges
        for letter in letters:
            if (state := edges[state].get(letter, _NOWHERE)) == _NOWHERE:
                return None
        return state


def words_near(
    typed: str,
    rules: SlipRules,
    graph: LetterGraph,
    reversed_graph: LetterGraph | None = None,
    errors: int = 1,
    budget: float = inf,
) -> dict[str, float]:
    """Returns the words that at most `errors` rules turn into `typed` within the budget, each with its lowest cost."""
    forward = _Walk(graph, rules, typed, 1, budget)
    found = forward.found
    if reversed_graph:
        forward.earliest_end = len(typed) - reversed_graph.letters_followed(typed[::-1])
        forward.middle = len(typed) // 2 if errors > 1 else 0
    forward.run(ROOT, 0, "", 0.0, errors)
    if reversed_graph and errors > 1:
        backward = _Walk(reversed_graph, rules, typed, -1, budget)
        backward.earliest_end = len(typed) - graph.letters_followed(typed)
        backward.middle = len(typed) - forward.middle
        backward.run(ROOT, 0, "", 0.0, errors)
        for reversed_word, cost in backward.found.items():
            word = reversed_word[::-1]
            found[word] = min(cost, found.get(word, inf))
    found.pop(typed, None)
    return found
