"""The channel model: what it costs to mean one word and type another.

Slips are of two sorts. A typist's are the error rules, whose costs come from the keyboard. A speller's are learned from
real misspellings, after Brill and Moore: pairs of short strings, which include their neighbouring letters and the
word's edges. The cost of a word is that of the cheapest way to cut it into slips of either sort.

As in two-level rules, the "lexical" string is what was meant, and the "surface" string is what was typed.
"""

from collections.abc import Callable
from functools import lru_cache
from math import exp, inf, log
from pathlib import Path
from typing import NamedTuple

from rapidfuzz.distance import Postfix, Prefix

from purview.lexicon.keyboards import KEYBOARDS, Keyboard, Slip
from purview.lexicon.slips import SlipRules
from purview.lexicon.storage import Table
from purview.lexicon.twolevel import ANYWHERE, Pair, compile_rules

START, STOP = "^", "$"
LONGEST_PAIR = 4
LETTER_GROUPS = "letter-groups.rules"
# How many letters that agree are kept on either side of a difference, as context for the learned pairs.
_CONTEXT = 2
# The search of the letter graph cannot see a slip's neighbours, which may make it cheaper. So it assumes that they do.
_CHEAPEST_KIND = {Slip.INSERTION: Slip.NEAR_INSERTION}

# Gives the strings that people mean by a surface string, each with its cost.
Learned = Callable[[str], dict[str, float]]


class Alignment(NamedTuple):
    """The cheapest way to get the typed word from the one that was meant."""

    cost: float
    slips: tuple[Slip, ...]


def differing(meant: str, typed: str) -> tuple[int, int]:
    """Returns how many letters the two share at the start, and how many more at the end."""
    head = Prefix.similarity(meant, typed)
    return head, Postfix.similarity(meant[head:], typed[head:])


class Channel:
    """The costs of slips, for one keyboard layout."""

    def __init__(self, keyboard: Keyboard, slips: list[Pair], misspellings: list[Pair], learned: Learned) -> None:
        """Takes the error rules' `slips`, and the `misspellings` that are searched for beside them."""
        self.keyboard, self._learned = keyboard, learned
        self._slips_for = lru_cache(maxsize=1 << 7)(self._read_slips)
        self._lexicals = lru_cache(maxsize=1 << 7)(lambda surface: {*self._learned(surface), *self._slips_for(surface)})
        self._slip_cost = lru_cache(maxsize=1 << 9)(self._slip_cost_of)
        self.align = lru_cache(maxsize=1 << 10)(self._align)
        self.error_rules = SlipRules(slips, self._context_free_cost)
        self.all_rules = SlipRules(slips + misspellings, self._context_free_cost)

    @classmethod
    def of_pack(cls, pack: Path, rules: Path, layout: str) -> "Channel":
        """Returns the channel of English."""
        table = Table(pack / "channel.marisa")

        @lru_cache(maxsize=1 << 8)
        def learned(surface: str) -> dict[str, float]:
            fields = table.get(surface).split(" ")
            return dict(zip(fields[::2], map(float, fields[1::2]), strict=False))

        keyboard = Keyboard(rules, layout)
        if not keyboard.letters_near("e"):
            # It is a layout for another script.
            keyboard = Keyboard(rules, KEYBOARDS[0])
        return cls(keyboard, compile_rules(rules / "errors.rules"), compile_rules(pack / LETTER_GROUPS), learned)

    def _context_free_cost(self, pair: Pair) -> float:
        kind = self.keyboard.classify(pair.lexical, pair.surface, "", "")
        return min(
            self.keyboard.costs[_CHEAPEST_KIND.get(kind, kind)], self._learned(pair.surface).get(pair.lexical, inf)
        )

    def _read_slips(self, surface: str) -> dict[str, Pair]:
        """Returns the error rules' pairs that yield `surface`, by their lexical side."""
        return {pair.lexical: pair for pair in self.error_rules.pairs(surface)}

    def _align(self, meant: str, typed: str) -> Alignment:
        """Returns the cheapest alignment, by dynamic programming over the part in which the words differ."""
        meant, typed = START + meant + STOP, START + typed + STOP
        head, tail = differing(meant, typed)
        low, cut = max(0, head - _CONTEXT), max(0, tail - _CONTEXT)
        meant_end, typed_end = len(meant) - cut, len(typed) - cut
        length_difference = len(meant) - len(typed)
        least, most = min(0, length_difference) - 2, max(0, length_difference) + 2
        # The cost and slips of the cheapest way from `meant[:i]` to `typed[:j]`. Plain tuples keep this loop fast.
        best: dict[tuple[int, int], tuple[float, tuple[Slip, ...]]] = {(low, low): (0.0, ())}
        # The pieces of `meant` that begin at each place.
        pieces = {
            i: {meant[i:end] for end in range(i, min(meant_end, i + LONGEST_PAIR) + 1)}
            for i in range(low, meant_end + 1)
        }
        for j in range(low, typed_end + 1):
            ends = range(j, min(typed_end, j + LONGEST_PAIR) + 1)
            sources = [(end, lexicals) for end in ends if (lexicals := self._lexicals(typed[j:end]))]
            for i in range(max(low, j + least), min(meant_end, j + most) + 1):
                if (i, j) not in best:
                    continue
                spent, slips = best[i, j]
                agree = i < meant_end and j < typed_end and meant[i] == typed[j]
                if agree and spent < best.get((i + 1, j + 1), _UNREACHED)[0]:
                    best[i + 1, j + 1] = spent, slips
                for end, lexicals in sources:
                    for lexical in pieces[i] & lexicals:
                        goal = i + len(lexical), end
                        if spent < (known := best.get(goal, _UNREACHED)[0]):
                            cost, kind = self._slip_cost(lexical, typed, j, end)
                            if spent + cost < known:
                                best[goal] = spent + cost, (*slips, kind)
        return Alignment(*best.get((meant_end, typed_end), _UNREACHED))

    def _slip_cost_of(self, lexical: str, typed: str, start: int, end: int) -> tuple[float, Slip]:
        """Returns the cost and the kind of `lexical` coming out as `typed[start:end]`, by a slip of either sort."""
        surface = typed[start:end]
        probability = exp(-self._learned(surface).get(lexical, inf))
        pair = self._slips_for(surface).get(lexical)
        if pair is None:
            head, tail = differing(lexical, surface)
            lexical, start, end = lexical[head : len(lexical) - tail], start + head, end - tail
            pair = self._slips_for(typed[start:end]).get(lexical)
        kind = self.keyboard.classify(lexical, typed[start:end], typed[start - 1 : start], typed[end : end + 1])
        if pair and (
            pair.surface_context == ANYWHERE or pair.surface_context.surrounds(typed[1:-1], start - 1, end - 1)
        ):
            place_cost = self.keyboard.first_letter_cost if start == 1 else 0.0
            probability += exp(-self.keyboard.costs[kind] - place_cost)
        return (-log(probability) if probability else inf), kind


_UNREACHED: tuple[float, tuple[Slip, ...]] = (inf, ())
