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

    def __init__(self, arrays: Mapping[str, Sequence[int]], letters: str) -> None:
        self._first_edge, self._targets, self._final = arrays["first_edge"], arrays["targets"], arrays["final"]
        self._letters = letters

    def __missing__(self, state: int) -> dict[str, int]:
        if len(self) > _MAX_UNPACKED:
            self.clear()
        first, end = self._first_edge[state], self._first_edge[state + 1]
        edges = self[state] = {END: state} if self._final[state] else {}
        for edge in range(first, end):
            edges[self._letters[edge]] = self._targets[edge]
        return edges


class LetterGraph:
    """A set of words that can be walked letter by letter, and that may give each word a category."""

    def __init__(self, arrays: Mapping[str, Sequence[int]]) -> None:
        self._arrays = arrays
        # A state's edges are neighbours, so one search of a string finds the edge for a letter.
        self._letters = bytes(arrays["letters"]).decode("utf-16-le")
        self.edges = Edges(arrays, self._letters)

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

    def _walk(self, letters: str) -> tuple[int | None, list[int]]:
        """Returns the state that `letters` lead to, or None if no word begins with them; and the edges on the way."""
        first_edge, targets, find = self._arrays["first_edge"], self._arrays["targets"], self._letters.find
        state, path = ROOT, list[int]()
        for letter in letters:
            if (edge := find(letter, first_edge[state], first_edge[state + 1])) < 0:
                return None, path
            path.append(edge)
            state = targets[edge]
        return state, path

    def follow(self, letters: str) -> int | None:
        """Returns the state that `letters` lead to, or None if no word begins with them."""
        return self._walk(letters)[0]

    def letters_followed(self, letters: str) -> int:
        """Returns how many of the first letters some word begins with."""
        return len(self._walk(letters)[1])

    def __contains__(self, word: str) -> bool:
        state, _ = self._walk(word)
        return state is not None and bool(self._arrays["final"][state])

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
        state, path = self._walk(word)
        return self._category_at(path) if state is not None and self._arrays["final"][state] else None

    def identify(self, beginning: str) -> int | None:
        """Returns the category of the only word with this beginning; None if there are several, or none."""
        state, path = self._walk(beginning)
        return self._category_at(path) if state is not None and self._arrays["words_ahead"][state] == 1 else None

    def _category_at(self, path: list[int]) -> int:
        """Returns the category of the first word along these edges. Its rank is the number of words that they pass."""
        words_passed = self._arrays["words_passed"]
        return self._arrays["categories"][sum([words_passed[edge] for edge in path])]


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
