"""Tells a real word that a finger made from one that the writer chose, wrongly or not.

A finger drops, adds or swaps a letter, hits the key beside it, misses an apostrophe or misplaces a space, and types a
small word twice. Another form of the word, another preposition, and a word that only sounds alike are the writer's own.
"""

from rapidfuzz.distance import OSA

from purview.engine.verdicts import Verdict
from purview.text.letters import fold
from purview.view import PATTERN, Resources

# The rules whose findings are of grammar, however few letters they change.
_GRAMMAR = ("agreement", "article", "number", "verb-form", "word-form", "missing-word", "extra-word", "uncounted")


def is_finger_slip(resources: Resources, verdict: Verdict) -> bool:
    """Whether the verdict's first suggestion corrects a slip of the fingers."""
    typed, meant, pack = fold(verdict.text), fold(verdict.suggestions[0]), resources.pack
    if verdict.rule == "doubled-word":
        return pack.usage.is_function_word(meant) and meant not in pack.facts["doubling"]["may-be-meant"]
    if verdict.rule in _GRAMMAR or OSA.distance(typed, meant) != 1:
        return False
    if typed.replace(" ", "") == meant.replace(" ", ""):
        # Patterns know the compounds that writers are unsure of, such as "every day".
        return not verdict.rule.startswith(PATTERN)
    typed, meant = _differing_words(typed, meant)
    if typed.replace("'", "") == meant.replace("'", ""):
        return "'" in meant and not _is_possessive(resources, meant)
    are_forms_of_one_word = not _lemmas(resources, typed).isdisjoint(_lemmas(resources, meant))
    if are_forms_of_one_word or {typed, meant} <= pack.fixed_phrases.prepositions:
        return False
    changed = [(one, other) for one, other in zip(typed, meant, strict=False) if one != other]
    is_substitution = len(typed) == len(meant) and len(changed) == 1
    return not is_substitution or resources.channel.keyboard.near(*changed[0])


def _differing_words(typed: str, meant: str) -> tuple[str, str]:
    """Returns the first pair of words in which two phrases differ, or the phrases themselves if there is none."""
    pairs = zip(typed.split(), meant.split(), strict=False)
    return next(((one, other) for one, other in pairs if one != other), (typed, meant))


def _is_possessive(resources: Resources, word: str) -> bool:
    """Whether it is a noun's possessive. Where that has its apostrophe, if it has one, is a matter of grammar."""
    return resources.pack.tags.likeliest(word.partition("'")[0]).startswith("NN") and word.endswith(("'s", "'"))


def _lemmas(resources: Resources, word: str) -> set[str]:
    return {analysis.lemma for analysis in resources.pack.lexicon.analyses(word)}
