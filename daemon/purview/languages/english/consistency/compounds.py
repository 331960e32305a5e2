"""Compounds that one text writes in more than one way: closed, with a hyphen, or open.

Two forms are compared only where they could stand for each other. "Long-term plan" and "in the long term" differ by
their places, and "set up" and "setup" by their parts of speech.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from purview.languages.english.component import Component, Facts
from purview.languages.english.consistency.uses import HYPHEN_CLASS, Rarer, Use, rarer_among
from purview.languages.english.models import TagModel, UsageModel
from purview.lexicon.tuning import tuned
from purview.text.letters import Case, case_of
from purview.text.tokens import HYPHEN
from purview.view.verdicts import Verdict

_TUNED = tuned("consistency")
_HYPHEN = re.compile(HYPHEN_CLASS)
_SPACE = re.compile(r"[ \t]+|[ \t]*\r?\n[ \t]*")
_WITHIN_SENTENCE = re.compile(r"[\w,;\ufffd][\s\u200b]*[(\[]?[\u200b]*\Z")
_LOOK_BACK = 40
_NOUNS, _VERBS = ("NN", "NNS"), ("VB", "VBP", "VBZ")


class _Compound(NamedTuple):
    """A use of a compound. A closed one has a single part."""

    use: Use
    parts: tuple[str, ...]
    # Whether it stands before a noun that it describes, and whether it is a noun, as far as its parts show.
    is_attributive: bool
    is_noun: bool


def _singular(word: str) -> str:
    return word.removesuffix("s") if not word.endswith("ss") else word


class CompoundForms(Component):
    """Finds the uses of a compound's rarer forms."""

    facts: Facts
    tags: TagModel
    usage: UsageModel

    def findings(self, prose: str, words: Sequence[Use]) -> Iterator[Verdict]:
        for letters, places in _places(prose, words).items():
            compounds = [one for first, last in places if (one := self._compound(prose, words, first, last))]
            if letters in self.facts["consistency"]["differ-by-hyphen"]:
                compounds = [one for one in compounds if len(one.parts) > 1]
            parts = {one.use: one.parts for one in compounds}
            for rarer in _rarer(compounds):
                yield rarer.finding(_respelt(parts[rarer.use], rarer.model.form))

    def _compound(self, prose: str, words: Sequence[Use], first: int, last: int) -> _Compound | None:
        """Returns the compound that these words make, or None if they are a name or only happen to meet."""
        start, end = words[first].start, words[last].end
        text, parts = prose[start:end], tuple(p for word in words[first : last + 1] for p in _HYPHEN.split(word.form))
        if case_of(text) is not Case.LOWER and (case_of(text) is not Case.TITLE or _is_within_sentence(prose, start)):
            return None
        before, after = _neighbour(prose, words, first, -1), _neighbour(prose, words, last, 1)
        is_open = first < last
        is_attributive = self._is_modified(after) or (not is_open and self._may_modify(parts, after))
        is_noun = len(parts) == 1 or self._make_noun(before, parts, after)
        if is_open and not (is_noun or (is_attributive and self._make_modifier(before, parts))):
            return None
        form = (" " if is_open else HYPHEN).join((*parts[:-1], _singular(parts[-1])))
        return _Compound(Use(start, end, text, form), parts, is_attributive, is_noun)

    def _is_modified(self, word: str) -> bool:
        is_content_word = bool(word) and not self.usage.is_function_word(word)
        return is_content_word and self.tags.is_one_of(word, self.facts["compounds"]["modified"])

    def _may_modify(self, parts: Sequence[str], after: str) -> bool:
        """Whether a hyphen may be there for a noun that is less plain to see: "lump-sum pay", "short-term or ..."."""
        if not after or parts[-1] != _singular(parts[-1]):
            return False
        if self.tags.is_one_of(after, self.facts["consistency"]["between-modifiers"]):
            return True
        return self.tags.may_be_one_of(after, _NOUNS, _TUNED.noun_share) and not self.usage.is_function_word(after)

    def _make_noun(self, before: str, parts: Sequence[str], after: str) -> bool:
        """Whether the parts are two nouns, or a prefix and a word, and neither is a verb here."""
        first, listed = parts[0], self.facts["consistency"]
        if first in listed["prefixes"]:
            return True
        if any(map(self.usage.is_function_word, parts)) or self.tags.likeliest(first).startswith("JJ"):
            return False
        follows_subject = bool(before) and self.tags.is_one_of(before, listed["before-verb"])
        if follows_subject and self.tags.may_be_one_of(first, _VERBS, _TUNED.verb_share):
            return False
        if after and self.tags.is_one_of(after, listed["after-verb"]):
            return False
        return all(self.tags.may_be_one_of(part, _NOUNS, _TUNED.noun_share) for part in parts)

    def _make_modifier(self, before: str, parts: Sequence[str]) -> bool:
        """Whether the two words, before a noun, describe it together."""
        opens_phrase = bool(before) and self.tags.is_one_of(before, self.facts["consistency"]["before-modifier"])
        return opens_phrase and not self.usage.is_function_word(parts[0]) and not parts[1].endswith("s")


def _places(prose: str, words: Sequence[Use]) -> dict[str, list[tuple[int, int]]]:
    """Returns the first and last word of each use, by the letters, of what is written in more than one way."""
    single: dict[str, list[tuple[int, int]]] = defaultdict(list)
    varied = set()
    for index, word in enumerate(words):
        letters, hyphens = (word.form, 0) if word.form.isalpha() else _HYPHEN.subn("", word.form)
        if hyphens <= 1 and len(letters) >= _TUNED.shortest_compound:
            single[_singular(letters)].append((index, index))
            if hyphens:
                varied.add(_singular(letters))
    for index, (word, following) in enumerate(pairwise(words)):
        letters = _singular(word.form + following.form)
        if letters in single and len(following.form) > 1 and _SPACE.fullmatch(prose, word.end, following.start):
            single[letters].append((index, index + 1))
            varied.add(letters)
    return {letters: sorted(single[letters]) for letters in varied}


def _neighbour(prose: str, words: Sequence[Use], index: int, side: int) -> str:
    """Returns the word to this side, or "" if more than a space is between."""
    if not 0 <= index + side < len(words):
        return ""
    first, second = sorted((words[index], words[index + side]))
    return words[index + side].form if _SPACE.fullmatch(prose, first.end, second.start) else ""


def _is_within_sentence(prose: str, start: int) -> bool:
    return bool(_WITHIN_SENTENCE.search(prose, max(0, start - _LOOK_BACK), start))


def _rarer(compounds: Sequence[_Compound]) -> Iterator[Rarer]:
    """A closed form serves in any place. A hyphen is compared with a space only in places of the same kind."""
    closed = {one.use for one in compounds if len(one.parts) == 1}
    rivals = [one.use for one in compounds if one.is_noun or " " not in one.use.form] if closed else []
    against_closed = list(rarer_among(rivals))
    if any(rarer.model in closed for rarer in against_closed):
        yield from against_closed
        return
    yield from (rarer for rarer in against_closed if rarer.use in closed)
    apart = [one for one in compounds if one.use not in closed]
    # Before a noun, the hyphen wins a tie.
    attributive = [one.use for one in apart if one.is_attributive]
    yield from rarer_among(sorted(attributive, key=lambda use: HYPHEN not in use.form))
    yield from rarer_among([one.use for one in apart if one.is_noun and not one.is_attributive])


def _respelt(parts: Sequence[str], form: str) -> str:
    """Returns the compound in this form, but still a plural if it was one."""
    letters = "".join(parts)
    return form + letters.removeprefix(_singular(letters))
