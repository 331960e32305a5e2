"""Real words that may have been meant for a real word: its near neighbours, homophones and other forms.

Nearly every word has some, and nearly all are hopeless. Two bigrams tell which are worth scoring.
"""

from collections.abc import Iterator
from functools import lru_cache

from purview.lexicon.tuning import tuned
from purview.models.confusions import Link
from purview.text.letters import Case, in_style_of, plain
from purview.view import Component, Proposal, Resources, Status, View

ORIGINS = {
    Link.KEYBOARD: "near-word",
    Link.APOSTROPHE: "apostrophe",
    Link.SOUND: "homophone",
    Link.NUMBER: "number",
    Link.VERB_FORM: "verb-form",
    Link.OTHER_FORM: "word-form",
    Link.FREQUENCY: "function-word",
    Link.CORRECTED: "often-corrected",
}
# The n-grams know too little of the rarer words of other dialects to doubt them.
_CORPUS_DIALECT = "en_US"
_TUNED = tuned("confusables")
_SLACK = {Link[name.upper()]: slack for name, slack in _TUNED.slack.items()}


class Confusables(Component):
    applies_to = (Status.ORDINARY,)

    def __init__(self, resources: Resources) -> None:
        super().__init__(resources)
        self._model = self.pack.words
        self._rivals = lru_cache(maxsize=1 << 10)(self._rivals_of)

    def _is_beyond_doubt(self, word: str) -> bool:
        category = self.lexicon.category(word)
        is_regional = category and _CORPUS_DIALECT not in category.dialects
        # Nobody types an accent by accident.
        return not word.isascii() or bool(is_regional and self.vocabulary.rarity(word) > _TUNED.regional)

    def _rivals_of(self, word: str) -> list[tuple[float, float, str, str, Link, float]]:
        """Sorted by the least that each could cost, so that a search can stop at the first that is too dear."""
        if self._is_beyond_doubt(word):
            return []
        rivals = []
        for meant, link, cost in self.resources.confusions.of(word):
            if code := self._model.code(meant):
                is_trap = self._is_old_trap(word, meant, link)
                slack = _TUNED.trap_slack if is_trap else _SLACK.get(link, _TUNED.usual_slack)
                at_best = cost - slack + max(0, self._model.cost(code[0]) - _TUNED.most_from_context)
                rivals.append((at_best, cost - slack, code, meant, link, cost))
        return sorted(rivals)

    def _is_old_trap(self, word: str, meant: str, link: Link) -> bool:
        """Whether these are two very common words that only an apostrophe tells apart, as "its" and "it's" are."""
        return link is Link.APOSTROPHE and max(map(self.vocabulary.rarity, (word, meant))) < _TUNED.very_common

    def _may_be_confused(self, view: View) -> bool:
        """An apostrophe after the word is not in its token, and may make it a possessive already."""
        after = view.neighbour(1)
        return view.word.case in (Case.LOWER, Case.TITLE) and not (after and plain(after.gap).startswith("'"))

    def may_doubt(self, view: View) -> bool:
        return self._may_be_confused(view) and not self._is_beyond_doubt(view.word.key)

    def rivals(self, word: str) -> dict[str, tuple[str, float]]:
        """Each with the origin and the cost of its proposal."""
        return {meant: (ORIGINS[link], cost) for _, _, _, meant, link, cost in self._rivals(word)}

    def propose(self, view: View) -> Iterator[Proposal]:
        word, cost = view.word, self._model.pair_cost
        if not self._may_be_confused(view):
            return
        left, right = self.bigrams.codes_around(view)
        to_beat = self.bigrams.cost(left + word.code + right, len(left)) + view.search_margin
        for at_best, handicap, code, meant, link, slip_cost in self._rivals(word.key):
            if at_best >= to_beat:
                break
            so_far = handicap + cost(left + code[0]) + (cost(code) if code[1:] else 0)
            beats_it = so_far < to_beat and (not right or so_far + cost(code[-1] + right) < to_beat)
            if beats_it and self.vocabulary.can_suggest(meant):
                replacement = in_style_of(word.token.text, self.lexicon.spelling(meant))
                always_scored = self._is_old_trap(word.key, meant, link)
                yield Proposal(
                    view.focus, view.focus + 1, replacement, ORIGINS[link], slip_cost, always_scored=always_scored
                )
