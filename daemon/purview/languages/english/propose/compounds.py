"""Compounds that are written closed where they should be open, or open where they should be closed."""

from collections.abc import Iterator
from functools import lru_cache
from math import inf

from purview.languages.english.component import Component, Facts
from purview.languages.english.models import TagModel, WordModel
from purview.languages.english.vocabulary import Vocabulary
from purview.lexicon.keyboards import Slip
from purview.lexicon.tuning import tuned
from purview.text.letters import Case, plain
from purview.view import Proposal, Status, View

_TUNED = tuned("compounds")


class PhrasalVerbs(Component):
    """Proposes a verb and its particle for the noun that joins them, as "log in" for "login", where a verb may come."""

    facts: Facts
    tags: TagModel
    vocabulary: Vocabulary
    words: WordModel

    applies_to = (Status.ORDINARY, Status.UNKNOWN)

    def __post_init__(self) -> None:
        self._particles = tuple(self.facts["compounds"]["particles"])
        self.opened = lru_cache(maxsize=1 << 8)(self._opened)

    def _opened(self, word: str) -> str | None:
        """Returns the verb and the particle that this noun is made of, if the corpus has them together."""
        if not self.vocabulary.has(word) or not self.tags.likeliest(word).startswith(("NN", "<")):
            return None
        for particle in filter(word.endswith, self._particles):
            verb = word.removesuffix(particle)
            is_verb = len(verb) >= _TUNED.shortest_verb and self.tags.may_be_one_of(verb, ["VB"])
            if is_verb and self.words.has(verb) and self.words.has_seen(self.words.encode([verb, particle])):
                return f"{verb} {particle}"
        return None

    def concerns(self, word: str) -> bool:
        return word.endswith(self._particles) and self.opened(word) is not None

    def head_start(self, word: str) -> float:
        return inf

    def propose(self, view: View) -> Iterator[Proposal]:
        word, before = view.word, view.in_sentence(-1)
        if word.token.compound or view.may_be_name:
            return
        if before is None or self.tags.likeliest(before.key) in self.facts["compounds"]["before-verb"]:
            replacement = view.in_style_of_focus(self.opened(word.key) or word.key)
            yield Proposal(view.focus, view.focus + 1, replacement, "phrasal-verb", _TUNED.cost, always_scored=True)


class ClosedCompounds(Component):
    """Proposes one word for the focus and the word before, if the corpus has that far more often than the two.

    Both are words, as in "mean while", so the detector may see nothing wrong.
    """

    vocabulary: Vocabulary
    words: WordModel

    applies_to = (Status.ORDINARY,)

    def head_start(self, word: str) -> float:
        return float(_TUNED.head_start)

    def propose(self, view: View) -> Iterator[Proposal]:
        word, before, model = view.word, view.neighbour(-1), self.words
        if not before or not model.has(whole := before.key + word.key):
            return
        are_plain = before.status is Status.ORDINARY and not (before.token.compound or word.token.compound)
        if word.gap != " " or word.case is not Case.LOWER or not are_plain or not self.vocabulary.is_common(whole):
            return
        if model.word_cost(whole) + _TUNED.least_lead < sum(model.costs(before.code + word.code, 0)):
            replacement = plain(before.token.text + word.token.text)
            slips = (Slip.SPLIT,)
            yield Proposal(view.focus - 1, view.focus + 1, replacement, "space", _TUNED.cost, slips, always_scored=True)
