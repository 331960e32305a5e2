"""Real words that may have been meant for a real word: its near neighbours, homophones and other forms.

Nearly every word has some, and nearly all are hopeless. Two bigrams tell which are worth a hearing.
"""

from collections.abc import Iterator
from functools import lru_cache

from purview.lexicon.confusions import Link
from purview.propose.tools import Tools
from purview.propose.view import Proposal, Standing, View
from purview.text.letters import Case, in_style_of, plain

ORIGINS = {
    Link.KEYBOARD: "near-word",
    Link.APOSTROPHE: "apostrophe",
    Link.SOUND: "homophone",
    Link.NUMBER: "number",
    Link.VERB_FORM: "verb-form",
    Link.OTHER_FORM: "word-form",
    Link.FREQUENCY: "function-word",
}
# How far behind on bigrams a rival may be, its slip included, and still be heard.
_SLACK = {Link.KEYBOARD: 4.5, Link.FREQUENCY: 4.0, Link.APOSTROPHE: 5.0}
_USUAL_SLACK, _ANY_SLACK = 4.0, 20.0
_VERY_COMMON = 9.0


class Confusables:
    hears = (Standing.ORDINARY,)

    def __init__(self, tools: Tools) -> None:
        self._tools = tools
        self._model = tools.pack.words
        self._rivals = lru_cache(maxsize=1 << 11)(self._rivals_of)
        self._after = lru_cache(maxsize=1 << 11)(self._rivals_after)

    def _rivals_of(self, word: str) -> list[tuple[str, float, str, Link, float]]:
        tools, rivals = self._tools, []
        for meant, link, cost in tools.pack.confusions.of(word):
            if link is Link.KEYBOARD and tools.keyboard != "qwerty":
                cost = tools.channel.align(meant, word).cost
            if code := self._model.code(meant):
                slack = _ANY_SLACK if self._is_old_trap(word, meant, link) else _SLACK.get(link, _USUAL_SLACK)
                rivals.append((code, cost - slack, meant, link, cost))
        return rivals

    def _is_old_trap(self, word: str, meant: str, link: Link) -> bool:
        """Whether these are two very common words that only an apostrophe tells apart, as "its" and "it's" are."""
        return link is Link.APOSTROPHE and max(map(self._tools.rarity, (word, meant))) < _VERY_COMMON

    def _rivals_after(self, left: str, word: str) -> list[tuple[float, str, str, Link, float]]:
        """The rivals by their cost so far, so that a search can stop at the first that is already too dear."""
        cost = self._model.pair_cost
        return sorted(
            (handicap + cost(left + code[0]) + (cost(code) if code[1:] else 0), code[-1], meant, link, slip)
            for code, handicap, meant, link, slip in self._rivals(word)
        )

    def propose(self, view: View) -> Iterator[Proposal]:
        word, tools, cost = view.word, self._tools, self._model.pair_cost
        after = view.neighbour(1)
        # An apostrophe after the word is not in its token, and may make it a possessive already.
        if word.case not in (Case.LOWER, Case.TITLE) or (after and plain(after.gap).startswith("'")):
            return
        left, right = tools.codes_around(view)
        as_written = tools.bigram_cost(left + word.code + right, len(left)) + view.leeway
        for so_far, code, meant, link, slip_cost in self._after(left, word.key):
            if so_far >= as_written:
                break
            if (not right or so_far + cost(code + right) < as_written) and tools.offerable(meant):
                replacement = in_style_of(word.token.text, tools.lexicon.spelling(meant))
                yield Proposal(
                    view.focus,
                    view.focus + 1,
                    replacement,
                    ORIGINS[link],
                    slip_cost,
                    urgent=self._is_old_trap(word.key, meant, link),
                )
