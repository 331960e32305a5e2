"""Builds the 4-gram model over word classes."""

import json
from collections import Counter
from pathlib import Path

import numpy as np

from builder.backoff import kneser_ney, prune, write_model
from builder.corpus import Corpus
from builder.folded import fold_corpus
from purview import paths
from purview.languages.english.models import TagModel
from purview.languages.english.models.classes import FIRST_CODE, ORDER, class_names
from purview.languages.english.models.ngrams import SYMBOLS
from purview.lexicon.words import Lexicon

_BITS = 9
# The commonest words stand for themselves, and the rest for their classes.
_WORDS, _CLASSES = 360, 130
_SIZES = {2: 100_000, 3: 330_000, 4: 400_000}


def write_class_model(corpus: Corpus, pack: Path) -> None:
    tags = TagModel(pack, Lexicon(pack, paths.RULES))
    words, stream, counts = fold_corpus(corpus)
    kept = list(dict.fromkeys([*SYMBOLS, *(words[n] for n in np.argsort(-counts, kind="stable")[:_WORDS])]))
    choices = [class_names(tags, word) for word in words]
    totals: Counter[str] = Counter()
    for options, count in zip(choices, counts.tolist(), strict=True):
        if options[0] not in kept:
            totals[options[1]] += count
    names = kept + [name for name, _ in totals.most_common(_CLASSES)]
    numbers = {name: number for number, name in enumerate(names)}
    classes = np.array([next(numbers[name] for name in options if name in numbers) for options in choices])[stream]
    frequency = (np.bincount(classes, minlength=len(names)) + 1) / len(classes)
    model = prune(kneser_ney(classes, ORDER, _BITS), _SIZES, frequency)
    write_model(model, [chr(FIRST_CODE + number) for number in range(len(names))], pack / "class-grams")
    (pack / "classes.json").write_text(json.dumps(names) + "\n")
