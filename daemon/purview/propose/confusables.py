"""Real words that may have been meant for a real word: its near neighbours, homophones and other forms.

Nearly every word has some, and nearly all are hopeless. Two bigrams tell which are worth a hearing.
"""

from collections.abc import Iterator
from functools import lru_cache

from purview.models.confusions import Link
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
_MOST_FROM_CONTEXT = 5.0


class Confusables:
    hears = (Standing.ORDINARY,)

    def __init__(self, tools: Tools) -> None:
        self._tools = tools
        self._model = tools.pack.words
        self._rivals = lru_cache(maxsize=1 << 10)(self._rivals_of)

    def _rivals_of(self, word: str) -> list[tuple[float, float, str, str, Link, float]]:
        """Sorted by the least that each could cost, so that a search can stop at the first that is too dear."""
        tools, rivals = self._tools, []
        for meant, link, cost in tools.pack.confusions.of(word):
            if link is Link.KEYBOARD and tools.keyboard != "qwerty":
                cost = tools.channel.align(meant, word).cost
            if code := self._model.code(meant):
                slack = _ANY_SLACK if self._is_old_trap(word, meant, link) else _SLACK.get(link, _USUAL_SLACK)
                at_best = cost - slack + max(0, self._model.cost(code[0]) - _MOST_FROM_CONTEXT)
                rivals.append((at_best, cost - slack, code, meant, link, cost))
        return sorted(rivals)

    def _is_old_trap(self, word: str, meant: str, link: Link) -> bool:
        """Whether these are two very common words that only an apostrophe tells apart, as "its" and "it's" are."""
        return link is Link.APOSTROPHE and max(map(self._tools.rarity, (word, meant))) < _VERY_COMMON

    def propose(self, view: View) -> Iterator[Proposal]:
        word, tools, cost, after = view.word, self._tools, self._model.pair_cost, view.neighbour(1)
        # An apostrophe after the word is not in its token, and may make it a possessive already.
        if word.case not in (Case.LOWER, Case.TITLE) or (after and plain(after.gap).startswith("'")):
            return
        left, right = tools.codes_around(view)
        to_beat = tools.bigram_cost(left + word.code + right, len(left)) + tools.leeway(view)
        for at_best, handicap, code, meant, link, slip_cost in self._rivals(word.key):
            if at_best >= to_beat:
                break
            so_far = handicap + cost(left + code[0]) + (cost(code) if code[1:] else 0)
            if so_far < to_beat and (not right or so_far + cost(code[-1] + right) < to_beat) and tools.offerable(meant):
                replacement = in_style_of(word.token.text, tools.lexicon.spelling(meant))
                urgent = self._is_old_trap(word.key, meant, link)
                yield Proposal(view.focus, view.focus + 1, replacement, ORIGINS[link], slip_cost, urgent=urgent)
