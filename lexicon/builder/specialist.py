"""Draws from the corpus the passages of science, medicine, law and programming whose terms look like slips.

Such terms are too rare in any annotated set for the judge to learn them. Only words that the word model lacks are
sought, since it has learned the others in these very passages. Each passage also comes with slips planted in it, so
that the trees do not learn that specialists make none.
"""

import re
from collections import Counter
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from random import Random

from builder import corpus
from builder.cache import Cache
from builder.languages import with_deletions
from builder.phrasetext import synsets
from builder.planted import SLIP, Plantable
from builder.planting import Site
from purview.evaluate.annotated import Record
from purview.evaluate.slips import slip
from purview.languages.english.pack import Pack
from purview.languages.english.resources import vocabulary_of
from purview.languages.english.vocabulary import Vocabulary
from purview.lexicon.keyboards import Keyboard
from purview.lexicon.words import DIALECTS, Source

# How the names begin of the files that have been proofread. In them, any word is taken to be right.
_PROOFREAD = ("openstax", "oanc-biomed", "oanc-government", "docs-")
# In these, a word is taken to be right only if a list has it, or its paragraph has it again.
_WITH_SLIPS = ("wikipedia",)
_WORD = re.compile(r"(?<![^\s(“\"])[a-z]{3,}(?=[\s,;)”\"]|\.(?!\S))")
_SENTENCE_START = re.compile(r"(?<=[a-z]{2}[.?!]) (?=[A-Z])")
_SHORTEST_LISTED = 5
_LONGEST_PASSAGE = 400
_PASSAGES_FOR_A_WORD = 2
# Of the terms that are not one slip from a common word, one in so many is taken.
_FAR_ONE_IN = 6
_LIKE_ZIPF = 2.5
_SLIPS_IN_A_COPY = 2


class TermFinder:
    """Finds the passages that have a term, a few for each."""

    def __init__(self, pack: Pack) -> None:
        self._pack, self.vocabulary = pack, vocabulary_of(pack, frozenset(DIALECTS))
        well_known = (
            word for word in pack.lexicon.graph.completions("") if pack.lexicon.usage(word).zipf >= _LIKE_ZIPF
        )
        self._near_common = {near for word in well_known for near in with_deletions(word)}
        self._is_sought = cache(self._may_pass_for_slip)
        self._taken: Counter[str] = Counter()

    def passages(self, paragraph: str, is_proofread: bool) -> Iterator[str]:
        """Yields each sentence that has a term, after the one before it."""
        if not any(map(self._is_sought, _WORD.findall(paragraph))):
            return
        sentences = _SENTENCE_START.split(paragraph)
        for before, sentence in zip(["", *sentences], sentences, strict=False):
            unknown = [word for word in _WORD.findall(sentence) if self._is_sought(word)]
            are_right = all(self._is_right(word, paragraph, is_proofread) for word in unknown)
            is_new = any(self._taken[word] < _PASSAGES_FOR_A_WORD for word in unknown)
            if are_right and is_new and len(sentence) <= _LONGEST_PASSAGE:
                self._taken.update(unknown)
                has_room = len(before + sentence) <= _LONGEST_PASSAGE
                is_plain = not any(map(self._is_sought, _WORD.findall(before)))
                yield f"{before} {sentence}".lstrip() if has_room and is_plain else sentence

    def _may_pass_for_slip(self, word: str) -> bool:
        if self._pack.words.has(word) or self.vocabulary.is_word(word):
            return False
        return not self._near_common.isdisjoint(with_deletions(word)) or Random(word).randrange(_FAR_ONE_IN) == 0

    def _is_right(self, word: str, paragraph: str, is_proofread: bool) -> bool:
        is_rare = self._pack.lexicon.usage(word).lower_source in (Source.RARE, Source.OBSCURE)
        is_listed = len(word) >= _SHORTEST_LISTED and (is_rare or bool(self._pack.jargon.counts(word).unabridged))
        is_repeated = _WORD.findall(paragraph).count(word) > 1
        signs = [is_proofread, is_listed, is_repeated].count(True)
        return signs > self.vocabulary.is_known_slip(word)


def _passages(folder: Path, wordnet: Path, pack: Pack) -> list[str]:
    finder, found = TermFinder(pack), []
    for path in corpus.corpus_files(folder):
        if path.name.startswith(_PROOFREAD + _WITH_SLIPS):
            is_proofread = path.name.startswith(_PROOFREAD)
            found += [passage for line in corpus.lines(path) for passage in finder.passages(line, is_proofread)]
    definitions = (synset.gloss.partition(";")[0].strip() for synset in synsets(wordnet))
    return found + [passage for text in definitions for passage in finder.passages(text, is_proofread=False)]


def with_slips(record: Record, vocabulary: Vocabulary, keyboard: Keyboard) -> Record:
    """Returns the record with a few of its words turned into non-words by a finger."""
    random = Random(record.text)
    words = [word for word in _WORD.finditer(record.text) if vocabulary.can_suggest(word[0])]
    chosen = random.sample(words, min(len(words), _SLIPS_IN_A_COPY))
    sites = (Site(*word.span(), slip(word[0], keyboard, random), SLIP) for word in chosen)
    return Plantable(record, []).with_errors(site for site in sites if not vocabulary.is_word(site.wrong))


def specialist_records(cache: Cache, folder: Path) -> list[Record]:
    """Returns the passages as they are, and every second one again with slips."""
    pack = Pack()
    vocabulary = vocabulary_of(pack, frozenset(DIALECTS))
    inputs = [*corpus.corpus_files(folder), Path(__file__)]
    passages = cache.stage("specialist", inputs, lambda: _passages(folder, cache.source("wordnet"), pack))
    records = [Record(passage, []) for passage in passages]
    return records + [with_slips(record, vocabulary, pack.channel("qwerty").keyboard) for record in records[::2]]
