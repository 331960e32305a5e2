"""Decides which words Purview knows, from the word lists and the corpus, and how far each is trusted."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np

from builder import lists
from builder.cache import Cache
from builder.corpus import Corpus
from purview.lexicon.words import DIALECTS, Source, Usage
from purview.text.letters import Case, case_of, without_accents

COMMON_SIZE = 60
# The most trusted comes first.
_TRUST = [Source.COMMON, Source.TECHNICAL, Source.RARE, Source.OBSCURE, Source.ATTESTED, Source.NONE]
# A word outside the common lists is offered as a correction only if people really use it.
_WELL_USED_ZIPF, _WELL_USED_COUNT = 2.3, 8
# How often the corpus must have a word, or a name, that is in no list.
_ATTESTED_WORD, _ATTESTED_NAME = 8, 2
_SHORTEST_UNCOMMON = 4
JARGON = ("python-terms", "web-terms", "data-terms")


@dataclass
class WordEntry:
    """What the sources say of one folded word. Its forms in lower case and with capitals are trusted separately."""

    lower_source: Source = Source.NONE
    capital_source: Source = Source.NONE
    size: int = 100
    dialects: set[str] = field(default_factory=set)
    # The spellings that its most trusted source gives.
    spellings: set[str] = field(default_factory=set)
    # Those with inner capitals, from any source.
    mixed: set[str] = field(default_factory=set)

    @property
    def source(self) -> Source:
        return min(self.lower_source, self.capital_source, key=_TRUST.index)

    def add(self, spelling: str, source: Source, size: int = 100, dialects: Iterable[str] = DIALECTS) -> None:
        if _TRUST.index(source) < _TRUST.index(self.source):
            self.spellings, self.dialects = set(), set()
        if case_of(spelling) is Case.MIXED:
            self.mixed.add(spelling)
        if spelling.islower():
            self.lower_source = min(self.lower_source, source, key=_TRUST.index)
        else:
            self.capital_source = min(self.capital_source, source, key=_TRUST.index)
        if source is self.source:
            self.spellings.add(spelling)
            self.dialects.update(dialects)
            self.size = min(self.size, size)


class MergedVocabulary:
    """All the words that the word lists and the corpus give, with their sources and frequencies."""

    def __init__(self, cache: Cache, corpus: Corpus) -> None:
        self.zipf = lists.zipf_frequencies(cache.source("wordfreq"))
        self.entries: dict[str, WordEntry] = defaultdict(WordEntry)
        self._count(corpus)
        self._add_scowl(lists.scowl(cache.source("scowl")))
        self.misspellings = {
            wrong: rights
            for wrong, rights in lists.misspellings(cache.source("codespell")).items()
            if not self.is_common(wrong)
        }
        terms = lists.software_terms(cache.source("software-terms")) + lists.companies(cache.source("companies"))
        # The lists also hold identifiers and test strings, which nobody uses as words.
        self._add((t for t in terms if t.lower() in self.zipf or case_of(t) is not Case.MIXED), Source.TECHNICAL)
        self._add(lists.people(cache.source("people-names")), Source.RARE)
        self._add(filter(self._is_attested, self.usual_spelling.values()), Source.ATTESTED)
        # These are mostly names from libraries: good enough to let pass, but not to offer.
        self._add(
            (term for name in JARGON for term in lists.jargon(cache.source(name)) if len(term) >= _SHORTEST_UNCOMMON),
            Source.ATTESTED,
        )
        self.entries = dict(self.entries)

    def _count(self, corpus: Corpus) -> None:
        """Counts each word: in all, inside sentences, and with a capital inside sentences."""
        total = np.bincount(corpus.stream, minlength=len(corpus.types))
        inside = np.bincount(corpus.stream[1:][corpus.stream[:-1] != 0], minlength=len(corpus.types))
        self.counts: Counter[str] = Counter()
        self.usual_spelling: dict[str, str] = {}
        self._inside: Counter[str] = Counter()
        self._capitalised: Counter[str] = Counter()
        for number in np.argsort(-inside, kind="stable"):
            if lists.WORD.fullmatch(spelling := corpus.types[number]):
                word = spelling.lower()
                self.usual_spelling.setdefault(word, spelling)
                self.counts[word] += int(total[number])
                self._inside[word] += int(inside[number])
                if spelling != word:
                    self._capitalised[word] += int(inside[number])

    def _add_scowl(self, listed: Iterable[lists.ScowlWord]) -> None:
        # English is often typed without accents, and SCOWL has only one of "attachés" and "attaches".
        both = (row._replace(spelling=form) for row in listed for form in {row.spelling, without_accents(row.spelling)})
        for spelling, size, dialects in both:
            if size <= COMMON_SIZE and dialects:
                self.entries[spelling.lower()].add(spelling, Source.COMMON, size, dialects)
            elif not spelling.endswith("'s") and (size <= 80 or not spelling.islower()):
                source = Source.RARE if size <= 70 else Source.OBSCURE
                self.entries[spelling.lower()].add(spelling, source, dialects=dialects or DIALECTS)

    def _add(self, spellings: Iterable[str], source: Source) -> None:
        for spelling in spellings:
            if spelling.lower() not in self.misspellings:
                self.entries[spelling.lower()].add(spelling, source)

    def _is_attested(self, spelling: str) -> bool:
        word = spelling.lower()
        is_name = spelling != word and self._capitalised[word] >= _ATTESTED_NAME
        return word in self.zipf and not word.endswith("'s") and (is_name or self.counts[word] >= _ATTESTED_WORD)

    def is_common(self, word: str) -> bool:
        return word in self.entries and self.entries[word].source is Source.COMMON

    def graph_words(self) -> list[str]:
        """Returns the words that may be proposed as corrections, which go in the letter graph."""
        return sorted(word for word in self.entries if self.is_common(word) or self._is_well_used(word))

    def _is_well_used(self, word: str) -> bool:
        entry, zipf, count = self.entries[word], self.zipf.get(word, 0.0), self.counts[word]
        if len(word) < _SHORTEST_UNCOMMON or word in self.misspellings:
            return False
        if entry.source is Source.TECHNICAL or count >= _WELL_USED_COUNT:
            return True
        # wordfreq also counts typos, so a word that is not a name needs the corpus too.
        return zipf >= _WELL_USED_ZIPF and (count > 0 or entry.lower_source is Source.NONE)

    def usage(self, word: str) -> Usage:
        """Returns the word's frequency, its smoothed share of uses with a capital, and its sources."""
        entry = self.entries.get(word, WordEntry())
        lower, capital = _TRUST.index(entry.lower_source), _TRUST.index(entry.capital_source)
        if lower == capital:
            expected = 0.5
        elif lower < capital:
            expected = 0.05
        else:
            expected = 0.95
        share = (self._capitalised[word] + 2 * expected) / (self._inside[word] + 2)
        return Usage(self.zipf.get(word, 0.0), share, entry.lower_source, entry.capital_source)
