"""Tells a real word that a finger made from one that the writer chose, wrongly or not.

A finger drops, adds or swaps a letter, hits the key beside it, misses an apostrophe or misplaces a space, and types a
small word twice. Another form of the word, another preposition, and a word that only sounds alike are the writer's own.
"""

from rapidfuzz.distance import OSA

from purview.languages.english.component import Component, Facts
from purview.languages.english.models import FixedPhrases, TagModel, UsageModel
from purview.lexicon.channel import Channel
from purview.lexicon.words import Lexicon
from purview.text.letters import fold
from purview.view import PATTERN, Status
from purview.view.draft import DraftVerdict
from purview.view.verdicts import Verdict

# The rules whose findings are of grammar, however few letters they change.
_GRAMMAR = {"agreement", "article", "number", "verb-form", "word-form", "missing-word", "extra-word", "uncounted"}
_GRAMMAR |= {"phrasal-verb"}


class FingerSlips(Component):
    """Tells the two apart by the letters and the keys."""

    channel: Channel
    facts: Facts
    fixed_phrases: FixedPhrases
    lexicon: Lexicon
    tags: TagModel
    usage: UsageModel

    def is_writers_choice(self, draft: DraftVerdict) -> bool:
        """Whether this real word is the writer's own choice, when only slips of the fingers are to be corrected."""
        if draft.auto_level != "slips" or draft.word.is_nonword or draft.changes_only_capitals:
            return False
        return draft.word.status is Status.GAP or not self._is_finger_slip(draft.verdict)

    def _is_finger_slip(self, verdict: Verdict) -> bool:
        """Whether the verdict's first suggestion corrects a slip of the fingers."""
        typed, meant = fold(verdict.text), fold(verdict.suggestions[0])
        if verdict.rule == "doubled-word":
            return self.usage.is_function_word(meant) and meant not in self.facts["doubling"]["may-be-meant"]
        if verdict.rule in _GRAMMAR or OSA.distance(typed, meant) != 1:
            return False
        if typed.replace(" ", "") == meant.replace(" ", ""):
            # Patterns know the compounds that writers are unsure of, such as "every day".
            return not verdict.rule.startswith(PATTERN)
        typed, meant = self._differing_words(typed, meant)
        if typed.replace("'", "") == meant.replace("'", ""):
            return "'" in meant and not self._is_possessive(meant)
        are_forms_of_one_word = not self._lemmas(typed).isdisjoint(self._lemmas(meant))
        if are_forms_of_one_word or {typed, meant} <= self.fixed_phrases.prepositions:
            return False
        changed = [(one, other) for one, other in zip(typed, meant, strict=False) if one != other]
        is_substitution = len(typed) == len(meant) and len(changed) == 1
        return not is_substitution or self.channel.keyboard.near(*changed[0])

    def _differing_words(self, typed: str, meant: str) -> tuple[str, str]:
        """Returns the first pair of words in which two phrases differ, or the phrases themselves if there is none."""
        pairs = zip(typed.split(), meant.split(), strict=False)
        return next(((one, other) for one, other in pairs if one != other), (typed, meant))

    def _is_possessive(self, word: str) -> bool:
        """Whether it is a noun's possessive. Where that has its apostrophe, if it has one, is a matter of grammar."""
        return self.tags.likeliest(word.partition("'")[0]).startswith("NN") and word.endswith(("'s", "'"))

    def _lemmas(self, word: str) -> set[str]:
        return {analysis.lemma for analysis in self.lexicon.analyses(word)}
