"""Counts where words outside the common lists have been seen, and builds a letter model of programmers' words."""

from collections import Counter
from pathlib import Path

from builder import lists
from builder.cache import Cache
from builder.lettermodels import write_letter_grams
from builder.sources import CODE_LISTS, NoData
from builder.vocabulary import JARGON, MergedVocabulary
from purview.languages.english.models.jargon import JargonCounts
from purview.lexicon.storage import Table
from purview.lexicon.words import Source

_LARGEST_SIZE = 95
_LONGEST = 20


def write_jargon(cache: Cache, vocabulary: MergedVocabulary, commit_words: Path, pack: Path) -> None:
    if not commit_words.is_file():
        raise NoData(f"there is no {commit_words}")
    commits, chat = lists.commit_words(commit_words), lists.chat_abbreviations(cache.source("acronyms"))
    packages = (*CODE_LISTS, *JARGON, "software-terms")
    in_code = Counter(word for name in packages for word in lists.code_words(cache.source(name)))
    unabridged = {row.spelling.lower() for row in lists.scowl(cache.source("scowl")) if row.size == _LARGEST_SIZE}

    def is_new(word: str) -> bool:
        is_common = word in vocabulary.entries and vocabulary.entries[word].lower_source is Source.COMMON
        return not is_common and len(word) <= _LONGEST and "'" not in word and word not in vocabulary.misspellings

    def counts(word: str) -> str:
        seen = JargonCounts(in_code[word], *commits.get(word, (0, 0)), int(word in unabridged), int(word in chat))
        return " ".join(map(str, seen))

    # The common words of code are kept too, as the parts that its new words are made of.
    words = {*filter(is_new, {*in_code, *commits, *unabridged, *chat}), *filter(vocabulary.is_common, in_code)}
    Table.write(pack / "jargon.marisa", ((word, counts(word)) for word in words))
    write_letter_grams(sorted(filter(is_new, {*in_code, *commits})), pack / "jargon-grams")
