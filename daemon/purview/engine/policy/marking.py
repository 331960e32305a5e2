"""Spellings that the text around them shows to be deliberate. They draw no mark, whatever the judge makes of them."""

import re

from purview.engine.verdicts import Verdict
from purview.lexicon.tuning import tuned
from purview.models.ngrams import NUMBER
from purview.text.letters import APOSTROPHES, Case, fold, without_accents
from purview.text.tokens import Kind
from purview.view import PATTERN, View
from purview.view.vocabulary import Vocabulary

_TUNED = tuned("deliberate")
# What may part the pieces of one word: a hyphen at the end of a line, or a space of no width.
_JOINT = r"(?:[-\u2010][ \t]*\r?\n[\s\u200b]{0,40}|\u200b+)"
_PIECE_AFTER = re.compile(rf"{_JOINT}([^\W\d_]+|\Z)")
_JOINT_ALONE = re.compile(_JOINT)
_ASIDE = re.compile(r"""[\s\u200b"'”’]{0,9}[\[(][\W_]{0,3}([a-z]+)[\W_]{0,3}[\])]""")


class Deliberate:
    def __init__(self, vocabulary: Vocabulary, text: str) -> None:
        self._vocabulary, self._text, self._facts = vocabulary, text, vocabulary.pack.facts["deliberate"]

    def excuses(self, view: View, verdict: Verdict) -> list[str]:
        correction = fold(verdict.suggestions[0]) if verdict.suggestions else ""
        tests = {
            "it is a piece of a longer word": self._is_piece(view),
            "an apostrophe stands for its last letter": self._is_elided(view),
            "it is said to be as its source has it": self._is_acknowledged(view),
            "it is a letter used as a label": self._is_label(view) and not verdict.rule.startswith(PATTERN),
            "a name is spelt as its owner spells it": verdict.rule == "dialect" and view.may_be_name,
            "its accent was typed on purpose": _has_meant_accent(view.word.key, correction, verdict.probability),
            "it may be repeated for emphasis": self._may_be_emphasis(view, verdict),
            "it may be a unit": self._may_be_unit(view, correction),
        }
        return [excuse for excuse, applies in tests.items() if applies]

    def _is_piece(self, view: View) -> bool:
        word, before, is_word = view.word, view.in_sentence(-1), self._vocabulary.is_word
        if after := _PIECE_AFTER.match(self._text, word.token.end):
            rest_is_to_come = not after[1] and "\n" in after[0]
            if rest_is_to_come or (after[1] and is_word(word.token.text + after[1])):
                return True
        return bool(before and _JOINT_ALONE.fullmatch(word.gap) and is_word(before.token.text + word.token.text))

    def _is_elided(self, view: View) -> bool:
        token = view.word.token
        has_apostrophe = self._text.startswith(tuple(APOSTROPHES), token.end)
        return has_apostrophe and any(
            view.word.key.endswith(rest) and self._vocabulary.is_word(token.text.lower() + dropped)
            for rest, dropped in self._facts["elided"].items()
        )

    def _is_acknowledged(self, view: View) -> bool:
        aside = _ASIDE.match(self._text, view.word.token.end)
        return bool(aside and aside[1] in self._facts["as-written"])

    def _is_label(self, view: View) -> bool:
        word, after = view.word, view.neighbour(1)
        leads_phrase = after and after.token.kind is Kind.WORD and after.gap.isspace() and len(after.key) > 1
        return len(word.key) == 1 and word.case is not Case.LOWER and not leads_phrase

    def _may_be_emphasis(self, view: View, verdict: Verdict) -> bool:
        if verdict.rule != "doubled-word" or verdict.probability >= _TUNED.likely:
            return False
        return self._vocabulary.pack.tags.ranked(view.word.key)[0][0] in self._facts["repeated-for-emphasis"]

    def _may_be_unit(self, view: View, correction: str) -> bool:
        """There are too many to list. But "2019 teh" and "3 dyas" are slips, for words that often follow a number."""
        word, before, vocabulary = view.word, view.in_sentence(-1), self._vocabulary
        if not before or before.token.kind is not Kind.NUMBER or len(word.key) > _TUNED.longest_unit:
            return False
        if not word.is_nonword and vocabulary.pack.usage.is_function_word(word.key):
            return False
        return not self._often_follows_number(correction) and not vocabulary.is_known_slip(word.key)

    def _often_follows_number(self, words: str) -> bool:
        model = self._vocabulary.pack.words
        return bool(words) and model.pair_cost(model.encode([NUMBER, *words.split()])[:2]) < _TUNED.after_number


def _has_meant_accent(typed: str, correction: str, probability: float) -> bool:
    """An accent takes an effort, so it is seldom a slip."""
    is_dropped = typed != without_accents(typed) and bool(correction) and correction.isascii()
    return is_dropped and probability < _TUNED.likely
