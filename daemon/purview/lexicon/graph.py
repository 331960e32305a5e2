"""The letter graph: the minimal automaton of a word list, in flat arrays.

Words share their endings as well as their beginnings. Each state knows how many words lie beyond it, so a
walk can count the words that sort before its own. That rank is the word's place in the array of
categories, and it is known as soon as a single word lies ahead. Bowden stores the category on the first
unique transition instead, which keeps apart states that this graph can share.
"""

from array import array
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path

from purview.lexicon.storage import map_arrays, write_arrays

ROOT = 0
# The key, among a state's edges, that says a word ends here.
END = ""
_MAX_UNPACKED = 2000


class Edges(dict[int, dict[str, int]]):
    """Each state's letters and their target states, unpacked when a walk first gets there."""

    def __init__(self, arrays: Mapping[str, Sequence[int]]) -> None:
        self._arrays = [arrays[name] for name in ("first_edge", "letters", "targets", "final")]

    def __missing__(self, state: int) -> dict[str, int]:
        if len(self) > _MAX_UNPACKED:
            self.clear()
        first_edge, letters, targets, final = self._arrays
        edges = {END: state} if final[state] else {}
        for edge in range(first_edge[state], first_edge[state + 1]):
            edges[chr(letters[edge])] = targets[edge]
        self[state] = edges
        return edges


class LetterGraph:
    """A set of words that can be walked letter by letter, and that may give each word a category."""

    def __init__(self, arrays: Mapping[str, Sequence[int]]) -> None:
        self._arrays = arrays
        self.edges = Edges(arrays)

    @classmethod
    def load(cls, path: Path) -> "LetterGraph":
        return cls(map_arrays(path))

    @classmethod
    def of(cls, words: Iterable[str]) -> "LetterGraph":
        """Builds a graph in memory, whose words have no categories."""
        return cls(_minimal_automaton(sorted(set(words))))

    @staticmethod
    def write(path: Path, words: Iterable[str], categories: Mapping[str, int] | None = None) -> None:
        ordered = sorted(set(words))
        arrays = _minimal_automaton(ordered)
        if categories is None:
            del arrays["words_ahead"], arrays["words_passed"]
        else:
            arrays["categories"] = array("H", (categories[word] for word in ordered))
        write_arrays(path, arrays)

    @property
    def transitions(self) -> int:
        return len(self._arrays["letters"])

    def follow(self, letters: str) -> int | None:
        """Returns the state that `letters` lead to, or None if no word begins with them."""
        edges, state = self.edges, ROOT
        try:
            for letter in letters:
                state = edges[state][letter]
        except KeyError:
            return None
        return state

    def __contains__(self, word: str) -> bool:
        state = self.follow(word)
        return state is not None and END in self.edges[state]

    def completions(self, beginning: str) -> Iterator[str]:
        """Yields the words that have this beginning."""
        state = self.follow(beginning)
        if state is None:
            return
        for letter in self.edges[state]:
            if letter == END:
                yield beginning
            else:
                yield from self.completions(beginning + letter)

    def category(self, word: str) -> int | None:
        return self._arrays["categories"][self._rank(word)] if word in self else None

    def identify(self, beginning: str) -> int | None:
        """Returns the category of the only word with this beginning; None if there are several, or none."""
        state = self.follow(beginning)
        if state is None or self._arrays["words_ahead"][state] != 1:
            return None
        return self._arrays["categories"][self._rank(beginning)]

    def _rank(self, beginning: str) -> int:
        """Returns how many words sort before those with this beginning."""
        first_edge, letters = self._arrays["first_edge"], self._arrays["letters"]
        targets, words_passed = self._arrays["targets"], self._arrays["words_passed"]
        state = rank = 0
        for code in map(ord, beginning):
            edge = first_edge[state]
            while letters[edge] != code:
                edge += 1
            rank += words_passed[edge]
            state = targets[edge]
        return rank


def trie_transitions(words: Iterable[str]) -> int:
    """Returns how many transitions a plain trie of the words has."""
    return len({word[:end] for word in words for end in range(1, len(word) + 1)})


def _minimal_automaton(words: Sequence[str]) -> dict[str, "array[int]"]:
    """Builds each state after its children, and reuses any earlier state with the same edges."""
    states: dict[tuple[bool, tuple[tuple[str, int], ...]], int] = {}
    words_ahead: list[int] = []

    def build(low: int, high: int, depth: int) -> int:
        final = low < high and len(words[low]) == depth
        edges = []
        start = low + 1 if final else low
        for index in range(start + 1, high + 1):
            if index == high or words[index][depth] != words[start][depth]:
                edges.append((words[start][depth], build(start, index, depth + 1)))
                start = index
        state = states.setdefault((final, tuple(edges)), len(states))
        if state == len(words_ahead):
            words_ahead.append(high - low)
        return state

    root = build(0, len(words), 0)
    codes = {"first_edge": "I", "letters": "H", "targets": "I", "final": "B", "words_passed": "I"}
    arrays = {name: array(code, ()) for name, code in codes.items()} | {"words_ahead": array("I", words_ahead[::-1])}
    # The root was built last, and is stored first.
    for final, edges in reversed(states):
        arrays["first_edge"].append(len(arrays["letters"]))
        arrays["final"].append(final)
        passed = int(final)
        for letter, target in edges:
            arrays["letters"].append(ord(letter))
            arrays["targets"].append(root - target)
            arrays["words_passed"].append(passed)
            passed += words_ahead[target]
    arrays["first_edge"].append(len(arrays["letters"]))
    return arrays
