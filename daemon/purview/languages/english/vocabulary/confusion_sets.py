"""The real words that a real word may have been written for, and what each slip costs on the writer's keyboard."""

from collections.abc import Iterator
from functools import lru_cache
from math import log1p

from purview.languages.english.component import Component, Facts
from purview.languages.english.models import Confusions, Corrections, TagModel, WordModel
from purview.languages.english.models.confusions import FORMS, Confusion, Link
from purview.languages.english.vocabulary.forms import Forms
from purview.languages.english.vocabulary.lookup import Vocabulary
from purview.lexicon.channel import Channel
from purview.lexicon.tuning import tuned
from purview.text.letters import Case, plain
from purview.view import View

_TUNED = tuned("confusion_sets")
# The n-grams know too little of the rarer words of other dialects to doubt them.
_CORPUS_DIALECT = "en_US"


def _discount(times: int) -> float:
    """Returns how much less a slip costs because editors have corrected it so many times."""
    return float(min(_TUNED.corrected_discount * log1p(times), _TUNED.most_discount))


class ConfusionSets(Component):
    """Merges the pack's confusion sets with the changes that real editors have made."""

    channel: Channel
    corrections: Corrections
    facts: Facts
    forms: Forms
    keyboard: str
    table: Confusions
    tags: TagModel
    vocabulary: Vocabulary
    words: WordModel

    def __post_init__(self) -> None:
        # The choice between these goes by sound, and is left to the proposer of articles.
        self._articles = {self.facts["articles"][form] for form in ("before-consonant", "before-vowel")}
        self.other_forms = lru_cache(maxsize=1 << 8)(self._other_forms)

    def may_be_confused(self, view: View) -> bool:
        """Whether the real word in focus could have been written for another."""
        after = view.neighbour(1)
        # An apostrophe after it may make it a possessive already.
        is_plain = view.word.case in (Case.LOWER, Case.TITLE) and not (after and plain(after.gap).startswith("'"))
        return is_plain and not self._is_beyond_doubt(view.word.key)

    def modelled(self, word: str) -> dict[str, Confusion]:
        """Returns the word's confusions that the word model can score, by the word that may have been meant."""
        if self._is_beyond_doubt(word):
            return {}
        return {confusion.meant: confusion for confusion in self.of(word) if self.words.code(confusion.meant)}

    def _is_beyond_doubt(self, word: str) -> bool:
        """Whether it is a rare regional word, or has an accent, which nobody types by accident."""
        category = self.vocabulary.lexicon.category(word)
        is_regional = category and _CORPUS_DIALECT not in category.dialects
        return not word.isascii() or bool(is_regional and self.vocabulary.rarity(word) > _TUNED.regional)

    def of(self, word: str) -> Iterator[Confusion]:
        """Yields the words that may have been meant by this one.

        A slip that editors have often corrected costs less, and is included even if the confusion sets lack it.
        """
        corrected = self.corrections.meant_by(word)
        for meant, link, cost in self.table.of(word):
            if link is Link.KEYBOARD and self.keyboard != "qwerty":
                cost = self.channel.align(meant, word).cost
            if link is Link.VERB_FORM and self._is_mostly_noun(word) and self._is_mostly_noun(meant):
                link = Link.NUMBER
            yield Confusion(meant, link, cost - _discount(corrected.pop(meant, 0)))
        for meant, times in corrected.items():
            if not {word, meant} <= self._articles:
                yield Confusion(meant, Link.CORRECTED, _TUNED.corrected_cost - _discount(times))

    def _other_forms(self, word: str) -> tuple[Confusion, ...]:
        """Returns the confusions that are forms of the same word."""
        listed = [Confusion(meant, Link.OTHER_FORM, _TUNED.listed_cost) for meant in self.forms.listed.get(word, ())]
        inflections = [confusion for confusion in self.of(word) if confusion.link in FORMS]
        return tuple({form.meant: form for form in (*listed, *inflections)}.values())

    def _is_mostly_noun(self, word: str) -> bool:
        return bool(self.tags.likeliest(word).startswith("NN"))
