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
from purview.languages.english.models.cloze import FIRST_CLASSES, VECTOR_STEP, WEIGHT_STEP, WORDS, Units, class_names
from purview.languages.english.models.confusions import FORMS, Link
from purview.languages.english.models.ngrams import SYMBOLS
from purview.lexicon.ngrams import COST_STEP
from purview.lexicon.storage import write_arrays
from purview.lexicon.words import Lexicon
from purview.text.files import read_toml
from purview.text.tokens import COMMA, HYPHEN

_CLASSES, _COMMON_WORDS = 200, 2000
_FEWEST_USES_WITH_ALTERNATIVES = 5
# How often an alternative is drawn, relative to 1 for one that differs in grammar.
_LINK_WEIGHTS = dict.fromkeys(FORMS, 1.0) | {Link.APOSTROPHE: 2.0, Link.SOUND: 0.5}
_OTHER_LINK_WEIGHT, _LISTED_FORM_WEIGHT = 0.1, 2.0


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
    """Yields pairs of words that are confused, each with its weight."""
    confusions, facts = Confusions(pack), read_toml(paths.RULES / "words.toml")
    for word in (word for word, count in counts.items() if count >= _FEWEST_USES_WITH_ALTERNATIVES):
        yield from ((word, c.meant, _LINK_WEIGHTS.get(c.link, _OTHER_LINK_WEIGHT)) for c in confusions.of(word))
    for group in (group.split() for groups in facts["forms"].values() for group in groups):
        inflections = {c.meant for c in confusions.of(group[0]) if c.link in FORMS}
        yield from ((group[0], other, _LISTED_FORM_WEIGHT) for other in group[1:] if other not in inflections)


def _alternatives(pack: Path, units: Units, counts: dict[str, int]) -> tuple[Grams, Values]:
    """Returns pairs of units, sorted and in both orders, and how often to compare each pair."""
    weights: dict[tuple[int, int], float] = defaultdict(float)
    for *pair, weight in _confused_words(pack, counts):
        one, other = (units.of(word, False) for word in pair)
        weight *= np.sqrt(np.prod([float(counts.get(word, 0)) for word in pair]))
        if one != other and weight:
            weights[one, other] += weight
            weights[other, one] += weight
    pairs = sorted(weights)
    return np.array(pairs), np.array([weights[pair] for pair in pairs])


def _gap_fillers(units: Units) -> Grams:
    function_words = read_toml(paths.RULES / "words.toml")["function-words"]
    fillers = ["", COMMA, HYPHEN, *function_words["missing"], *function_words["extra"]]
    return np.unique([units.of(filler, False) for filler in fillers])


def write_cloze_model(corpus: Corpus, pack: Path) -> None:
    """Trains the model on a `corpus` that has its commas and hyphens."""
    from builder import clozetraining  # PyTorch is slow to import.

    tags = TagModel(pack, Lexicon(pack, paths.RULES))
    words, stream = _distinct_words(corpus)
    counts = np.bincount(stream, minlength=len(words)).tolist()
    classes = _commonest_classes(tags, words, counts)
    units = Units(classes, WordModel(pack), tags)
    unit_of_word = np.zeros(len(words), np.int64)
    class_of_unit = np.concatenate([np.zeros(WORDS, np.int64), np.arange(len(classes))])
    for number in np.flatnonzero(counts):
        unit_of_word[number] = units.of(*words[number])
        class_of_unit[unit_of_word[number]] = units.word_class(*words[number])
    plain_counts = {word: count for (word, capital), count in zip(words, counts, strict=True) if not capital}
    pairs = _alternatives(pack, units, plain_counts)
    text = clozetraining.TrainingText(unit_of_word[stream], class_of_unit, _gap_fillers(units), *pairs)
    weights, costs = clozetraining.train(text)
    arrays = {name: _quantised(name, values) for name, values in weights.items()}
    arrays["costs"] = array("B", np.round(costs / COST_STEP).astype(np.uint8).tobytes())
    write_arrays(pack / "cloze.bin", arrays)
    _write_names(classes, plain_counts, pack)


def _write_names(classes: list[str], counts: dict[str, int], pack: Path) -> None:
    common = [word for word, _ in Counter(counts).most_common() if word not in classes][:_COMMON_WORDS]
    (pack / "cloze.json").write_text(json.dumps({"classes": classes, "common words": common}) + "\n")


def _quantised(name: str, values: Values) -> "array[int]":
    """Returns a table of vectors in eight bits, and any other in sixteen."""
    if name.endswith("vectors"):
        return array("b", np.round(values / VECTOR_STEP).clip(-127, 127).astype(np.int8).tobytes())
    return array("h", np.round(values / WEIGHT_STEP).astype(np.int16).tobytes())
