"""Builds the two models of what words look like: letter n-grams, and positional binary trigrams."""

from pathlib import Path

import numpy as np

from builder.backoff import kneser_ney, prune, write_model
from builder.vocabulary import MergedVocabulary
from purview.languages.english.models.positional import positional_trigrams
from purview.lexicon.ngrams import LETTER_ORDER, WORD_EDGE
from purview.lexicon.storage import Table

_BITS = 8
_SIZES = {2: 3_000, 3: 20_000, 4: 60_000, 5: 70_000}


def write_letter_grams(words: list[str], stem: Path) -> None:
    text = WORD_EDGE + WORD_EDGE.join(words) + WORD_EDGE
    alphabet = sorted(set(text))
    numbers = {letter: number for number, letter in enumerate(alphabet)}
    stream = np.array([numbers[letter] for letter in text], np.int64)
    model = prune(kneser_ney(stream, LETTER_ORDER, _BITS), _SIZES, np.bincount(stream) / len(stream))
    write_model(model, alphabet, stem)


def write_letter_models(vocabulary: MergedVocabulary, pack: Path) -> None:
    words = sorted(word for word in vocabulary.entries if "'" not in word and word not in vocabulary.misspellings)
    write_letter_grams(words, pack / "letter-grams")

    trigrams = {trigram for word in vocabulary.graph_words() for trigram in positional_trigrams(word)}
    Table.write(pack / "positional-trigrams.marisa", ((trigram, "1") for trigram in trigrams))
