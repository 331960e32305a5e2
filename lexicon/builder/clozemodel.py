"""Builds the cloze model: turns the corpus into units, finds each unit's alternatives, and stores the weights."""

import json
from array import array
from collections import Counter, defaultdict
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from builder.backoff import Grams, Values
from builder.corpus import Corpus
from purview import paths
from purview.languages.english.models import Confusions, TagModel, WordModel
from purview.languages.english.models.cloze import FIRST_CLASSES, OUTPUT_WORDS, SCALE, Units, class_names
from purview.languages.english.models.confusions import FORMS, Link
from purview.languages.english.models.ngrams import COST_STEP, SYMBOLS
from purview.lexicon.storage import write_arrays
from purview.lexicon.words import Lexicon
from purview.text.files import read_toml

_CLASSES, _COMMON_WORDS = 200, 2000
_FEWEST_USES_WITH_ALTERNATIVES = 5
# How often an alternative is drawn, relative to 1 for one that differs in grammar.
_LINK_WEIGHTS = dict.fromkeys(FORMS, 1.0) | {Link.APOSTROPHE: 2.0, Link.SOUND: 0.5}
_OTHER_LINK_WEIGHT, _NO_WORD_WEIGHT, _LISTED_FORM_WEIGHT = 0.1, 0.1, 2.0


def _distinct_words(corpus: Corpus) -> tuple[list[tuple[str, bool]], Grams]:
    """Returns each folded word with whether it has a capital inside a sentence, and the corpus as their numbers."""
    numbers: dict[tuple[str, bool], int] = {}
    first = np.array([numbers.setdefault((word.lower(), False), len(numbers)) for word in corpus.types])
    later = np.array([numbers.setdefault((word.lower(), word != word.lower()), len(numbers)) for word in corpus.types])
    begins_sentence = np.roll(corpus.stream, 1) == 0
    return list(numbers), np.where(begins_sentence, first[corpus.stream], later[corpus.stream]).astype(np.int32)


def _commonest_classes(tags: TagModel, words: list[tuple[str, bool]], counts: list[int]) -> list[str]:
    totals = Counter[str]()
    for (word, capital), count in zip(words, counts, strict=True):
        if count > 1:
            totals[class_names(tags, word, capital)[0]] += count
    return list(dict.fromkeys([*FIRST_CLASSES, *SYMBOLS, *(name for name, _ in totals.most_common(_CLASSES))]))


def _confused_words(pack: Path, counts: dict[str, int]) -> Iterator[tuple[str, str, float]]:
    """Yields pairs of words that are confused, each with its weight. The empty string stands for a missing word."""
    confusions, facts = Confusions(pack), read_toml(paths.RULES / "words.toml")
    for word in (word for word, count in counts.items() if count >= _FEWEST_USES_WITH_ALTERNATIVES):
        yield from ((word, c.meant, _LINK_WEIGHTS.get(c.link, _OTHER_LINK_WEIGHT)) for c in confusions.of(word))
    for group in (group.split() for groups in facts["forms"].values() for group in groups):
        inflections = {c.meant for c in confusions.of(group[0]) if c.link in FORMS}
        yield from ((group[0], other, _LISTED_FORM_WEIGHT) for other in group[1:] if other not in inflections)
    yield from (("", word, _NO_WORD_WEIGHT) for listed in facts["function-words"].values() for word in listed)


def _alternatives(pack: Path, units: Units, counts: dict[str, int]) -> tuple[Grams, Values]:
    """Returns pairs of rows of the output table, sorted and in both orders, and how often to compare each pair."""
    weights: dict[tuple[int, int], float] = defaultdict(float)
    for *pair, weight in _confused_words(pack, counts):
        rows = [units.of(word, False) if word else units.no_word for word in pair]
        one, other = (unit.rank if unit.rank < OUTPUT_WORDS else OUTPUT_WORDS + unit.word_class for unit in rows)
        weight *= np.sqrt(np.prod([float(counts.get(word, 0) if word else max(counts.values())) for word in pair]))
        if one != other and weight:
            weights[one, other] += weight
            weights[other, one] += weight
    pairs = sorted(weights)
    return np.array(pairs), np.array([weights[pair] for pair in pairs])


def write_cloze_model(corpus: Corpus, pack: Path) -> None:
    from builder import clozetraining  # PyTorch is slow to import.

    tags = TagModel(pack, Lexicon(pack, paths.RULES))
    words, stream = _distinct_words(corpus)
    counts = np.bincount(stream, minlength=len(words)).tolist()
    classes = _commonest_classes(tags, words, counts)
    units = Units(classes, WordModel(pack), tags)
    table = np.array([units.of(*word) if count else units.unseen for word, count in zip(words, counts, strict=True)])
    plain_counts = {word: count for (word, capital), count in zip(words, counts, strict=True) if not capital}
    text = clozetraining.TrainingText(stream, table, len(classes), units.unseen, units.no_word)
    weights, costs = clozetraining.train(text, *_alternatives(pack, units, plain_counts))

    arrays = {name: array("b", _quantised(values)) for name, values in weights.items()}
    arrays["costs"] = array("B", np.round(costs / COST_STEP).astype(np.uint8).tobytes())
    write_arrays(pack / "cloze.bin", arrays)
    _write_names(classes, plain_counts, pack)


def _write_names(classes: list[str], counts: dict[str, int], pack: Path) -> None:
    common = [word for word, _ in Counter(counts).most_common() if word not in SYMBOLS][:_COMMON_WORDS]
    (pack / "cloze.json").write_text(json.dumps({"classes": classes, "common words": common}) + "\n")


def _quantised(values: Values) -> bytes:
    return np.clip(np.round(values * SCALE), -127, 127).astype(np.int8).tobytes()
