"""Builds the index of similarity keys, and learns how each phone is spelt, rightly and wrongly."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from math import exp, inf, isclose, log
from pathlib import Path

from builder import lists
from builder.cache import Cache
from builder.channelmodel import examples
from builder.vocabulary import MergedVocabulary
from purview import paths
from purview.lexicon.sounds import ANY, EDGE, LONGEST_GRAPHEME, ODD_LETTER_COST, SoundKeys, spell, squeeze
from purview.lexicon.storage import Table
from purview.text.files import data_lines

# For each phone, the cost of each string of letters that may write it.
Graphemes = dict[str, dict[str, float]]
_ROUNDS = 4
_MIN_COUNT = 3
_SILENT_COST = 8.0
_WORDS_UNDER_KEY = 24
_MIN_ZIPF = 1.8
# How far a context is drawn back to the phone's own statistics.
_PRIOR_COUNT, _PRIOR_SHARE = 20, 0.1


def _alignment(phones: str, letters: str, graphemes: Graphemes) -> Iterator[tuple[int, str]]:
    """Yields the index of each phone with the letters that write it, from the last phone to the first."""
    rows, end = spell([graphemes[phone] for phone in phones], letters), len(letters)
    for index in reversed(range(len(phones))):
        while end >= 0:
            costs = {
                start: rows[index][start] + graphemes[phones[index]].get(letters[start:end], inf)
                for start in range(max(0, end - LONGEST_GRAPHEME), end + 1)
            }
            start = min(costs, key=costs.__getitem__)
            if isclose(costs[start], rows[index + 1][end]):
                yield index, letters[start:end]
                end = start
                break
            end -= 1


def _estimate(counts: dict[str, Counter[str]]) -> Graphemes:
    floor = dict.fromkeys("abcdefghijklmnopqrstuvwxyz", ODD_LETTER_COST) | {"": _SILENT_COST}
    return {
        phone: floor | {piece: round(-log(n / seen.total()), 1) for piece, n in sorted(seen.items()) if n >= _MIN_COUNT}
        for phone, seen in sorted(counts.items())
    }


def _learn_graphemes(spelt: list[tuple[str, str]]) -> Graphemes:
    """Learns how each phone is spelt, by Viterbi training.

    The first guess is that a phone is spelt by the letters at about its place in the word.
    """
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for phones, letters in spelt:
        for index, phone in enumerate(phones):
            start = index * len(letters) // len(phones)
            counts[phone][letters[start]] += 8 if len(phones) == len(letters) else 1
            if len(letters) > len(phones):
                counts[phone].update(letters[start : start + length] for length in range(2, LONGEST_GRAPHEME + 1))
    for _ in range(_ROUNDS):
        graphemes, counts = _estimate(counts), defaultdict(Counter)
        for phones, letters in spelt:
            for index, piece in _alignment(phones, letters, graphemes):
                counts[phones[index]][piece] += 1
    return _estimate(counts)


def _adjustments(spelt: list[tuple[str, str]], graphemes: Graphemes) -> Graphemes:
    """Returns how much more each spelling of a phone costs beside each neighbouring phone.

    For example, a long vowel before it calls for a final e.
    """
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for phones, letters in spelt:
        padded = EDGE + phones + EDGE
        for index, piece in _alignment(phones, letters, graphemes):
            counts[padded[index : index + 2] + ANY][piece] += 1
            counts[ANY + padded[index + 1 : index + 3]][piece] += 1
    adjustments = {}
    for context, seen in counts.items():
        prior = _PRIOR_COUNT + _PRIOR_SHARE * seen.total()
        ratios = {piece: prior + n * exp(graphemes[context[1]][piece]) for piece, n in sorted(seen.items())}
        adjustments[context] = {p: -log(r / (prior + seen.total())) for p, r in (ratios | {ANY: prior}).items()}
    return adjustments


def write_sounds(cache: Cache, vocabulary: MergedVocabulary, pack: Path) -> None:
    table = {line.split()[0]: line.split()[1:] for _, line in data_lines(paths.RULES / "phones.txt")}
    said, spelling_keys = lists.pronunciations(cache.source("cmudict")), SoundKeys(paths.RULES)
    pronunciations: dict[str, list[str]] = {}
    index = defaultdict(list)
    for word in sorted(vocabulary.graph_words(), key=lambda word: -vocabulary.zipf.get(word, 0.0)):
        if vocabulary.zipf.get(word, 0.0) < _MIN_ZIPF or (word.endswith("'s") and vocabulary.zipf[word] < 4):
            continue
        keys = spelling_keys.of_spelling(word)[:1]
        for phones in said.get(word, [])[:2]:
            rows = [table.get(phone) or table[phone[:-1]] for phone in phones]
            pronunciations.setdefault(word, []).append("".join(row[0] for row in rows))
            keys.append(squeeze((rows[0][1] + "".join(row[2] for row in rows[1:])).replace("_", "")))
        if vocabulary.is_common(word):
            for key in dict.fromkeys(keys):
                index[key].append(word)
    Table.write(pack / "pronunciations.marisa", ((word, " ".join(all_)) for word, all_ in pronunciations.items()))
    Table.write(pack / "sound-keys.marisa", ((key, " ".join(words[:_WORDS_UNDER_KEY])) for key, words in index.items()))

    right = [(word, word) for word in pronunciations if vocabulary.is_common(word) and vocabulary.zipf[word] >= 2.8]
    wrong = [(meant, typed) for meant, typed, _ in examples(vocabulary) if typed in vocabulary.zipf]
    spelt = [(pronunciations[meant][0], typed) for meant, typed in right + wrong * 2 if meant in pronunciations]
    graphemes = _learn_graphemes(spelt)
    tables = (graphemes | _adjustments(spelt, graphemes)).items()
    lines = ((phones, " ".join(f"{piece} {cost:.1f}" for piece, cost in costs.items())) for phones, costs in tables)
    Table.write(pack / "graphemes.marisa", lines)
