"""Learns ALEK's negative evidence from the corpus. The critical values are the paper's."""

import json
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from builder.backoff import Grams, Values
from builder.corpus import Corpus
from builder.folded import fold_corpus
from purview import paths
from purview.lexicon.storage import Table
from purview.lexicon.words import Lexicon
from purview.models.tags import TagModel
from purview.models.usage import INDEFINITE, NOT_COUNTED, RARE_FORM, SEEN, SHUNS, TEMPLATE
from purview.text.files import read_toml

_GENERAL_MI, _SPECIFIC_MI = -3.6, -5.0
_CHI_SQUARE, _EFFECT_SIZE = 12.82, 0.30
_SMALL_EFFECT = 0.2
_SEEN_ENOUGH = 2
_TEMPLATE_SHARE = 0.15
_FUNCTION_WORD_COUNT = 8000
_CONTENT_WORDS = 4000
_OPEN_CLASSES = ("NN", "VB", "JJ", "RB", "XX", "CD", "<")


def _information(observed: Values, expected: Values) -> Values:
    """Mutual information in bits. Half a sighting stands in for none, so a small sample proves nothing."""
    return np.asarray(np.log2((observed + 0.5) / np.maximum(expected, 1e-9)))


class Profiler:
    def __init__(self, cues: list[str], stream: Grams) -> None:
        """`stream` is the corpus as numbers of cues."""
        self._cues, size = cues, len(cues)
        counts = np.bincount((stream[:-2] * size + stream[1:-1]) * size + stream[2:], minlength=size**3)
        triples = counts.reshape((size,) * 3).astype(float)
        self._pairs = triples.sum(2)
        singles = self._pairs.sum(1) + 1
        self._rare_pairs = _information(self._pairs, np.outer(singles, singles) / singles.sum()) < _GENERAL_MI
        expected = self._pairs[:, :, None] * self._pairs[None, :, :] / singles[None, :, None]
        self._rare_triples = _information(triples, expected) < _GENERAL_MI

    def general(self) -> Iterator[str]:
        for table in (self._rare_pairs, self._rare_triples):
            yield from (" ".join(self._cues[cue] for cue in sequence) for sequence in np.argwhere(table))

    def profile(self, own: int, before: Grams, after: Grams, counted: bool) -> Iterator[str]:
        """The entries for a word with the cue `own`, from the cues around each of its uses."""
        cues, size = self._cues, len(self._cues)
        both = np.bincount(before * size + after, minlength=size**2).reshape(size, size).astype(float)
        left, right = both.sum(1), both.sum(0)
        shuns_left, shuns_right = _shunned(left, self._pairs[:, own]), _shunned(right, self._pairs[own])
        if not counted:
            # With the lack of a plural to back it, a small effect is enough.
            article = cues.index(INDEFINITE)
            shuns_left[article] = _shunned(left, self._pairs[:, own], _SMALL_EFFECT)[article]
            yield NOT_COUNTED
        yield from (f"{SHUNS}{cues[cue]}<" for cue in np.flatnonzero(shuns_left))
        yield from (f"{SHUNS}>{cues[cue]}" for cue in np.flatnonzero(shuns_right))
        usual = shuns_left[:, None] & (both >= _TEMPLATE_SHARE * left[:, None])
        usual |= shuns_right[None, :] & (both >= _TEMPLATE_SHARE * right[None, :])
        yield from (f"{TEMPLATE}{cues[a]}<>{cues[b]}" for a, b in np.argwhere(usual & (both >= _SEEN_ENOUGH)))
        yield from (f"{SEEN}{cues[c]}<" for c in np.flatnonzero(self._rare_pairs[:, own] & (left >= _SEEN_ENOUGH)))
        yield from (f"{SEEN}>{cues[c]}" for c in np.flatnonzero(self._rare_pairs[own] & (right >= _SEEN_ENOUGH)))
        seen = self._rare_triples[:, own] & (both >= _SEEN_ENOUGH)
        yield from (f"{SEEN}{cues[a]}<>{cues[b]}" for a, b in np.argwhere(seen))


def _shunned(counts: Values, general: Values, least_effect: float = _EFFECT_SIZE) -> np.ndarray:
    """Which cues are far rarer beside this word than beside others with its tag."""
    total = counts.sum()
    ours, theirs = counts / total, (general + 0.5) / (general.sum() + len(general))
    unseen = (_information(counts, theirs * total) < _SPECIFIC_MI) & (counts < _SEEN_ENOUGH)
    chi_square = (ours - theirs) ** 2 / (theirs * (1 - theirs) / total)
    effect = 2 * np.arcsin(np.sqrt(theirs)) - 2 * np.arcsin(np.sqrt(ours))
    return np.asarray(unseen | ((chi_square > _CHI_SQUARE) & (effect > least_effect)))


def _function_words(words: list[str], counts: Grams, tags: list[str]) -> dict[str, str]:
    listed = read_toml(paths.RULES / "words.toml")["cues"]
    closed = (
        word
        for word, count, tag in zip(words, counts.tolist(), tags, strict=True)
        if count >= _FUNCTION_WORD_COUNT and not tag.startswith(_OPEN_CLASSES)
    )
    return {word: word for word in sorted([*closed, *listed["also"]])} | dict(listed["same"])


def write_usage_model(corpus: Corpus, pack: Path) -> None:
    lexicon = Lexicon(pack, paths.RULES)
    tag_model = TagModel(pack, lexicon)
    words, stream, counts = fold_corpus(corpus)
    tags = [tag_model.ranked(word)[0][0] for word in words]
    function_words = _function_words(words, counts, tags)
    cues = sorted({*function_words.values(), *tags})
    cue_of = np.array([cues.index(function_words.get(word, tag)) for word, tag in zip(words, tags, strict=True)])
    cue_stream = cue_of[stream]
    profiler = Profiler(cues, cue_stream)

    count_of = dict(zip(words, counts.tolist(), strict=True))
    plural_share = counts[np.equal(tags, "NNS")].sum() / counts[np.isin(tags, ["NN", "NNS"])].sum()
    order = np.argsort(stream[1:-1], kind="stable") + 1
    starts = np.searchsorted(stream[order], np.arange(len(words) + 1))
    content = (n for n in np.argsort(-counts, kind="stable") if words[n].isalpha() and words[n] not in function_words)
    rows = dict.fromkeys(profiler.general(), "1")
    for _, number in zip(range(_CONTENT_WORDS), content, strict=False):
        word, places = words[number], order[starts[number] : starts[number + 1]]
        # The paper's last measure: the tag given the major category, for this word and in general.
        plurals = lexicon.morphology.forms(word, "NNS")
        seen = np.array(float(sum(count_of.get(plural, 0) for plural in plurals)))
        counted = tags[number] != "NN" or _information(seen, plural_share * (seen + len(places))) >= _SPECIFIC_MI
        rows |= {plural: RARE_FORM for plural in plurals if not counted and count_of.get(plural, 0) < _SEEN_ENOUGH}
        around = cue_stream[places - 1], cue_stream[places + 1]
        rows[word] = " ".join(profiler.profile(cue_of[number], *around, bool(counted)))
    Table.write(pack / "usage.marisa", (row for row in rows.items() if row[1]))
    (pack / "cues.json").write_text(json.dumps(function_words) + "\n")
