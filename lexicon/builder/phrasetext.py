"""Reads the text that fixed phrases are counted in: the corpus, WordNet's lemmas and examples, and Sphinx n-grams."""

import lzma
import re
from collections.abc import Iterable, Iterator
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import marisa_trie
import numpy as np
from numpy.typing import NDArray

from builder.backoff import Model
from builder.corpus import Corpus, tokenizer, type_of
from purview.languages.english.models.ngrams import SYMBOLS
from purview.languages.english.pack import Pack
from purview.text.letters import Case

Codes = NDArray[np.uint16]
# In place of a code: punctuation; and a name, a number or a rare word, which may fill a slot but is in no phrase.
BREAK, OTHER = 0, 1
# So many of the commonest words get a code.
CODES = 1 << 16
_WORDNET_CLASSES = ("noun", "verb", "adj", "adv")
_LINES_TRIED = 50
# A Sphinx model has no counts. A trigram whose last word is this likely is counted twice, and any other once.
_LIKELY = 0.1
# One of its bigrams is counted only if it is this many times likelier than chance.
_LEAST_LIFT = 150


class CodedText(NamedTuple):
    """All the text that phrases are counted in, as codes."""

    # Each begins and ends with a break.
    sources: list[Codes]
    # WordNet's lemmas of several words, with breaks between.
    listed: Codes


class Coder:
    """Turns text into codes of 16 bits, which are in the order of the word model's but leave out its names."""

    def __init__(self, pack: Pack) -> None:
        self._pack = pack
        rows = marisa_trie.BytesTrie().mmap(str(pack.folder / "vocabulary.marisa")).items()
        plain = filter(self._is_plain, (word for word, _ in sorted(rows, key=lambda row: row[1])))
        self.words = dict(zip(range(OTHER + 1, CODES), plain, strict=False))
        self._codes = {word: code for code, word in self.words.items()}

    def _is_plain(self, word: str) -> bool:
        category = self._pack.lexicon.category(word)
        is_lower_case = category is not None and Case.LOWER in category.cases
        return word not in SYMBOLS and (is_lower_case or word.partition("'")[0] == "i")

    def code(self, word: str) -> int:
        return BREAK if word in SYMBOLS[:2] else self._codes.get(word, OTHER)

    def of_corpus(self, corpus: Corpus) -> Codes:
        """Returns the corpus as codes. A word with a capital is taken for a name, unless it begins a sentence."""
        codes = np.array([self.code(spelling.lower()) for spelling in corpus.types], np.uint16)[corpus.stream]
        has_capital = np.array([not s.islower() and s.partition("'")[0] != "I" for s in corpus.types])
        codes[has_capital[corpus.stream] & (np.roll(corpus.stream, 1) != 0) & (codes != BREAK)] = OTHER
        return codes

    def of_lines(self, lines: Iterable[str]) -> Codes:
        cut, codes = tokenizer().tokens, [BREAK]
        for line in lines:
            codes += [self.code(type_of(token)) for token in cut(line)]
            codes.append(BREAK)
        return np.array(codes, np.uint16)

    def of_model(self, model: Model) -> Codes:
        """Returns the n-grams of a model whose items are codes, as text with a break after each."""
        (trigrams, probabilities), (bigrams, pair_probabilities) = model.grams[3], model.grams[2]
        lift = pair_probabilities / np.maximum(model.probability(model.last(bigrams, 1), 1), 1e-12)
        chosen = {3: np.concatenate([trigrams, trigrams[probabilities >= _LIKELY]]), 2: bigrams[lift >= _LEAST_LIFT]}
        parts = [np.array([BREAK])]
        for order, grams in chosen.items():
            columns = [model.last(grams >> (model.bits * place), 1) for place in reversed(range(order))]
            parts.append(np.stack([*columns, np.full(len(grams), BREAK)], axis=1).ravel())
        return np.concatenate(parts).astype(np.uint16)

    @cached_property
    def lemmas(self) -> Codes:
        """For each code, that of the word that stands for it in a frame."""
        lemmas = np.arange(CODES, dtype=np.uint16)
        for code, word in self.words.items():
            tag = self._pack.tags.likeliest(word)
            verbs = [a.lemma for a in self._pack.lexicon.analyses(word) if "verb" in a.features and tag in a.tags]
            if known := [self._codes[verb] for verb in verbs if verb in self._codes]:
                lemmas[code] = code if code in known else min(known)
        for first, *others in self._pack.facts["fixed-phrases"]["interchangeable"]:
            lemmas[[self._codes[word] for word in others if word in self._codes]] = self._codes[first]
        return lemmas


def _lines(path: Path) -> list[str]:
    data = lzma.decompress(path.read_bytes()) if path.suffix == ".xz" else path.read_bytes()
    return data.decode().split("\n")


def file_starts(corpus: Corpus, files: list[Path]) -> list[int]:
    """Returns where each file begins in the corpus's stream, to within a few lines, by finding an early line of it."""
    numbers = {spelling: number for number, spelling in enumerate(corpus.types)}
    stream, size, cut = corpus.stream.tobytes(), corpus.stream.itemsize, tokenizer().tokens
    starts, seen = [0], set(_lines(files[0]))
    for path in files[1:]:
        own = _lines(path)
        # The stream has a line only where it first came. The longest are the least likely to begin other lines.
        lines = sorted((line for line in own[:_LINES_TRIED] if line and line not in seen), key=len, reverse=True)
        seen.update(own)
        for line in lines:
            wanted = np.array([0, *(numbers.get(type_of(token), -1) for token in cut(line))], corpus.stream.dtype)
            if (found := stream.find(wanted.tobytes(), size * (starts[-1] + 1))) >= 0:
                starts.append(found // size)
                break
    return starts


class Synset(NamedTuple):
    """One of WordNet's sets of synonyms."""

    lemmas: list[str]
    # The fields of its line that follow the lemmas.
    pointers: list[str]
    gloss: str


def synsets(wordnet: Path) -> Iterator[Synset]:
    for name in _WORDNET_CLASSES:
        for line in (wordnet / "usr/share/wordnet" / f"data.{name}").read_text(encoding="utf-8").splitlines():
            if not line.startswith(" "):
                data, _, gloss = line.partition(" | ")
                fields = data.split()
                end = 4 + 2 * int(fields[3], 16)
                lemmas = [lemma.partition("(")[0].replace("_", " ") for lemma in fields[4:end:2]]
                yield Synset(lemmas, fields[end:], gloss)


def wordnet_phrases(wordnet: Path) -> list[str]:
    lemmas = {lemma.replace("-", " ") for synset in synsets(wordnet) for lemma in synset.lemmas}
    return sorted(lemma for lemma in lemmas if " " in lemma and lemma.islower())


def wordnet_examples(wordnet: Path) -> list[str]:
    return sorted({example for synset in synsets(wordnet) for example in re.findall(r'"([^"]+)"', synset.gloss)})
