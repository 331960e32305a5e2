"""All error patterns as one nondeterministic automaton, anchored at the focus.

It reads the marked words and what follows them, and then turns and reads leftwards from the focus. At most words
no rule is admitted by the word and both its neighbours. No state is visited twice at one place, whatever the pattern.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import reduce
from operator import or_
from typing import NamedTuple

from purview.languages.english.grammar.patterns import Choice, Element, Repeat, Rule, Test

_RIGHTWARDS, _LEFTWARDS = 1, -1


@dataclass(eq=False, slots=True)
class _State:
    """A state of the automaton."""

    # The transitions that read a token, and those that read nothing.
    tests: list[tuple[Test, "_State"]] = field(default_factory=list)
    epsilon: list["_State"] = field(default_factory=list)
    # Whether the marked words end here, and whether reading turns leftwards here.
    ends_mark: bool = False
    turns: bool = False
    accepts: Rule | None = None


class Match(NamedTuple):
    """A rule whose pattern matches at the focus."""

    rule: Rule
    # Offsets from the focus, ends exclusive: where the marked words end, and all that the pattern read.
    marked_end: int
    start: int
    end: int


class Admitted(NamedTuple):
    """The rules that a word with these symbols leaves possible, with a bit for each, by where it stands."""

    symbols: frozenset[str]
    at_focus: int
    just_before: int
    just_after: int


class Automaton:
    """The patterns of a set of rules, compiled and indexed by the symbols that they need at the focus and beside it."""

    def __init__(self, rules: list[Rule]) -> None:
        self.rules = rules
        self._starts: list[_State] = []
        # For each of the three places, the bits of the rules that a symbol admits. All symbols admit those of None.
        self._bits: list[dict[str | None, int]] = [defaultdict(int) for _ in range(3)]
        # Every symbol that some rule tests for.
        self.symbols: set[str] = set()
        for rule in rules:
            self._add(rule)

    def _add(self, rule: Rule) -> None:
        self.symbols.update(_symbols_in(rule.before + rule.marked + rule.after))
        first = _State()
        end_of_mark = _new_state_after(_extend(first, rule.marked, _RIGHTWARDS))
        end_of_mark.ends_mark = True
        turn = _new_state_after(_extend(end_of_mark, rule.after, _RIGHTWARDS))
        turn.turns = True
        final = _new_state_after(_extend(turn, rule.before, _LEFTWARDS))
        final.accepts = rule

        before, after = _first_symbols(rule.before, _LEFTWARDS), None
        if isinstance(rule.marked[0], Test):
            after = _first_symbols(rule.marked[1:] + rule.after, _RIGHTWARDS)
        for bits, needed in zip(self._bits, (_first_symbols(rule.marked, _RIGHTWARDS), before, after), strict=True):
            for symbol in needed or [None]:
                bits[symbol] |= 1 << len(self._starts)
        self._starts.append(first)

    def admitted(self, symbols: frozenset[str]) -> Admitted:
        of_places = (reduce(or_, (bits.get(symbol, 0) for symbol in (None, *symbols))) for bits in self._bits)
        return Admitted(symbols, *of_places)

    def matches(self, rules: int, symbols_at: Callable[[int], frozenset[str]]) -> Iterator[Match]:
        """Yields the matches of the rules that have these bits, in their order.

        `symbols_at` takes an offset from the focus, and gives no symbols beyond what can be seen.
        """
        # A thread is a state, the next offset to read, where the mark ended, and where it turned (0 until it has).
        threads = []
        while rules:
            last = rules.bit_length() - 1
            threads.append((self._starts[last], 0, 0, 0))
            rules ^= 1 << last
        seen = set()
        while threads:
            state, offset, marked_end, turned = thread = threads.pop()
            if state.ends_mark:
                marked_end = offset
            elif state.turns:
                offset, turned = -1, offset
            elif state.accepts:
                yield Match(state.accepts, marked_end, offset + 1, turned)
            if state.epsilon and thread not in seen:
                seen.add(thread)
                threads += [(target, offset, marked_end, turned) for target in state.epsilon]
            if state.tests and (symbols := symbols_at(offset)):
                for test, target in state.tests:
                    if test.negated == symbols.isdisjoint(test.symbols):
                        threads.append((target, offset + (-1 if turned else 1), marked_end, turned))


def _new_state_after(state: _State) -> _State:
    """Returns a new state that `state` leads to without reading a token."""
    following = _State()
    state.epsilon.append(following)
    return following


def _extend(state: _State, elements: tuple[Element, ...], direction: int) -> _State:
    """Adds the elements after `state`, and returns the state after them. With none, that is a new state."""
    if not elements:
        return _new_state_after(state)
    for element in elements[::direction]:
        following = _State()
        if isinstance(element, Choice):
            for branch in element.branches:
                branch_end = _extend(_new_state_after(state), branch, direction)
                branch_end.epsilon.append(following)
        elif isinstance(element, Repeat):
            loop, back = _new_state_after(state), _State()
            loop.tests.append((element.test, back))
            back.epsilon.append(loop)
            loop.epsilon.append(following)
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
    """Returns the symbols that the first token read must have one of; None if it could be anything, or nothing."""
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
