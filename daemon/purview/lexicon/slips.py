"""Applies the compiled error rules inside a walk of the letter graph, so that only real words come out.

The walk follows the typed letters until it breaks down, then tries each error rule at that point and at every
earlier one. A rule's unknown letters are bound by the graph's edges. Each rule has a cost, and a walk has a budget.

Errors near the start of a word are dear to search, because the graph branches most there. But one half of the
word or the other holds at most half the cost. So one walk goes forwards and another backwards, through the
reversed graph, and each may spend only half the budget on the half that it meets first.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable
from math import inf

from purview.lexicon.graph import END, ROOT, LetterGraph
from purview.lexicon.twolevel import ANYWHERE, Context, Pair

# Under the first lexical letter (END if there is none): the other lexical letters, and the cost.
Moves = dict[str, list[tuple[str, float]]]
_MAX_STEPS = 20_000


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
        """For each place in the walk, the moves that begin there, with the place where they end."""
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
            by_context = self._moves[surface, direction] = {}
            for pair in self._pairs[surface]:
                context = ANYWHERE if pair.surface_context == ANYWHERE else pair.surface_context
                lexical = pair.lexical[::direction]
                by_context.setdefault(context, {}).setdefault(lexical[:1], []).append((lexical[1:], self._cost(pair)))
        return self._moves[surface, direction]


class _Walk:
    def __init__(self, graph: LetterGraph, rules: SlipRules, typed: str, direction: int, budget: float) -> None:
        self.found: dict[str, float] = {}
        self._edges = graph.edges
        self._typed = typed[::direction]
        self._ahead = [*self._typed, END]
        self._moves = rules.moves_in(typed, direction)
        self._budget = budget
        self._steps = 0
        # Errors that lie wholly before this place may use only half the budget.
        self.middle = 0

    def run(self, state: int, start: int, meant: str, spent: float, errors: int) -> None:
        edges, ahead = self._edges, self._ahead
        path = [edges[state]]
        for letter in self._typed[start:]:
            if (target := path[-1].get(letter)) is None:
                break
            path.append(edges[target])
        else:
            if END in path[-1] and spent < self.found.get(word := meant + self._typed[start:], inf):
                self.found[word] = spent
        self._steps += 1
        if not errors or self._steps > _MAX_STEPS:
            return
        for place in range(start + len(path) - 1, start - 1, -1):
            here, sofar = path[place - start], meant + self._typed[start:place]
            for end, moves in self._moves[place]:
                early = end <= self.middle and place < self.middle
                allowed = (self._budget / 2 if early else self._budget) - spent
                needed = ahead[end] if errors == 1 else None
                for rest, cost in moves.get(END, ()):
                    if cost <= allowed and (needed is None or needed in here):
                        self.run(self._state_at(state, start, place), end, sofar + rest, spent + cost, errors - 1)
                for letter in here.keys() & moves.keys():
                    for rest, cost in moves[letter] if letter else ():
                        if cost > allowed:
                            continue
                        target = self._follow(here[letter], rest) if rest else here[letter]
                        if target is not None and (needed is None or needed in edges[target]):
                            self.run(target, end, sofar + letter + rest, spent + cost, errors - 1)

    def _state_at(self, state: int, start: int, place: int) -> int:
        for letter in self._typed[start:place]:
            state = self._edges[state][letter]
        return state

    def _follow(self, state: int, letters: str) -> int | None:
        for letter in letters:
            if (target := self._edges[state].get(letter)) is None:
                return None
            state = target
        return state


def words_near(
    typed: str,
    rules: SlipRules,
    graph: LetterGraph,
    reversed_graph: LetterGraph | None = None,
    errors: int = 1,
    budget: float = inf,
) -> dict[str, float]:
    """The words that at most `errors` rules turn into `typed` within the budget, each with its lowest cost."""
    forward = _Walk(graph, rules, typed, 1, budget)
    found = forward.found
    if reversed_graph and errors > 1:
        forward.middle = len(typed) // 2
    forward.run(ROOT, 0, "", 0.0, errors)
    if reversed_graph and errors > 1:
        backward = _Walk(reversed_graph, rules, typed, -1, budget)
        backward.middle = len(typed) - forward.middle
        backward.run(ROOT, 0, "", 0.0, errors)
        for word, cost in backward.found.items():
            found[word[::-1]] = min(cost, found.get(word[::-1], inf))
    found.pop(typed, None)
    return found
