"""Learns ALEK's negative evidence from the corpus. The critical values are the paper's, unless marked "Ours"."""

import json
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from builder.backoff import Grams, Values
from builder.bulktagger import tag_stream
from builder.corpus import Corpus
from builder.folded import fold_corpus
from purview import paths
from purview.languages.english.models import TagModel
from purview.languages.english.models.tagger import Tagger
from purview.languages.english.models.usage import (
    CRITICAL_RARITY,
    INDEFINITE,
    NOT_COUNTED,
    RARE_FORM,
    RARITY_STEPS,
    RARITY_ZERO,
    SEEN,
    SHUNS,
    TEMPLATE,
    UNREMARKABLE,
)
from purview.lexicon.storage import Table
from purview.lexicon.words import Lexicon
from purview.text.files import read_toml

_SPECIFIC_MI = -5.0
# Bigrams that are too common to be anomalies are stored down to this rarity, as evidence for the judge.
_LEAST_PAIR_RARITY = 2.0
_CHI_SQUARE, _EFFECT_SIZE = 12.82, 0.30
_SMALL_EFFECT = 0.2
# Ours: a shunned cue has less than this share of its usual rate. The paper's effect size is met by a cue that is only
# half as common as usual, and such cues are no likelier to be errors than any other.
_SHUNNED_SHARE = 1 / 16
_SEEN_ENOUGH = 2
# Ours: the share of a word's uses that makes a rare sequence normal. With many uses, tagging errors alone give two.
_SEEN_SHARE = 1 / 500
_TEMPLATE_SHARE = 0.15
_FUNCTION_WORD_COUNT = 8000
_CONTENT_WORDS = 4000
_OPEN_CLASSES = ("NN", "VB", "JJ", "RB", "XX", "CD", "<")


def _mutual_information(observed: Values, expected: Values) -> Values:
    """Returns mutual information in bits. Half a count is added, so that a small sample proves nothing."""
    return np.asarray(np.log2((observed + 0.5) / np.maximum(expected, 1e-9)))


class Profiler:
    """Finds the sequences of cues that are rare in general, and those that are rare or usual beside one word."""

    def __init__(self, cues: list[str], stream: Grams) -> None:
        """`stream` is the corpus as numbers of cues."""
        self._cues, size = cues, len(cues)
        counts = np.bincount((stream[:-2] * size + stream[1:-1]) * size + stream[2:], minlength=size**3)
        triples = counts.reshape((size,) * 3).astype(float)
        self._pairs = triples.sum(2)
        singles = self._pairs.sum(1) + 1
        self._pair_rarity = -_mutual_information(self._pairs, np.outer(singles, singles) / singles.sum())
        expected = self._pairs[:, :, None] * self._pairs[None, :, :] / singles[None, :, None]
        self._triple_rarity = -_mutual_information(triples, expected)

    def general(self) -> Iterator[tuple[str, str]]:
        """Yields the rare sequences of cues, each with its rarity."""
        for rarity, least in ((self._pair_rarity, _LEAST_PAIR_RARITY), (self._triple_rarity, CRITICAL_RARITY)):
            for sequence in np.argwhere(rarity >= least):
                steps = int(RARITY_STEPS * rarity[tuple(sequence)])
                yield " ".join(self._cues[cue] for cue in sequence), chr(RARITY_ZERO + steps)

    def profile(self, own: int, before: Grams, after: Grams, counted: bool, enough: float) -> Iterator[str]:
        """Yields the entries for a word's uses with the cue `own`. A sequence seen `enough` times is no error."""
        cues, size = self._cues, len(self._cues)
        both = np.bincount(before * size + after, minlength=size**2).reshape(size, size).astype(float)
        left, right = both.sum(1), both.sum(0)
        shuns_left, shuns_right = _shunned(left, self._pairs[:, own]), _shunned(right, self._pairs[own])
        if not counted:
            # With the lack of a plural to back it, a small effect is enough.
            article = cues.index(INDEFINITE)
            shuns_left[article] = _shunned(left, self._pairs[:, own], _SMALL_EFFECT, most_share=1.0)[article]
            yield NOT_COUNTED
        yield from (f"{SHUNS}{cues[cue]}<{cues[own]}" for cue in np.flatnonzero(shuns_left))
        yield from (f"{SHUNS}{cues[own]}>{cues[cue]}" for cue in np.flatnonzero(shuns_right))
        usual = shuns_left[:, None] & (both >= _TEMPLATE_SHARE * left[:, None])
        usual |= shuns_right[None, :] & (both >= _TEMPLATE_SHARE * right[None, :])
        yield from (f"{TEMPLATE}{cues[a]}<>{cues[b]}" for a, b in np.argwhere(usual & (both >= _SEEN_ENOUGH)))
        seen_left = (self._pair_rarity[:, own] >= CRITICAL_RARITY) & (left >= enough)
        seen_right = (self._pair_rarity[own] >= CRITICAL_RARITY) & (right >= enough)
        seen_both = (self._triple_rarity[:, own] >= CRITICAL_RARITY) & (both >= enough)
        yield from (f"{SEEN}{cues[cue]}<" for cue in np.flatnonzero(seen_left))
        yield from (f"{SEEN}>{cues[cue]}" for cue in np.flatnonzero(seen_right))
        yield from (f"{SEEN}{cues[a]}<>{cues[b]}" for a, b in np.argwhere(seen_both))


def _shunned(
    counts: Values, general: Values, least_effect: float = _EFFECT_SIZE, most_share: float = _SHUNNED_SHARE
) -> np.ndarray:
    """Returns, for each cue, whether it is far rarer beside this word than beside others with its tag."""
    total = counts.sum()
    ours, theirs = counts / total, (general + 0.5) / (general.sum() + len(general))
    unseen = (_mutual_information(counts, theirs * total) < _SPECIFIC_MI) & (counts < _SEEN_ENOUGH)
    chi_square = (ours - theirs) ** 2 / (theirs * (1 - theirs) / total)
    effect = 2 * np.arcsin(np.sqrt(theirs)) - 2 * np.arcsin(np.sqrt(ours))
    return np.asarray(unseen | ((chi_square > _CHI_SQUARE) & (effect > least_effect) & (ours < most_share * theirs)))


def _function_words(words: list[str], counts: Grams, tags: list[str]) -> dict[str, str]:
    """Returns the words that are cues in themselves, each with the cue that it counts as."""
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
    tags = [tag_model.likeliest(word) for word in words]
    function_words = _function_words(words, counts, tags)
    # The tags come first, so that a tag's number is also that of its cue.
    cues = [*tag_model.names, *sorted(set(function_words.values()))]
    cue_of = np.array([cues.index(function_words[word]) if word in function_words else -1 for word in words])
    cue_stream = np.where(cue_of[stream] < 0, tag_stream(Tagger(pack, tag_model), words, stream), cue_of[stream])
    profiler = Profiler(cues, cue_stream)

    count_of = dict(zip(words, counts.tolist(), strict=True))
    plural_share = counts[np.equal(tags, "NNS")].sum() / counts[np.isin(tags, ["NN", "NNS"])].sum()
    order = np.argsort(stream[1:-1], kind="stable") + 1
    starts = np.searchsorted(stream[order], np.arange(len(words) + 1))
    content = (n for n in np.argsort(-counts, kind="stable") if words[n].isalpha() and words[n] not in function_words)
    rows = dict(profiler.general())
    for _, number in zip(range(_CONTENT_WORDS), content, strict=False):
        word, places = words[number], order[starts[number] : starts[number + 1]]
        # The paper's last measure: the tag given the major category, for this word and in general.
        plurals = lexicon.morphology.forms(word, "NNS")
        seen = np.array(float(sum(count_of.get(plural, 0) for plural in plurals)))
        counted = tags[number] != "NN" or _mutual_information(seen, plural_share * (seen + len(places))) >= _SPECIFIC_MI
        rows |= {plural: RARE_FORM for plural in plurals if not counted and count_of.get(plural, 0) < _SEEN_ENOUGH}
        enough, entries = max(_SEEN_ENOUGH, _SEEN_SHARE * len(places)), set[str]()
        for own in np.unique(cue_stream[places]).tolist():
            uses = places[cue_stream[places] == own]
            is_counted = bool(counted) or cues[own] != "NN"
            entries.update(profiler.profile(own, cue_stream[uses - 1], cue_stream[uses + 1], is_counted, enough))
        rows[word] = " ".join(sorted(entries)) or UNREMARKABLE
    Table.write(pack / "usage.marisa", rows.items())
    (pack / "cues.json").write_text(json.dumps(function_words) + "\n")
