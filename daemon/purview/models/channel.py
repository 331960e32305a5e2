"""The channel model: what it costs to mean one word and type another.

Two people make slips. The typist's are the error rules, priced by the keyboard. The speller's are learned from
real misspellings, after Brill and Moore: pairs of short strings, which carry their neighbouring letters and
the word's edges with them. The cost of a word is that of the cheapest way to cut it into slips of either sort.
"""

from functools import lru_cache
from math import exp, inf, log
from pathlib import Path
from typing import NamedTuple

from rapidfuzz.distance import Postfix, Prefix

from purview.lexicon.keyboards import Keyboard, Slip
from purview.lexicon.slips import SlipRules
from purview.lexicon.storage import Table
from purview.lexicon.twolevel import ANYWHERE, Pair, compile_rules

START, STOP = "^", "$"
LONGEST_PAIR = 4
LETTER_GROUPS = "letter-groups.rules"
# How many letters that agree are kept on either side of a difference, as context for the learned pairs.
_MARGIN = 2
# A neighbouring key or a doubled letter makes a slip cheaper, and the walk does not know its neighbours.
_AT_BEST = {Slip.INSERTION: Slip.NEAR_INSERTION}


class Alignment(NamedTuple):
    cost: float
    slips: tuple[Slip, ...]


def differing(meant: str, typed: str) -> tuple[int, int]:
    """How many letters the two share at the start, and how many more at the end."""
    head = Prefix.similarity(meant, typed)
    return head, Postfix.similarity(meant[head:], typed[head:])


class Channel:
    def __init__(self, pack: Path, rules: Path, layout: str) -> None:
        self.keyboard = Keyboard(rules, layout)
        self._learned_table = Table(pack / "channel.marisa")
        self._learned = lru_cache(maxsize=1 << 8)(self._read_learned)
        self._slips_for = lru_cache(maxsize=1 << 7)(self._priced_slips)
        self._price = lru_cache(maxsize=1 << 9)(self._price_of)
        self.align = lru_cache(maxsize=1 << 10)(self._align)
        damerau = compile_rules(rules / "errors.rules")
        self.error_rules = SlipRules(damerau, self._context_free_cost)
        self.all_rules = SlipRules(damerau + compile_rules(pack / LETTER_GROUPS), self._context_free_cost)

    def _read_learned(self, surface: str) -> dict[str, float]:
        fields = self._learned_table.get(surface).split(" ")
        return dict(zip(fields[::2], map(float, fields[1::2]), strict=False))

    def _context_free_cost(self, pair: Pair) -> float:
        kind = self.keyboard.classify(pair.lexical, pair.surface, "", "")
        return min(self.keyboard.costs[_AT_BEST.get(kind, kind)], self._learned(pair.surface).get(pair.lexical, inf))

    def _priced_slips(self, surface: str) -> dict[str, Pair]:
        return {pair.lexical: pair for pair in self.error_rules.pairs(surface)}

    def _align(self, meant: str, typed: str) -> Alignment:
        meant, typed = START + meant + STOP, START + typed + STOP
        head, tail = differing(meant, typed)
        low, cut = max(0, head - _MARGIN), max(0, tail - _MARGIN)
        meant_end, typed_end = len(meant) - cut, len(typed) - cut
        drift = len(meant) - len(typed)
        least, most = min(0, drift) - 2, max(0, drift) + 2
        best: dict[tuple[int, int], tuple[float, tuple[Slip, ...]]] = {(low, low): (0.0, ())}
        for j in range(low, typed_end + 1):
            surfaces = [typed[j:end] for end in range(j, min(typed_end, j + LONGEST_PAIR) + 1)]
            tables = [(s, self._learned(s), self._slips_for(s)) for s in surfaces]
            for i in range(max(low, j + least), min(meant_end, j + most) + 1):
                if (i, j) not in best:
                    continue
                spent, slips = best[i, j]
                agree = i < meant_end and j < typed_end and meant[i] == typed[j]
                if agree and spent < best.get((i + 1, j + 1), _UNREACHED)[0]:
                    best[i + 1, j + 1] = spent, slips
                for end in range(i, min(meant_end, i + LONGEST_PAIR) + 1):
                    lexical = meant[i:end]
                    for surface, learned, ruled in tables:
                        if lexical in learned or lexical in ruled:
                            goal = end, j + len(surface)
                            if spent < (known := best.get(goal, _UNREACHED)[0]):
                                cost, kind = self._price(lexical, typed, j, goal[1])
                                if spent + cost < known:
                                    best[goal] = spent + cost, (*slips, kind)
        return Alignment(*best.get((meant_end, typed_end), _UNREACHED))

    def _price_of(self, lexical: str, typed: str, start: int, end: int) -> tuple[float, Slip]:
        """The cost of `lexical` coming out as `typed[start:end]`, by either the typist's slip or the speller's."""
        surface = typed[start:end]
        chance = exp(-self._learned(surface).get(lexical, inf))
        pair = self._slips_for(surface).get(lexical)
        if pair is None:
            head, tail = differing(lexical, surface)
            lexical, start, end = lexical[head : len(lexical) - tail], start + head, end - tail
            pair = self._slips_for(typed[start:end]).get(lexical)
        kind = self.keyboard.classify(lexical, typed[start:end], typed[start - 1 : start], typed[end : end + 1])
        if pair and (
            pair.surface_context == ANYWHERE or pair.surface_context.surrounds(typed[1:-1], start - 1, end - 1)
        ):
            chance += exp(-self.keyboard.costs[kind] - self.keyboard.first_letter_cost * (start == 1))
        return (-log(chance) if chance else inf), kind


_UNREACHED: tuple[float, tuple[Slip, ...]] = (inf, ())
