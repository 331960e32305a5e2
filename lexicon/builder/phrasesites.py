"""Finds where a wrong word can be planted in a fixed phrase, so that the judge has such errors to learn from."""

import zlib
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache
from math import exp
from pathlib import Path
from random import Random
from typing import NamedTuple

from rapidfuzz import process
from rapidfuzz.distance import OSA

from builder.phrasetext import Coder, synsets
from purview.languages.english.models.confusions import FORMS, Link
from purview.languages.english.models.corrections import Change
from purview.languages.english.models.fixed_phrases import MOST_LEFT, MOST_RIGHT, Frame
from purview.languages.english.pack import Pack
from purview.text.letters import Case, case_of, in_style_of
from purview.text.tokens import SENTENCE, Kind, key_of


class PhraseSite(NamedTuple):
    """The span of a word in a fixed phrase, and a wrong word to put there."""

    start: int
    end: int
    wrong: str


# Wrong words, each with its weight.
Choices = dict[str, float]
# The probability that a word is given each kind of error, if it can have one. Every sentence has prepositions in
# phrases, and few have a word with a near sound, so these are far from the shares that the kinds end with.
_PROBABILITIES = {"sound": 0.9, "slip": 0.1, "preposition": 0.4, "small word": 0.15, "meaning": 0.9}
# How strong a frame must be for another word in it to be wrong, where that word is not like its own.
_LEAST_STRENGTH = {"sound": -2.0, "slip": -2.0, "preposition": 2.5, "small word": 4.5, "meaning": 3.0}
# By how much the trigram model must prefer the right word. More would make the errors easier than real ones.
_LEAST_LOSS = 2.0
_SOUNDS_ALIKE, _RAREST = 0.65, 2.8
# Hardly anyone mishears a word that is commoner than this.
_COMMONEST_MISHEARD = 5.6
# Of a word's neighbours in WordNet, so many are used: those that are most often written on the same subjects.
_NEAREST = 3
_TRIES = 3
_SOUND_WEIGHT, _LETTER_WEIGHT = 12, 5


class PhraseSiteFinder:
    """Chooses wrong words for the words of fixed phrases: by sound, slip, word class or meaning."""

    def __init__(self, pack: Pack, neighbours: Mapping[str, set[str]]) -> None:
        self._pack, self._phrases, self._neighbours = pack, pack.fixed_phrases, neighbours
        self._words = [word for _, word in sorted(Coder(pack).words.items()) if self._is_usual(word)]
        self._by_phones: dict[str, list[str]] = {}
        self._small_by_tag: dict[str, list[str]] = {}
        for word in self._words:
            for phones in pack.sounds.pronunciations(word):
                self._by_phones.setdefault(phones, []).append(word)
            if pack.usage.is_function_word(word):
                self._small_by_tag.setdefault(self._tag(word), []).append(word)
        self._choices_by_kind: dict[str, Callable[[str], Choices]] = {
            "sound": cache(self._by_sound),
            "slip": cache(self._by_slip),
            "preposition": cache(self._prepositions),
            "small word": cache(self._small_words),
            "meaning": cache(self._by_meaning),
        }
        self._slips: dict[str, Choices] = {}
        for written in self._words:
            for meant, link, cost in pack.confusions.of(written):
                if link not in (*FORMS, Link.FREQUENCY):
                    self._slips.setdefault(meant, {})[written] = exp(-cost) * self._familiarity(written)

    def _is_usual(self, word: str) -> bool:
        category = self._pack.lexicon.category(word)
        return bool(category and category.offered and self._pack.lexicon.usage(word).zipf >= _RAREST)

    def _tag(self, word: str) -> str:
        return self._pack.tags.likeliest(word)

    def _familiarity(self, word: str) -> float:
        """Returns a weight that grows with the word's frequency: writers fall back on words that they know well."""
        return exp(self._pack.lexicon.usage(word).zipf)

    def _by_sound(self, word: str) -> Choices:
        choices: Choices = {}
        if self._pack.lexicon.usage(word).zipf > _COMMONEST_MISHEARD:
            return choices
        for phones in self._pack.sounds.pronunciations(word):
            near = process.extract(
                phones, list(self._by_phones), scorer=OSA.normalized_similarity, score_cutoff=_SOUNDS_ALIKE, limit=None
            )
            for other_phones, by_sound, _ in near:
                for other in self._by_phones[other_phones]:
                    # Most that are one phone away are never confused. Those that are, look alike as well.
                    by_letters = self._pack.similarity.by_letters(word, other)
                    weight = exp(_SOUND_WEIGHT * by_sound + _LETTER_WEIGHT * by_letters)
                    choices[other] = weight * self._familiarity(other)
        return choices

    def _by_slip(self, word: str) -> Choices:
        return self._slips.get(word, {})

    def _prepositions(self, word: str) -> Choices:
        """Returns the prepositions that may be put for this one, if it is one."""
        prepositions = self._pack.facts["fixed-phrases"]["prepositions"]
        return self._as_corrected(word, prepositions) if word in prepositions else {}

    def _small_words(self, word: str) -> Choices:
        if not self._pack.usage.is_function_word(word) or word in self._phrases.prepositions:
            return {}
        return self._as_corrected(word, self._small_by_tag.get(self._tag(word), []))

    def _as_corrected(self, word: str, others: list[str]) -> Choices:
        """Weights the other words by how common they are, and by how often editors corrected them to this one."""
        pack = self._pack
        times = {other: pack.corrections.times(Change(other, word))[0] for other in others}
        return {other: times[other] + 30 * exp(-pack.words.word_cost(other)) for other in others}

    def _by_meaning(self, word: str) -> Choices:
        """Returns the word's nearest neighbours in WordNet, in the same form."""
        pack, tag = self._pack, self._tag(word)
        if pack.usage.is_function_word(word) or not len(own := pack.topics.vectors(pack.words.code(word))):
            return {}
        analyses = [analysis for analysis in pack.lexicon.analyses(word) if tag in analysis.tags]
        lemmas = sorted({other for analysis in analyses for other in self._neighbours.get(analysis.lemma, ())})
        forms = (form for lemma in lemmas for form in pack.lexicon.morphology.forms(lemma, tag) or [lemma])
        near = {
            other: float(own[0] @ vector)
            for other in forms
            if other != word and self._is_usual(other) and self._tag(other) == tag
            for vector in pack.topics.vectors(pack.words.code(other)[:1])
        }
        return dict.fromkeys(sorted(near, key=lambda other: -near[other])[:_NEAREST], 1.0)

    def sites(self, text: str) -> Iterator[PhraseSite]:
        random = Random(zlib.crc32(text.encode(errors="replace")))
        tokens = list(self._pack.tokenizer.tokens(text))
        keys = [SENTENCE, *map(key_of, tokens)]
        codes = [self._pack.words.encode([key]) for key in keys]
        for place, token in enumerate(tokens, 1):
            cases = (Case.LOWER, Case.TITLE) if keys[place - 1] == SENTENCE else (Case.LOWER,)
            if token.kind is Kind.WORD and case_of(token.text) in cases:
                left = "".join(codes[max(0, place - MOST_LEFT) : place])
                right = "".join(codes[place + 1 : place + 1 + MOST_RIGHT])
                if not self._marks_infinitive(keys[place : place + 2]) and (
                    wrong := self._wrong_word(left, keys[place], right, random)
                ):
                    yield PhraseSite(token.start, token.end, in_style_of(token.text, wrong))

    def _marks_infinitive(self, words: list[str]) -> bool:
        """Whether the first word is the "to" of an infinitive, which nobody takes for a preposition."""
        return self._tag(words[0]) == "TO" and any(tag == "VB" for tag, _ in self._pack.tags.ranked(words[-1])[:2])

    def _wrong_word(self, left: str, word: str, right: str, random: Random) -> str | None:
        """Draws a wrong word for the word between `left` and `right`, or returns None."""
        if not (frames := self._phrases.filled(left, word, right)):
            return None
        for kind in random.sample(list(_PROBABILITIES), len(_PROBABILITIES)):
            # A frame for prepositions says nothing of other words.
            relevant = [frame for frame in frames if frame.is_open or kind == "preposition"]
            is_strong = any(frame.strength >= _LEAST_STRENGTH[kind] for frame in relevant)
            if is_strong and random.random() < _PROBABILITIES[kind] and (choices := self._choices_by_kind[kind](word)):
                for wrong in random.choices(list(choices), list(choices.values()), k=_TRIES):
                    if self._is_error(left, word, wrong, right, frames):
                        return wrong
        return None

    def _is_error(self, left: str, word: str, wrong: str, right: str, frames: list[Frame]) -> bool:
        """Whether `wrong` would be an error here.

        It is not if it is a form or another spelling of the word, is written in the phrase too, or makes another
        phrase. The trigram model must also prefer the right word.
        """
        phrases, model, lexicon = self._phrases, self._pack.words, self._pack.lexicon
        if {a.lemma for a in lexicon.analyses(word)} & {a.lemma for a in lexicon.analyses(wrong)} or wrong == word:
            return False
        ours, theirs = lexicon.category(word), lexicon.category(wrong)
        if not (ours and theirs and ours.dialects <= theirs.dialects):
            return False
        if any(phrases.is_attested(frame, wrong) for frame in frames):
            return False
        wrong_frames = phrases.filled(left, wrong, right)
        if wrong_frames and max(frame.length for frame in wrong_frames) >= max(frame.length for frame in frames):
            return False
        as_meant, as_planted = (sum(model.costs(left + model.code(w) + right[:2], len(left))) for w in (word, wrong))
        return as_planted - as_meant >= _LEAST_LOSS


def wordnet_neighbours(wordnet: Path) -> dict[str, set[str]]:
    """Returns, for each lemma, those that share a synset with it, or whose synset has the same hypernym."""
    families: dict[tuple[str, ...], list[str]] = defaultdict(list)
    for number, (lemmas, pointers, _) in enumerate(synsets(wordnet)):
        hypernyms = [tuple(pointers[at + 1 : at + 3]) for at, symbol in enumerate(pointers) if symbol == "@"]
        for family in hypernyms or [(str(number),)]:
            families[family] += [lemma for lemma in lemmas if lemma.isalpha() and lemma.islower()]
    neighbours: dict[str, set[str]] = defaultdict(set)
    for members in families.values():
        for lemma in members:
            neighbours[lemma].update(members)
    return dict(neighbours)


def phrase_sites(texts: Sequence[str], pack: Pack, neighbours: Mapping[str, set[str]]) -> list[list[PhraseSite]]:
    """Returns, for each correct text, the spans of words in fixed phrases, each with a wrong word to put there.

    They are in order, and each is an error if it is planted alone. A text always gets the same ones. Words of related
    meaning are taken from `neighbours`.
    """
    finder = PhraseSiteFinder(pack, neighbours)
    return [list(finder.sites(text)) for text in texts]
