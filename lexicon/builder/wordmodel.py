"""Builds the word trigram model: Kneser-Ney on the corpus, mixed with the two Sphinx models, then pruned."""

from pathlib import Path
from typing import NamedTuple

import numpy as np

from builder.backoff import Grams, Model, kneser_ney, prune, write_model
from builder.cache import Cache
from builder.corpus import Corpus
from builder.sphinx import read_sphinx
from builder.vocabulary import MergedVocabulary
from purview.languages.english.models.ngrams import FIRST_CODE, NAME, POSSESSIVE, SYMBOLS
from purview.lexicon.storage import Table
from purview.text.tokens import NUMBER, PAUSE, UNKNOWN


class SphinxModel(NamedTuple):
    """Where a Sphinx model is in its source package, and its weight in the mixture."""

    path: str
    weight: float


BITS = 21
_SIZES = {2: 2_400_000, 3: 3_000_000}
SPHINX_MODELS = {
    "pocketsphinx": SphinxModel("pocketsphinx/model/en-us/en-us.lm.bin", 0.2),
    "speechrecognition": SphinxModel("speech_recognition/pocketsphinx-data/en-US/language-model.lm.bin", 0.15),
}
_WORDFREQ_SHARE = 0.3
_MIN_COUNT = 8
_MIN_POSSESSIVE_COUNT = 20
_SURROGATES = range(0xD800, 0xE000)


def model_words(vocabulary: MergedVocabulary) -> list[str]:
    """Returns the symbols, then the words, commonest first so that they get the shortest codes."""
    counts = vocabulary.counts
    frequent = {word for word, count in counts.items() if count >= _MIN_COUNT and word not in vocabulary.misspellings}
    words = (
        word
        for word in frequent.union(vocabulary.graph_words())
        if not word.endswith(POSSESSIVE) or counts[word] >= _MIN_POSSESSIVE_COUNT
    )
    return [*SYMBOLS, *sorted(words, key=lambda word: (-counts[word], word))]


def _renumber(corpus: Corpus, numbers: dict[str, int]) -> Grams:
    """Returns the stream in the model's numbers. A rare possessive becomes its stem and "'s"."""
    stems, possessive = [], []
    for spelling in corpus.types:
        word = spelling.lower()
        possessive.append(word not in numbers and word.endswith(POSSESSIVE))
        stem = word.removesuffix(POSSESSIVE) if possessive[-1] else word
        stems.append(numbers.get(stem, numbers[UNKNOWN if spelling == word else NAME]))
    split = np.flatnonzero(np.array(possessive)[corpus.stream])
    return np.insert(np.array(stems, np.int64)[corpus.stream], split + 1, numbers[POSSESSIVE])


def _mix(own: Model, others: list[tuple[Model, float]], numbers: dict[str, int]) -> Model:
    """Interpolates the corpus's model with the weighted speech models.

    Speech models lack punctuation, digits and unknown words, so those keep the corpus's probabilities.
    """
    unspoken = [numbers[symbol] for symbol in (PAUSE, NUMBER, NAME, UNKNOWN, POSSESSIVE)]
    mixed = Model(BITS, {1: own.grams[1]})
    for order in (2, 3):
        grams = np.unique(np.concatenate([own.grams[order][0], *(model.grams[order][0] for model, _ in others)]))
        contexts, context = np.unique(grams >> BITS, return_inverse=True)
        spoken_share = 1 - sum(own.probability(contexts << BITS | symbol, order) for symbol in unspoken)
        spoken = ~np.isin(own.last(grams, 1), unspoken) & ~np.isin(own.last(grams >> BITS, 1), unspoken)
        ours = own.probability(grams, order)
        probabilities = ours.copy()
        for model, weight in others:
            theirs = model.probability(grams, order) * np.asarray(spoken_share)[context]
            probabilities += spoken * weight * (theirs - ours)
        mixed.set_order(order, grams, probabilities)
    return mixed


def write_word_model(cache: Cache, corpus: Corpus, vocabulary: MergedVocabulary, pack: Path) -> None:
    words = model_words(vocabulary)
    numbers = {word: number for number, word in enumerate(words)}
    stream = _renumber(corpus, numbers)
    own = kneser_ney(stream, 3, BITS)

    # wordfreq knows the words that the corpus is too small for. Its commonest are damped, as Kneser-Ney's are.
    general = np.array([10 ** min(vocabulary.zipf.get(word, 0.7), 6.0) for word in words])
    unigrams = (1 - _WORDFREQ_SHARE) * own.probability(np.arange(len(words)), 1)
    unigrams += _WORDFREQ_SHARE * general / general.sum()
    own.set_order(1, np.arange(len(words)), unigrams)

    others = [
        (read_sphinx(cache.source(name) / sphinx.path, numbers, BITS), sphinx.weight)
        for name, sphinx in SPHINX_MODELS.items()
    ]
    frequency = (np.bincount(stream, minlength=len(words)) + 1) / len(stream)
    model = prune(_mix(own, others, numbers), _SIZES, frequency)

    codes = [chr(c) for c in range(FIRST_CODE, FIRST_CODE + len(words) + len(_SURROGATES)) if c not in _SURROGATES]
    write_model(model, codes, pack / "word-trigrams")
    Table.write(pack / "vocabulary.marisa", zip(words, codes, strict=False))
