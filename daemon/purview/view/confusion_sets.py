"""The real words that a real word may have been written for, and what each slip costs on the writer's keyboard."""

from collections.abc import Iterator
from functools import lru_cache
from math import log1p

from purview.lexicon.tuning import tuned
from purview.models.channel import Channel
from purview.models.confusions import FORMS, Confusion, Link
from purview.pack import Pack
from purview.view.forms import Forms

_TUNED = tuned("confusion_sets")


def _discount(times: int) -> float:
    """Returns how much less a slip costs because editors have corrected it so many times."""
    return float(min(_TUNED.corrected_discount * log1p(times), _TUNED.most_discount))


class ConfusionSets:
    """Merges the pack's confusion sets with the changes that real editors have made."""

    def __init__(self, pack: Pack, channel: Channel, keyboard: str) -> None:
        self._pack, self._channel, self._keyboard = pack, channel, keyboard
        # The choice between these goes by sound, and is left to the proposer of articles.
        self._articles = {pack.facts["articles"][form] for form in ("before-consonant", "before-vowel")}
        self._listed_forms = Forms(pack).listed
        self.other_forms = lru_cache(maxsize=1 << 11)(self._other_forms)

    def of(self, word: str) -> Iterator[Confusion]:
        """Yields the words that may have been meant by this one.

        A slip that editors have often corrected costs less, and is included even if the confusion sets lack it.
        """
        corrected = self._pack.corrections.meant_by(word)
        for meant, link, cost in self._pack.confusions.of(word):
            if link is Link.KEYBOARD and self._keyboard != "qwerty":
                cost = self._channel.align(meant, word).cost
            if link is Link.VERB_FORM and self._is_mostly_noun(word) and self._is_mostly_noun(meant):
                link = Link.NUMBER
            yield Confusion(meant, link, cost - _discount(corrected.pop(meant, 0)))
        for meant, times in corrected.items():
            if not {word, meant} <= self._articles:
                yield Confusion(meant, Link.CORRECTED, _TUNED.corrected_cost - _discount(times))

    def _other_forms(self, word: str) -> tuple[Confusion, ...]:
        """Returns the confusions that are forms of the same word."""
        listed = [Confusion(meant, Link.OTHER_FORM, _TUNED.listed_cost) for meant in self._listed_forms.get(word, ())]
        inflections = [confusion for confusion in self.of(word) if confusion.link in FORMS]
        return tuple({form.meant: form for form in (*listed, *inflections)}.values())

    def _is_mostly_noun(self, word: str) -> bool:
        return bool(self._pack.tags.likeliest(word).startswith("NN"))
