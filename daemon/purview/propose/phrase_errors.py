"""Bowden's simple phrase errors: a doubled word, and a function word missing or left over."""

from collections.abc import Iterator
from functools import lru_cache

from purview.propose.tools import Tools
from purview.propose.view import COMMON, Proposal, Standing, View, Word
from purview.text.letters import Case

_DOUBLED_COST, _MISSING_COST, _EXTRA_COST = 4.0, 5.5, 7.0
_SLACK = 3.0
# A word is thought missing only where it often follows the one before.
_LIKELY_FOLLOWER = 4.0


def adjoins(first: Word, second: Word) -> bool:
    """Whether the two are words of one phrase, with only white space between."""
    plain = first.standing is not Standing.SYMBOL and second.standing is not Standing.SYMBOL
    return plain and second.gap.isspace() and not first.marked


class DoubledWords:
    hears = COMMON

    def __init__(self, tools: Tools) -> None:
        pass

    def propose(self, view: View) -> Iterator[Proposal]:
        words, end = view.words, view.focus + 1
        for size in (1, 2):
            if end < 2 * size or words[end - 1 - size].key != view.word.key:
                continue
            both = words[end - 2 * size : end]
            if both[0].key != both[size].key or not all(map(adjoins, both, both[1:])):
                continue
            # A capital inside a sentence makes it a name, or a heading and then its text.
            is_name = both[size].case is not Case.LOWER and (end > 2 * size + 1 or size > 1)
            if not is_name and not any(word.token.compound for word in both):
                once = " ".join(word.token.text for word in both[:size])
                yield Proposal(end - 2 * size, end, once, "doubled-word", _DOUBLED_COST, urgent=True)


class FunctionWords:
    hears = (Standing.ORDINARY,)

    def __init__(self, tools: Tools) -> None:
        self._tools = tools
        self._model = tools.pack.words
        listed = tools.pack.facts["function-words"]
        self._missing, self._extra = listed["missing"], frozenset(listed["extra"])
        self._followers = lru_cache(maxsize=1 << 10)(self._followers_of)

    def _followers_of(self, left: str) -> list[tuple[str, str, float]]:
        codes = ((word, self._model.code(word)) for word in self._missing)
        costs = ((word, code, self._model.pair_cost(left + code)) for word, code in codes)
        return [follower for follower in costs if follower[2] < _LIKELY_FOLLOWER + self._tools.boldness]

    def propose(self, view: View) -> Iterator[Proposal]:
        word, before, focus, cost = view.word, view.neighbour(-1), view.focus, self._model.pair_cost
        if not before or not adjoins(before, word) or before.doubtful:
            return
        left, right = self._tools.codes_around(view)
        as_written, slack = cost(left + word.code[0]), _SLACK + self._tools.boldness
        for missing, code, after_left in self._followers(left):
            if after_left + cost(code + word.code[0]) + _MISSING_COST - slack < as_written and missing != word.key:
                yield Proposal(focus, focus + 1, f"{missing} {word.token.text}", "missing-word", _MISSING_COST)
        if (
            word.key in self._extra
            and word.case is Case.LOWER
            and right
            and not (word.token.compound or before.token.compound)
        ):
            saved = as_written + cost(word.code + right) - cost(left + right)
            if saved > _EXTRA_COST - slack and word.code != right:
                yield Proposal(focus - 1, focus + 1, before.token.text, "extra-word", _EXTRA_COST)
