"""Spellings that no dictionary has, and that are meant: contractions, words drawn out, chat, and everyday jargon."""

from collections.abc import Callable

from purview.languages.english.component import Component, Facts
from purview.languages.english.models import Jargon, WordModel
from purview.lexicon.tuning import tuned
from purview.lexicon.words import Lexicon, Source
from purview.text.letters import has_stretched_letter, with_runs_cut

_TUNED = tuned("vocabulary")


class InformalSpellings(Component):
    """Recognises such spellings, and gives the standard words for them."""

    facts: Facts
    is_common: Callable[[str], bool]
    jargon: Jargon
    lexicon: Lexicon
    words: WordModel

    def has(self, text: str) -> bool:
        key = text.lower()
        if "'" in key:
            return self._is_contraction(text)
        seen = self.jargon.counts(key)
        is_jargon = min(seen.code_lists, seen.projects) >= _TUNED.jargon_count
        return self.is_chat(key) or (is_jargon and len(key) >= _TUNED.shortest_jargon) or self._is_drawn_out(key)

    def standard_words(self, key: str) -> list[str]:
        """Returns the words that the n-grams know it by, if any: "very" for "veeery", "must have" for "must've"."""
        host, _, ending = key.rpartition("'")
        if host and (in_full := self.facts["contractions"]["in-full"].get(ending)):
            return [host, in_full]
        shortened = [word for word in (with_runs_cut(key, 2), with_runs_cut(key, 1)) if self.is_common(word)]
        return [min(shortened, key=self.words.word_cost)] if shortened else []

    def is_chat(self, key: str) -> bool:
        """Whether it is an abbreviation of chat that is in real use, and that programmers write in lower case."""
        seen = self.jargon.counts(key)
        return bool(seen.chat and seen.projects) and len(key) > 2

    def _is_drawn_out(self, key: str) -> bool:
        """Whether it is a common word stretched by two letters or more. One, as in "neeed", is a key that bounced."""
        if not has_stretched_letter(key) or self.is_common(with_runs_cut(key, 2, longest=3)):
            return False
        return len(set(key)) > 1 and any(self.is_common(with_runs_cut(key, length)) for length in (1, 2))

    def _is_contraction(self, text: str) -> bool:
        facts, key = self.facts["contractions"], text.lower()
        # The two cuts differ for a double contraction, such as "who'd've".
        subject, _, endings = key.partition("'")
        host, _, ending = key.rpartition("'")
        is_name = text[0].isupper() and self.lexicon.usage(host).capital_source is Source.COMMON
        return (
            (subject in facts["subjects"] and endings in facts["after-subject"])
            or (host in facts["auxiliaries"] and ending in facts["after-auxiliary"])
            or (is_name and ending in facts["after-name"])
        )
