"""Tells which language a sentence is in, if it is one that has not been added. The writer is then told of it."""

from collections import Counter
from collections.abc import Collection, Sequence

from purview.languages.facts import base_code, common_facts
from purview.lexicon.storage import Table
from purview.lexicon.tuning import tuned
from purview.text.letters import script_of
from purview.text.tokens import Kind
from purview.view import Word

_TUNED = tuned("unchecked")


class UncheckedLanguages:
    """Goes by the pack's table of other languages' common words, and by the script."""

    def __init__(self, table: Table, added: Collection[str]) -> None:
        """Takes the base codes of the languages that have been `added`."""
        self._table, self._added = table, added

    def is_added(self, code: str) -> bool:
        return base_code(code) in self._added

    def leads(self, word: str) -> dict[str, int]:
        """Returns how much commoner the folded word is in each language than in English, in half Zipf units."""
        stored, listed = self._table.get(word), common_facts()["listed"]
        codes = (listed[ord(letter) - ord("a")] for letter in stored[::2])
        return dict(zip(codes, map(int, stored[1::2]), strict=True))

    def has_word(self, word: str) -> bool:
        """Whether a language that has not been added has it far more than English, and nearly as much as any other."""
        leads = self.leads(word)
        least = max(_TUNED.least_lead, max(leads.values(), default=0) - _TUNED.most_behind)
        return any(lead >= least and not self.is_added(code) for code, lead in leads.items())

    def language_of(self, sentence: Sequence[Word]) -> str | None:
        """Returns the code of the language of a sentence that was read as English, or None if that may be right."""
        strange = [word for word in sentence if word.is_nonword or _is_in_other_script(word)]
        if len(strange) < _TUNED.fewest_words or len(strange) < _TUNED.least_share * len(sentence):
            return None
        scores = Counter[str]()
        for word in sentence:
            scores.update(self._by_script(word) if _is_in_other_script(word) else self.leads(word.key))
        code, score = max(scores.items(), key=lambda item: item[1], default=("", 0))
        return code if score >= _TUNED.least_score and not self.is_added(code) else None

    def _by_script(self, word: Word) -> dict[str, int]:
        code = common_facts()["scripts"].get(script_of(word.token.text[0]))
        return {code: _TUNED.lead_of_script} if code else {}


def _is_in_other_script(word: Word) -> bool:
    text = word.token.text
    return word.token.kind is Kind.OPAQUE and text[:1].isalpha() and not text[0].isascii()
