"""Plants errors in correct text: grammar errors of every kind, wrong words in fixed phrases, and typists' slips."""

import hashlib
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from pathlib import Path
from random import Random
from typing import NamedTuple

from rapidfuzz.distance import OSA

from builder import dependencies, slipsites
from builder.cache import Cache
from builder.dependencies import ParsedToken
from builder.gapsites import GapKind, GapSiteFinder
from builder.phrasesites import phrase_sites, wordnet_neighbours
from builder.planting import Site, SiteFinder
from purview.evaluate.annotated import PLANTED, Error, Record
from purview.evaluate.running_text import FOLDS
from purview.languages.english.pack import Pack
from purview.languages.english.propose.compounds import PhrasalVerbs
from purview.languages.english.resources import vocabulary_of
from purview.lexicon.words import DIALECTS

SLIP, PHRASE, PHRASAL_VERB = "slip", "fixed-phrase", "phrasal-verb"
# The share of the planted errors that these kinds get, relative to 1 for each kind of grammar error.
_SHARES = {SLIP: 4.0, PHRASE: 3.0, slipsites.SHIFT: 0.6, slipsites.STRAY_KEY: 0.4, slipsites.DOUBLED: 0.3}
_SHARES |= {slipsites.SPLIT: 0.4, slipsites.SPLIT_INTO_WORDS: 0.5, GapKind.HYPHEN: 2.0}
_WORDS_PER_ERROR, _WORDS_PER_GAP_ERROR = 24, 80
# In characters. Errors that are closer than this would each spoil the evidence for the other.
_LEAST_DISTANCE = 50
_PLAIN_WORD = re.compile(r"(?<!\S)[a-z']+(?=[\s,]|\.(?!\S))")


class Plantable(NamedTuple):
    """A correct text, and the errors that could be planted in it."""

    record: Record
    sites: list[Site]
    # Those between words, which are planted in other copies.
    gap_sites: Sequence[Site] = ()

    def with_errors(self, sites: Iterable[Site]) -> Record:
        """Returns the text with an error planted at each of these sites."""
        right, text, errors, position = self.record.text, "", [], 0
        for start, end, wrong, kind in sorted(sites):
            text += right[position:start]
            errors.append(Error(len(text), len(text) + len(wrong), right[start:end], PLANTED + kind))
            text, position = text + wrong, end
        return Record(text + right[position:], errors, self.record.name, self.record.fold_key)


class Planter:
    """Finds the sites at which errors of every kind could be planted in correct text."""

    def __init__(self, cache: Cache, with_real_errors: Iterable[Record]) -> None:
        self._cache = cache
        self._pack = pack = Pack()
        self._grammar, self._gaps = SiteFinder(pack), GapSiteFinder(pack)
        self._phrasal_verbs = PhrasalVerbs(pack.facts, pack.tags, vocabulary_of(pack, frozenset(DIALECTS)), pack.words)
        self._neighbours = wordnet_neighbours(cache.source("wordnet"))
        # For each fold, what its writers put for each word. A slip is planted only in the fold that it came from.
        self._slips: list[dict[str, list[str]]] = [defaultdict(list) for _ in range(FOLDS)]
        for record in with_real_errors:
            for error in record.errors:
                if error.kind == "realword" and self._is_slip(wrong := record.text[error.start : error.end], error.fix):
                    self._slips[record.fold_key % FOLDS][error.fix].append(wrong)

    def _is_slip(self, wrong: str, right: str) -> bool:
        """Whether a real error is a slip that can be planted in other sentences.

        Another form of the same word is not, since it is an error only in some contexts.
        """
        is_form = "'" not in wrong + right and not self._lemmas(wrong).isdisjoint(self._lemmas(right))
        return wrong.islower() and " " not in wrong and OSA.distance(wrong, right) <= 2 and not is_form

    def _lemmas(self, word: str) -> set[str]:
        return {analysis.lemma for analysis in self._pack.lexicon.analyses(word)}

    def parsed(self, records: Sequence[Record]) -> Iterator[list[ParsedToken]]:
        """Yields the tokens of each record."""
        texts, cache = [record.text for record in records], self._cache
        name = "parse-" + hashlib.sha256(repr(texts).encode()).hexdigest()[:12]
        inputs = [Path(dependencies.__file__)]
        rows = cache.stage(name, inputs, lambda: list(dependencies.parse(texts, cache.source("tagger"))))
        return map(dependencies.link, rows)

    def survey(self, records: Sequence[Record]) -> list[Plantable]:
        """Returns each correct record with all its sites."""
        phrases = phrase_sites([record.text for record in records], self._pack, self._neighbours)
        surveyed = []
        for record, tokens, of_phrases in zip(records, self.parsed(records), phrases, strict=True):
            text = record.text
            sites = [*self._grammar.sites(text, tokens), *self._gaps.dropped_be(text, tokens)]
            sites += [*self._phrasal_verb_sites(text, tokens), *(Site(*site, PHRASE) for site in of_phrases)]
            surveyed.append(Plantable(record, [*sites, *self._slip_sites(record)], self._gaps.sites(text, tokens)))
        return surveyed

    def _phrasal_verb_sites(self, text: str, tokens: list[ParsedToken]) -> Iterator[Site]:
        """Yields "login" for the verb "log in"."""
        for verb, particle in pairwise(tokens):
            written = text[verb.start : particle.end]
            if verb.tag in ("VB", "VBP") and self._phrasal_verbs.opened(verb.word + particle.word) == written.lower():
                yield Site(verb.start, particle.end, verb.text + particle.text, PHRASAL_VERB)

    def _slip_sites(self, record: Record) -> Iterable[Site]:
        yield from slipsites.slip_sites(record.text, self._pack)
        slips, random = self._slips[record.fold_key % FOLDS], Random(record.text)
        for word in _PLAIN_WORD.finditer(record.text):
            if word[0] in slips:
                yield Site(*word.span(), random.choice(slips[word[0]]), SLIP)


def plant(texts: Sequence[Plantable], words_per_error: int = _WORDS_PER_ERROR) -> list[Record]:
    """Returns each text with errors at random sites. A rare kind's sites are likelier, so all kinds are learned."""
    random = Random(0)
    sites = [(number, site) for number, text in enumerate(texts) for site in text.sites]
    of_kind = Counter(site.kind for _, site in sites)
    of_word = Counter((site.kind, site.wrong) for _, site in sites)
    # Within a kind, the commonest words are held back a little.
    weights = [of_word[site.kind, site.wrong] ** -0.4 for _, site in sites]
    totals = dict.fromkeys(of_kind, 0.0)
    for (_, site), weight in zip(sites, weights, strict=True):
        totals[site.kind] += weight
    rates = (_SHARES.get(site.kind, 1.0) * w / totals[site.kind] for (_, site), w in zip(sites, weights, strict=True))
    # Sorting by exponential waiting times is weighted sampling without replacement.
    in_turn = sorted(zip(map(random.expovariate, rates), sites, strict=True))
    chosen: list[list[Site]] = [[] for _ in texts]
    remaining = sum(len(text.record.text.split()) for text in texts) // words_per_error
    for _, (number, site) in in_turn:
        if remaining and all(abs(site.start - other.start) >= _LEAST_DISTANCE for other in chosen[number]):
            chosen[number].append(site)
            remaining -= 1
    return [text.with_errors(own) for text, own in zip(texts, chosen, strict=True)]


def plant_in_gaps(texts: Sequence[Plantable]) -> list[Record]:
    """Returns each text with errors between its words."""
    return plant([Plantable(text.record, list(text.gap_sites)) for text in texts], _WORDS_PER_GAP_ERROR)
