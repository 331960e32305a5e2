"""Fits the regressions that say whether a word in lower case was meant so. purview.models.lower_case describes them."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import pairwise
from math import log
from pathlib import Path
from random import Random
from typing import NamedTuple

from sklearn.feature_extraction.text import CountVectorizer
from sklearn.linear_model import LogisticRegression

from builder import corpus
from builder.cache import Cache
from purview.languages.english.models.lower_case import BIAS, FILE, REACH, WEIGHT_STEP, Place
from purview.languages.english.pack import Pack, write_manifest
from purview.languages.english.resources import vocabulary_of
from purview.lexicon.storage import Table
from purview.text.letters import Case, case_of, fold
from purview.text.tokens import Kind, Token

# Capitals far outnumber the rest, so one in so many is drawn, and stands for them all.
_ONE_IN = {Place.AFTER_STOP: 5, Place.NAME: 8, Place.PRONOUN: 2}
# In one example of so many the next word is hidden, as it is before it has been typed.
_HIDDEN_ONE_IN = 8
_LEAST_EXAMPLES = {Place.AFTER_STOP: 3, Place.NAME: 12, Place.PRONOUN: 8}
_LEAST_WEIGHT = {Place.AFTER_STOP: 0.1, Place.NAME: 0.25, Place.PRONOUN: 0.2}
_INVERSE_PENALTY = {Place.AFTER_STOP: 1.0, Place.NAME: 0.3, Place.PRONOUN: 0.5}
_IDENTIFIER = re.compile(r"[a-z]\w*")
_LISTS_OF_CODE = 2
# Shorter words in lower case are mostly the particles of names.
_SHORTEST_TERM = 4
# General text has few abbreviations, so words are cut short in one paragraph of so many, at these rates.
_CLIPPED_ONE_IN = 10
_CLIPPING_RATES = {Case.TITLE: 0.08, Case.LOWER: 0.006}
# A word is cut after a consonant, at its third letter or later, and loses three or more.
_CUT = re.compile(r"(?<=\w{2}[^aeiouy])(?=[aeiouy]\w{2})")
_EVERYDAY_ZIPF = 4.3


class Site(NamedTuple):
    """A place in the corpus where a capital may be wanted, and what its writer put there."""

    place: Place
    before: Sequence[Token]
    word: Token
    after: Token | None
    is_lower_case: bool


class _SiteFinder:
    """Finds the sites in paragraphs of edited text."""

    def __init__(self, pack: Pack) -> None:
        self._pack, self._vocabulary = pack, vocabulary_of(pack, frozenset({"en_US"}))
        self._pronoun = pack.facts["letter-i"]["pronoun"]
        self._article = pack.facts["articles"]["before-consonant"]
        self._is_plain_word = cache(self._is_word_without_capital)
        self._place_of = cache(self._place_within_sentence)
        self._random = Random(0)

    def sites(self, paragraph: str) -> Iterator[Site]:
        tokens = list(self._pack.tokenizer.tokens(paragraph))
        start = 0
        for index, token in enumerate(tokens[1:-1], 1):
            last = tokens[index - 1]
            if last.kind is Kind.STOP:
                start = index
                place, first = self._place_after_stop(paragraph, tokens, index), 0
            else:
                place, first = self._place_of(token.kind, token.text, bool(token.compound)), start
            if place is None or not paragraph[token.start - 1].isspace():
                continue
            is_lower_case = token.text[0].islower()
            if is_lower_case or self._random.randrange(_ONE_IN[place]) == 0:
                before = tokens[max(first, index - REACH) : index]
                yield Site(place, before, token, self._after(tokens, index), is_lower_case)

    def clipped_sites(self, paragraph: str) -> Iterator[Site]:
        """Yields sites after abbreviations that are made by cutting words short, as "Wash." is from "Washington"."""
        tokens = list(self._pack.tokenizer.tokens(paragraph))
        for index in range(2, len(tokens) - 1):
            before, last, word = tokens[index - 2 : index + 1]
            is_within_sentence = before.kind is not Kind.STOP and last.kind is word.kind is Kind.WORD
            if not is_within_sentence or self._random.random() >= _CLIPPING_RATES.get(case_of(last.text), 0):
                continue
            if word.text.islower() and self._is_plain_word(word.text) and (ending := self._clipped(last)):
                # In a title, the word before is cut short as well.
                is_title = before.text.istitle() and last.text.istitle()
                leading = [*tokens[: index - 2], *((is_title and self._clipped(before)) or [before]), *ending]
                yield Site(Place.AFTER_STOP, leading[-REACH:], word, self._after(tokens, index), is_lower_case=True)

    def _clipped(self, word: Token) -> list[Token]:
        """Returns the tokens of an abbreviation of the word and its stop; none if it has no good place to be cut."""
        starts = [word.text[: cut.start()] for cut in _CUT.finditer(word.text)]
        if word.text.islower():
            starts = [start for start in starts if self._pack.lexicon.usage(start).zipf < _EVERYDAY_ZIPF]
        stop = Token(Kind.STOP, word.end, word.end, ".")
        return [word._replace(text=self._random.choice(starts)), stop] if starts else []

    def hyphenated_sites(self, paragraph: str) -> Iterator[Site]:
        """Yields the sites where an identifier opens a sentence, with hyphens for its underscores, as Lisp has them."""
        tokens = list(self._pack.tokenizer.tokens(paragraph))
        for index, (stop, name) in enumerate(pairwise(tokens[:-1]), 1):
            first, *others = name.text.split("_")
            is_identifier = bool(others) and all(part.isalpha() and part.islower() for part in (first, *others))
            if stop.kind is Kind.STOP and is_identifier:
                word = name._replace(kind=Kind.WORD, text=first, compound="-".join([first, *others]))
                yield Site(Place.AFTER_STOP, tokens[:index][-REACH:], word, word._replace(text=others[0]), True)

    def _after(self, tokens: list[Token], index: int) -> Token | None:
        return tokens[index + 1] if self._random.randrange(_HIDDEN_ONE_IN) else None

    def _place_after_stop(self, paragraph: str, tokens: list[Token], index: int) -> Place | None:
        """Returns the place, if the word's capital shows whether a sentence begins. A name's would not."""
        if index < 2 or tokens[index].kind is not Kind.WORD:
            return None
        last, stop, word = tokens[index - 2 : index + 1]
        is_running_text = last.end == stop.start and paragraph[stop.end : word.start].isspace()
        is_telling = word.text[1:] == word.text[1:].lower() and self._is_plain_word(fold(word.text))
        return Place.AFTER_STOP if is_running_text and is_telling else None

    def _is_word_without_capital(self, key: str) -> bool:
        is_name = self._pack.lexicon.usage(key).capital_share > 0.5
        return self._vocabulary.is_ordinary(key) and not is_name and key != self._pronoun

    def _place_within_sentence(self, kind: Kind, text: str, is_hyphenated: bool) -> Place | None:
        """Returns the place of a name, an identifier or a programmers' term; or that of "I" or another letter."""
        if kind is Kind.OPAQUE:
            return Place.NAME if _IDENTIFIER.fullmatch(text) else None
        if kind is not Kind.WORD or is_hyphenated:
            return None
        key, vocabulary = fold(text), self._vocabulary
        if len(key) == 1:
            is_variable = text.islower() and key not in (self._pronoun, self._article)
            return Place.PRONOUN if is_variable or text == self._pronoun.upper() else None
        if vocabulary.is_word(key):
            return None
        if case_of(text) is Case.LOWER:
            is_term = len(key) >= _SHORTEST_TERM and self._pack.jargon.counts(key).code_lists >= _LISTS_OF_CODE
            return Place.NAME if is_term else None
        return Place.NAME if case_of(text) is Case.TITLE and vocabulary.is_ordinary(text) else None


def find_sites(folder: Path, pack: Pack) -> list[Site]:
    finder = _SiteFinder(pack)
    return [site for paragraph in corpus.paragraphs(folder) for site in finder.sites(paragraph)]


def plant_sites(folder: Path, pack: Pack) -> list[Site]:
    """Returns made-up sites in lower case, of the kinds that the corpus has too few of."""
    finder, paragraphs = _SiteFinder(pack), list(corpus.paragraphs(folder))
    clipped = [site for paragraph in paragraphs[::_CLIPPED_ONE_IN] for site in finder.clipped_sites(paragraph)]
    with_code = (paragraph for paragraph in paragraphs if "_" in paragraph)
    return clipped + [site for paragraph in with_code for site in finder.hyphenated_sites(paragraph)]


def _weights(place: Place, sites: list[Site], pack: Pack) -> Counter[str]:
    """Returns each feature's weight, in steps."""
    features = pack.context_features
    columns = CountVectorizer(analyzer=lambda site: features.of(*site[:-1]), min_df=_LEAST_EXAMPLES[place])
    matrix = columns.fit_transform(sites)
    model = LogisticRegression(C=_INVERSE_PENALTY[place], fit_intercept=False, solver="liblinear", random_state=0)
    model.fit(matrix, [site.is_lower_case for site in sites])
    weights = dict(zip(columns.get_feature_names_out(), model.coef_[0], strict=True))
    weights[BIAS] -= log(_ONE_IN[place])
    kept = (name for name, weight in weights.items() if abs(weight) >= _LEAST_WEIGHT[place])
    return Counter({name: round(weights[name] / WEIGHT_STEP) for name in kept})


def write_lower_case_model(cache: Cache, folder: Path, pack_folder: Path) -> None:
    write_manifest(pack_folder)
    pack = Pack(pack_folder)
    inputs = [*corpus.corpus_inputs(folder), Path(__file__)]
    sites = cache.stage("lower-case", inputs, lambda: find_sites(folder, pack) + plant_sites(folder, pack))
    # The corpus has few variables, and an identifier stands where one would.
    sites += [site._replace(place=Place.PRONOUN) for site in sites if site.place is Place.NAME and site.is_lower_case]
    rows = [
        (place + name, str(weight))
        for place in Place
        for name, weight in _weights(place, [site for site in sites if site.place is place], pack).items()
    ]
    Table.write(pack_folder / FILE, rows)
