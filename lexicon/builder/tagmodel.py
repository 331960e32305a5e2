"""Builds the tag trigram tables and each word's possible tags from the tagged sample."""

import json
from array import array
from collections import Counter, defaultdict
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from builder.backoff import kneser_ney
from builder.tagging import TaggedCorpus
from purview.languages.english.models.ngrams import NAME
from purview.languages.english.models.tags import SHARE_STEPS
from purview.lexicon.ngrams import COST_STEP
from purview.lexicon.storage import Table, write_arrays
from purview.text.tokens import UNKNOWN

_BITS = 7
_MOST_TAGS = 62
_RARE_TAG, _ANY_TAG = "XX", "?"
_MIN_WORD_COUNT = 4
_MOST_CHOICES = 4
# The tagger errs, so a trigram seen once is not taken to occur.
_MIN_TRIGRAM_COUNT = 2


def number_tags(tagged: TaggedCorpus) -> tuple[list[str], NDArray[np.int64]]:
    """Returns the tag set, beginning with the sentence boundary, and the number in it of each pair's tag."""
    totals: Counter[str] = Counter()
    for (_, tag), count in zip(tagged.pairs, np.bincount(tagged.stream).tolist(), strict=True):
        totals[tag] += count
    common = [tag for tag, _ in totals.most_common(_MOST_TAGS)]
    _, boundary_tag = tagged.pairs[0]
    names = list(dict.fromkeys([boundary_tag, *common, _RARE_TAG, _ANY_TAG]))
    numbers = {name: number for number, name in enumerate(names)}
    return names, np.array([numbers.get(tag, numbers[_RARE_TAG]) for _, tag in tagged.pairs], np.int64)


def _encode(counts: Counter[int]) -> str:
    shares = ((tag, round(SHARE_STEPS * count / counts.total())) for tag, count in counts.most_common(_MOST_CHOICES))
    return "".join(chr(tag) + chr(share) for tag, share in shares if share)


def _write_word_tags(tagged: TaggedCorpus, names: list[str], tags: NDArray[np.int64], pack: Path) -> None:
    by_word: dict[str, Counter[int]] = defaultdict(Counter)
    for (word, _), tag, count in zip(tagged.pairs, tags.tolist(), np.bincount(tagged.stream).tolist(), strict=True):
        by_word[word][tag] += count
    rare = sum((counts for counts in by_word.values() if counts.total() == 1), Counter[int]())
    proper = Counter({names.index("NNP"): rare.pop(names.index("NNP"), 1)})
    rows = {word: counts for word, counts in by_word.items() if counts.total() >= _MIN_WORD_COUNT}
    rows |= {NAME: proper, UNKNOWN: rare}
    Table.write(pack / "word-tags.marisa", ((word, _encode(counts)) for word, counts in rows.items()))


def write_tag_model(tagged: TaggedCorpus, pack: Path) -> None:
    names, tags = number_tags(tagged)
    _write_word_tags(tagged, names, tags, pack)
    stream, size = tags[tagged.stream], len(names)
    priors = (np.bincount(stream, minlength=size) + 1) / len(stream)
    (pack / "tags.json").write_text(json.dumps(dict(zip(names, priors.round(9).tolist(), strict=True))) + "\n")

    first, second, third = np.indices((size,) * 3).reshape(3, -1)
    probabilities = kneser_ney(stream, 3, _BITS).probability((first << _BITS | second) << _BITS | third, 3)
    probabilities = probabilities.reshape((size,) * 3)
    counts = np.bincount((stream[:-2] * size + stream[1:-1]) * size + stream[2:], minlength=size**3)
    counts = counts.reshape((size,) * 3)
    # Where the history is not known, the true shorter n-grams stand in.
    counts[-1], counts[-1, -1] = counts.sum(0), counts.sum((0, 1))
    probabilities[-1] = (counts[-1] + priors) / (counts[-1].sum(1, keepdims=True) + 1)
    costs = np.clip(np.round(-np.log(np.maximum(probabilities, 1e-12)) / COST_STEP), 0, 255).astype(np.uint8)
    occurs = (counts >= _MIN_TRIGRAM_COUNT).astype(np.uint8)
    write_arrays(
        pack / "tag-trigrams.bin", {"costs": array("B", costs.tobytes()), "occurs": array("B", occurs.tobytes())}
    )
