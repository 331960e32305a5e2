"""The reasons not to mark an English word: the text around its spelling shows that to be deliberate."""

import re

from purview.languages.english.component import Component, Facts
from purview.languages.english.models import TagModel, UsageModel, WordModel
from purview.languages.english.vocabulary import Vocabulary
from purview.lexicon.tuning import tuned
from purview.text.letters import APOSTROPHES, without_accents
from purview.text.tokens import NUMBER, Kind
from purview.view import Status
from purview.view.draft import DraftVerdict

_TUNED = tuned("deliberate")
_ASIDE = re.compile(r"""[\s\u200b"'”’]{0,9}[\[(][\W_]{0,3}(?P<word>[a-z]+)[\W_]{0,3}[\])]""")


class DeliberateSpellings(Component):
    """Each public method is one reason."""

    facts: Facts
    tags: TagModel
    usage: UsageModel
    vocabulary: Vocabulary
    words: WordModel

    def has_elided_letter(self, draft: DraftVerdict) -> bool:
        """Whether it is a word such as "goin'"."""
        word = draft.word
        if not draft.passage.layout.prose.startswith(tuple(APOSTROPHES), word.token.end):
            return False
        return any(
            word.key.endswith(ending) and self.vocabulary.is_word(word.token.text.lower() + dropped)
            for ending, dropped in self.facts["deliberate"]["elided"].items()
        )

    def is_followed_by_sic(self, draft: DraftVerdict) -> bool:
        aside = _ASIDE.match(draft.passage.layout.prose, draft.word.token.end)
        return bool(aside and aside["word"] in self.facts["deliberate"]["as-written"])

    def may_be_emphasis(self, draft: DraftVerdict) -> bool:
        if draft.verdict.rule != "doubled-word" or draft.verdict.probability >= _TUNED.likely_doubled:
            return False
        return self.tags.likeliest(draft.word.key) in self.facts["deliberate"]["repeated-for-emphasis"]

    def may_be_unit(self, draft: DraftVerdict) -> bool:
        """Whether it is a short word after a number. There are too many units to list."""
        word, before = draft.word, draft.view.in_sentence(-1)
        if not before or before.token.kind is not Kind.NUMBER or len(word.key) > _TUNED.longest_unit:
            return False
        if word.status is Status.GAP:
            return False
        if not word.is_nonword and self.usage.is_function_word(word.key):
            return False
        # "2019 teh" and "3 dyas" are slips all the same.
        return not self._correction_often_follows_number(draft) and not self.vocabulary.is_known_slip(word.key)

    def _correction_often_follows_number(self, draft: DraftVerdict) -> bool:
        if not draft.verdict.suggestions:
            return False
        model = self.words
        first_pair = model.encode([NUMBER, *draft.meant.split()])[:2]
        return bool(model.pair_cost(first_pair) < _TUNED.after_number)


def has_deliberate_accent(draft: DraftVerdict) -> bool:
    # An accent takes an effort, so it is seldom a slip.
    has_accent = draft.word.key != without_accents(draft.word.key)
    would_lose_it = has_accent and bool(draft.verdict.suggestions) and draft.meant.isascii()
    return would_lose_it and draft.verdict.probability < _TUNED.likely
