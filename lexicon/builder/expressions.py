"""Lists WordNet's multiword expressions: the terms that have a word of their own, and the adverbials."""

from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path

from builder.cache import Cache
from builder.lists import WORD
from builder.phrasetext import synsets
from purview.languages.english.models.expressions import FILE, LONGEST, Expression
from purview.languages.english.pack import Pack, write_manifest
from purview.languages.english.resources import vocabulary_of
from purview.languages.english.vocabulary import Vocabulary
from purview.lexicon.storage import Table
from purview.lexicon.words import DIALECTS


def _rows(words: list[str], pack: Pack, vocabulary: Vocabulary) -> Iterator[tuple[str, str]]:
    if all(map(vocabulary.is_word, words)):
        if words[0] in pack.facts["fixed-phrases"]["prepositions"] and len(words) <= LONGEST:
            yield " ".join(words).lower(), Expression.ADVERBIAL
        return
    for pair in pairwise(words):
        # Of a longer term, a pair such as "of Henle" says too little.
        is_telling = len(words) == 2 or not any(pack.usage.is_function_word(word.lower()) for word in pair)
        if is_telling and pair[1].islower() and not all(map(vocabulary.is_word, pair)):
            yield " ".join(pair).lower(), Expression.TERM


def write_expressions(cache: Cache, folder: Path) -> None:
    write_manifest(folder)
    pack = Pack(folder)
    vocabulary = vocabulary_of(pack, frozenset(DIALECTS))
    lemmas = {lemma for synset in synsets(cache.source("wordnet")) for lemma in synset.lemmas if " " in lemma}
    phrases = [words for lemma in sorted(lemmas) if all(map(WORD.fullmatch, words := lemma.split()))]
    Table.write(folder / FILE, dict(row for words in phrases for row in _rows(words, pack, vocabulary)).items())
