"""Builds the model of fixed phrases: counts frames, keeps the most useful, and writes them."""

from array import array
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from enum import Enum, auto
from pathlib import Path
from typing import NamedTuple

import marisa_trie
import numpy as np
from numpy.typing import NDArray
from tqdm import tqdm

from builder.cache import Cache
from builder.corpus import Corpus
from builder.phrasecounts import Counted, FrameCounter, Numbers
from builder.phrasetext import CODES, OTHER, CodedText, Coder, file_starts, wordnet_examples, wordnet_phrases
from builder.sphinx import read_sphinx
from builder.wordmodel import BITS, SPHINX_MODELS
from purview.languages.english.models.fixed_phrases import (
    FURTHER,
    OPEN_SHAPES,
    PREPOSITION_SHAPES,
    STEM,
    Frame,
    bloom_bits,
    frame_key,
)
from purview.languages.english.pack import Pack, write_manifest
from purview.lexicon.storage import write_arrays

Shape = tuple[int, int]


class PhraseKind(Enum):
    """How the word in a phrase's slot relates to its frame."""

    # These dominate it.
    CONTENT_WORD = auto()
    SMALL_WORD = auto()
    # This dominates the prepositions in it.
    PREPOSITION = auto()
    # This is a content word that is bound to it, so it is likely to be meant by any word there that is like it.
    COLLOCATE = auto()


# How many phrases of each kind are kept.
_BUDGETS = {
    PhraseKind.CONTENT_WORD: 27_000,
    PhraseKind.SMALL_WORD: 4_000,
    PhraseKind.PREPOSITION: 20_000,
    PhraseKind.COLLOCATE: 46_000,
}
# The candidates are this many times the budget, since most say only what a shorter one does.
_OVERSAMPLING = 4
# How much stronger than a shorter one a frame must be, to be kept as well.
_LEAST_GAIN, _LEAST_COLLOCATE_GAIN = 1.0, 3.0
_LISTED_BONUS, _LENGTH_BONUS = 1.5, 0.5
_MOST_WORDS_IN_A_FRAME = 16
# A word inflects in a phrase unless one form has this share.
_ONE_FORM = 0.9
# Another word is attested in a frame from this share of the count of the frame's own.
_ATTESTED_SHARE = 0.04
# Only a word that is this similar to a collocate could be taken for it.
_MIN_SIMILARITY = 0.5
_BLOOM_BYTES_PER_WORD = 1


class Phrase(NamedTuple):
    """A frame with one word in its slot, as a candidate for the model."""

    usefulness: float
    kind: PhraseKind
    # These three are lemmas, in the word model's codes.
    left: str
    lemma: str
    right: str
    frame: Frame
    # Where its counts are.
    counted: Counted
    row: int

    @property
    def name(self) -> tuple[str, str]:
        return self.frame.key, self.lemma


class Counts(NamedTuple):
    """The counts of all frames, by shape: those open to any word, and those counted only for prepositions."""

    open: dict[Shape, Counted]
    of_prepositions: dict[Shape, Counted]
    # Of each lemma.
    words: Numbers


def _mask(coder: Coder, words: Iterable[str]) -> NDArray[np.bool_]:
    """Returns, for each code, whether it is that of one of these words."""
    mask = np.zeros(CODES, bool)
    mask[[code for code in map(coder.code, words) if code > OTHER]] = True
    return mask


def count_frames(pack: Pack, coder: Coder, text: CodedText) -> Counts:
    counter = FrameCounter(text, coder.lemmas)
    prepositions = _mask(coder, pack.facts["fixed-phrases"]["prepositions"])
    return Counts(
        {shape: counter.count(*shape) for shape in tqdm(OPEN_SHAPES, "frames")},
        {shape: counter.count(*shape, prepositions) for shape in PREPOSITION_SHAPES},
        counter.word_counts,
    )


class Selection:
    """Chooses among counted phrases."""

    def __init__(self, pack: Pack, coder: Coder, counts: Counts) -> None:
        self._pack, self._words, self._counts = pack, coder.words, counts
        self._model_codes = {code: pack.words.code(word) for code, word in coder.words.items()}
        facts = pack.facts["fixed-phrases"]
        # No phrase says which of these it takes.
        self._is_interchangeable = _mask(coder, (word for words in facts["interchangeable"] for word in words))
        small = filter(pack.usage.is_function_word, coder.words.values())
        self._is_small = _mask(coder, [*small, *facts["prepositions"]])

    def choose(self) -> list[Phrase]:
        """Returns the phrases to keep, the most useful first."""
        chosen: dict[tuple[str, str], Phrase] = {}
        for kind, budget in _BUDGETS.items():
            known, needed = dict(chosen), []
            for phrase in sorted(self._best(kind, _OVERSAMPLING * budget), key=lambda phrase: phrase.frame.length):
                if not _is_redundant(phrase, known):
                    known[phrase.name] = phrase
                    needed.append(phrase)
            chosen |= {phrase.name: phrase for phrase in sorted(needed, key=_rank)[:budget]}
        return sorted(chosen.values(), key=_rank)

    def _best(self, kind: PhraseKind, most: int) -> Iterator[Phrase]:
        """Yields about the `most` most useful phrases of this kind."""
        tables = self._counts.of_prepositions if kind is PhraseKind.PREPOSITION else self._counts.open
        scores = {shape: self._usefulness(kind, shape, counted) for shape, counted in tables.items()}
        least = np.sort(np.concatenate([[-np.inf], *scores.values()]))[-most:][0]
        for shape, counted in tables.items():
            for row in np.flatnonzero(scores[shape] > least).tolist():
                yield self._phrase(kind, shape[0], counted, row, float(scores[shape][row]))

    def _usefulness(self, kind: PhraseKind, shape: Shape, counted: Counted) -> NDArray[np.float64]:
        """Returns each phrase's usefulness, which is minus infinity if it is not of this kind.

        A phrase is of use if it is widely written, and more so if it is longer than a trigram. A content word goes
        wrong where it is seldom met outside its phrase, as "bated" is, and there the other proposers miss it too.
        """
        boundness = np.log(counted.times / self._counts.words[counted.phrases[:, shape[0]]])
        share = np.log(counted.times / (counted.totals + 1))
        scores = np.log(counted.sources) + _LISTED_BONUS * counted.listed
        is_small, dominates = self._is_small[counted.forms], 2 * counted.times > counted.totals
        if kind is PhraseKind.CONTENT_WORD:
            scores += 2 * share + boundness / 4 + _LENGTH_BONUS * sum(shape)
            is_of_kind = dominates & ~is_small
        elif kind is PhraseKind.SMALL_WORD:
            scores += 6 * share + _LENGTH_BONUS * sum(shape)
            is_of_kind = dominates & is_small
        elif kind is PhraseKind.PREPOSITION:
            scores += 4 * share + np.log(counted.times) / 2
            is_of_kind = dominates
        else:
            scores += boundness / 2 + share / 4
            is_of_kind = ~is_small
        return np.where(is_of_kind & ~self._is_interchangeable[counted.forms], scores, -np.inf)

    def _phrase(self, kind: PhraseKind, slot: int, counted: Counted, row: int, usefulness: float) -> Phrase:
        lemmas = "".join([self._model_codes[code] for code in counted.phrases[row].tolist()])
        left, lemma, right = lemmas[:slot], lemmas[slot], lemmas[slot + 1 :]
        key, word = frame_key(left, right, kind is not PhraseKind.PREPOSITION), self._words[counted.forms[row]]
        times, total = int(counted.times[row]), int(counted.totals[row])
        # A few uses do not show that a verb has only one form in the phrase.
        inflects = bool(counted.form_shares[row] * times / (times + 1) < _ONE_FORM)
        frame = Frame.counted(key, word, times, total, bool(counted.listed[row]), inflects)
        return Phrase(usefulness, kind, left, lemma, right, frame=frame, counted=counted, row=row)

    def attested(self, phrase: Phrase) -> Iterator[str]:
        """Yields the lemmas of the other words that are written in its frame, and might be taken for errors."""
        counted, row, similarity = phrase.counted, phrase.row, self._pack.similarity
        fillers = slice(counted.first_fillers[row], counted.last_fillers[row])
        is_common = counted.filler_times[fillers] >= _ATTESTED_SHARE * counted.times[row]
        for code in counted.fillers[fillers][is_common].tolist():
            is_other = code > OTHER and self._model_codes[code] != phrase.lemma
            if is_other and (
                phrase.frame.log_odds > 0
                or similarity.by_either(self._words[code], phrase.frame.word) >= _MIN_SIMILARITY
            ):
                yield self._model_codes[code]


def _rank(phrase: Phrase) -> tuple[float, tuple[str, str]]:
    return -phrase.usefulness, phrase.name


def _is_redundant(phrase: Phrase, known: Mapping[tuple[str, str], Phrase]) -> bool:
    """Whether a frame within this one already says about as much of its word."""
    gain = _LEAST_COLLOCATE_GAIN if phrase.kind is PhraseKind.COLLOCATE else _LEAST_GAIN
    for start in range(len(phrase.left) + 1):
        for end in range(len(phrase.right) + 1):
            key = frame_key(phrase.left[start:], phrase.right[:end], phrase.frame.is_open)
            shorter = known.get((key, phrase.lemma))
            if shorter and phrase.frame.strength < shorter.frame.strength + gain:
                return True
    return False


def write_phrases(pack: Pack, coder: Coder, counts: Counts, folder: Path) -> None:
    selection = Selection(pack, coder, counts)
    by_frame = defaultdict(list)
    for phrase in selection.choose():
        by_frame[phrase.frame.key].append(phrase)
    stored = {
        key + (FURTHER + str(place) if place else ""): phrase
        for key, phrases in by_frame.items()
        for place, phrase in enumerate(phrases[:_MOST_WORDS_IN_A_FRAME])
    }
    trie = marisa_trie.Trie(sorted(stored))
    words = marisa_trie.Trie(sorted({phrase.frame.word for phrase in stored.values()}))
    frames = [stored[key].frame for key in sorted(stored, key=trie.key_id)]
    attested = {(phrase.frame.key, lemma) for phrase in stored.values() for lemma in selection.attested(phrase)}
    lemmas = _lemma_table(pack, coder, set("".join(p.left + p.lemma + p.right for p in stored.values())))
    arrays = {
        "forms": array("I", map(ord, lemmas)),
        "lemmas": array("I", map(ord, lemmas.values())),
        "fillers": array("H", [words[frame.word] for frame in frames]),
        "statistics": array("H", [frame.encode(len(by_frame[frame.key]) > 1) for frame in frames]),
        "attested": _bloom_filter(attested),
    }
    trie.save(str(folder / f"{STEM}.marisa"))
    words.save(str(folder / f"{STEM}-words.marisa"))
    write_arrays(folder / f"{STEM}.bin", arrays)


def _lemma_table(pack: Pack, coder: Coder, used: set[str]) -> dict[str, str]:
    """Returns the lemma of each inflected word whose lemma is `used`, all in the word model's codes."""
    code, lemmas = pack.words.code, coder.lemmas
    pairs = ((code(word), code(coder.words[lemmas[number]])) for number, word in coder.words.items())
    return {form: lemma for form, lemma in pairs if form != lemma and lemma in used}


def _bloom_filter(attested: set[tuple[str, str]]) -> "array[int]":
    bits = array("B", bytes(1 + _BLOOM_BYTES_PER_WORD * len(attested)))
    for key, lemma in attested:
        for byte, bit in bloom_bits(key, lemma, len(bits)):
            bits[byte] |= bit
    return bits


def read_text(sources: Cache, corpus: Corpus, files: list[Path], coder: Coder) -> CodedText:
    wordnet, codes = sources.source("wordnet"), {word: code for code, word in coder.words.items()}
    texts = np.split(coder.of_corpus(corpus), file_starts(corpus, files)[1:])
    texts.append(coder.of_lines(wordnet_examples(wordnet)))
    for name, sphinx in SPHINX_MODELS.items():
        texts.append(coder.of_model(read_sphinx(sources.source(name) / sphinx.path, codes, BITS)))
    return CodedText(texts, coder.of_lines(wordnet_phrases(wordnet)))


def write_fixed_phrases(sources: Cache, corpus: Corpus, files: list[Path], folder: Path) -> None:
    # The models that were just built are opened as the engine opens them, which needs their manifest.
    write_manifest(folder)
    pack = Pack(folder)
    coder = Coder(pack)
    write_phrases(pack, coder, count_frames(pack, coder, read_text(sources, corpus, files, coder)), folder)
