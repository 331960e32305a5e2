"""All error patterns as one nondeterministic automaton, anchored at the focus.

It reads the marked words and what follows them, and then turns and reads leftwards from the focus. So the cost at
most words is one failed look-up, and no state is visited twice at one place, whatever the pattern.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from purview.grammar.patterns import Choice, Element, Repeat, Rule, Test


@dataclass(eq=False, slots=True)
class _State:
    tests: list[tuple[Test, "_State"]] = field(default_factory=list)
    free: list["_State"] = field(default_factory=list)
    ends_mark: bool = False
    turns: bool = False
    accepts: Rule | None = None


class Match(NamedTuple):
    rule: Rule
    # Offsets from the focus, ends exclusive: where the marked words end, and all that the pattern read.
    marked_end: int
    start: int
    end: int


class Entry(NamedTuple):
    """Where one rule begins, with what must stand just before and after the focus, where that is sure."""

    state: _State
    before: frozenset[str] | None
    after: frozenset[str] | None


class Automaton:
    def __init__(self, rules: Iterable[Rule]) -> None:
        self._entries: dict[str, list[Entry]] = defaultdict(list)
        self._always: list[Entry] = []
        # Every symbol that some rule tests for.
        self.symbols: set[str] = set()
        for rule in rules:
            self.symbols.update(_symbols_in(rule.before + rule.marked + rule.after))
            state = first = _State()
            state = _extend(_extend(state, rule.marked, 1), (), 1, ends_mark=True)
            state = _extend(_extend(state, rule.after, 1), (), 1, turns=True)
            _extend(_extend(state, rule.before, -1), (), -1).accepts = rule
            after = _first_symbols(rule.marked[1:] + rule.after, 1) if isinstance(rule.marked[0], Test) else None
            entry, symbols = Entry(first, _first_symbols(rule.before, -1), after), _first_symbols(rule.marked, 1)
            for entries in [self._always] if symbols is None else [self._entries[symbol] for symbol in symbols]:
                entries.append(entry)

    def entries(self, symbols: frozenset[str]) -> tuple[Entry, ...]:
        """The rules that may begin at a focus that has these symbols."""
        found = (entry for symbol in sorted(symbols) for entry in self._entries.get(symbol, ()))
        return (*dict.fromkeys(found), *self._always)

    def matches(self, entries: Iterable[Entry], symbols_at: Callable[[int], frozenset[str]]) -> Iterator[Match]:
        """`symbols_at` takes an offset from the focus, and gives no symbols beyond what can be seen."""
        left, right = symbols_at(-1), symbols_at(1)
        # A thread is a state, the next offset to read, where the mark ended, and where it turned (0 until it has).
        threads = [
            (state, 0, 0, 0)
            for state, before, after in entries
            if not (before and before.isdisjoint(left)) and not (after and after.isdisjoint(right))
        ][::-1]
        seen = set()
        while threads:
            state, offset, marked_end, turned = thread = threads.pop()
            if state.ends_mark:
                marked_end = offset
            elif state.turns:
                offset, turned = -1, offset
            elif state.accepts:
                yield Match(state.accepts, marked_end, offset + 1, turned)
            if state.free and thread not in seen:
                seen.add(thread)
                threads += [(target, offset, marked_end, turned) for target in state.free]
            if state.tests and (symbols := symbols_at(offset)):
                for test, target in state.tests:
                    if test.negated == symbols.isdisjoint(test.symbols):
                        threads.append((target, offset + (-1 if turned else 1), marked_end, turned))


def _extend(state: _State, elements: tuple[Element, ...], direction: int, **role: bool) -> _State:
    """Adds the elements after `state`, and returns the state after them. With none, that is a new state."""
    if not elements:
        state.free.append(_State(**role))  # type: ignore[arg-type]
        return state.free[-1]
    for element in elements[::direction]:
        following = _State()
        if isinstance(element, Choice):
            for branch in element.branches:
                _extend(_extend(state, (), direction), branch, direction).free.append(following)
        elif isinstance(element, Repeat):
            loop = _extend(state, (), direction)
            loop.tests.append((element.test, back := _State()))
            back.free.append(loop)
            loop.free.append(following)
        else:
            state.tests.append((element, following))
        state = following
    return state


def _symbols_in(elements: tuple[Element, ...]) -> Iterator[str]:
    for element in elements:
        if isinstance(element, Choice):
            yield from (symbol for branch in element.branches for symbol in _symbols_in(branch))
        else:
            yield from (element.test if isinstance(element, Repeat) else element).symbols


def _first_symbols(elements: tuple[Element, ...], direction: int) -> frozenset[str] | None:
    """The symbols that the first token read must have one of; None if it could be anything, or nothing."""
    found: set[str] = set()
    for element in elements[::direction]:
        if isinstance(element, Test):
            return None if element.negated else frozenset(found | element.symbols)
        if isinstance(element, Repeat):
            return None
        for branch in filter(None, element.branches):
            if (symbols := _first_symbols(branch, direction)) is None:
                return None
            found |= symbols
        if all(element.branches):
            return frozenset(found)
    return None
