import random

import pytest

from purview.lexicon.graph import END, ROOT, LetterGraph, trie_transitions


def words_of(graph, state=ROOT, prefix=""):
    for letter, target in graph.edges[state].items():
        yield from [prefix] if letter == END else words_of(graph, target, prefix + letter)


@pytest.mark.parametrize("seed", range(20))
def test_the_graph_agrees_with_a_plain_set(seed, tmp_path):
    generator = random.Random(seed)

    def strings(count):
        return ["".join(generator.choices("abé'", k=generator.randint(1, 6))) for _ in range(count)]

    categories = {word: generator.randrange(500) for word in strings(200)}
    LetterGraph.write(tmp_path / "graph", categories, categories)
    graph = LetterGraph.load(tmp_path / "graph")
    assert list(words_of(graph)) == sorted(categories)
    for probe in strings(500):
        assert graph.category(probe) == categories.get(probe)
        ahead = [word for word in categories if word.startswith(probe)]
        assert graph.identify(probe) == (categories[ahead[0]] if len(ahead) == 1 else None)

    # A minimal automaton has one state for each distinct set of endings.
    prefixes = {word[:end] for word in categories for end in range(len(word) + 1)}
    endings = {frozenset(word[len(p) :] for word in categories if word.startswith(p)) for p in prefixes}
    assert graph.transitions == sum(len({ending[0] for ending in state if ending}) for state in endings)


def test_the_real_graph_saves_over_half_the_tries_transitions(pack):
    words = list(words_of(pack.lexicon.graph))
    assert pack.lexicon.graph.transitions < trie_transitions(words) / 2
    assert sorted(word[::-1] for word in words_of(pack.lexicon.reversed_graph)) == words
    assert [word for word in words[::7] if not pack.lexicon.is_word(word)] == []


def test_a_word_is_identified_before_its_last_letter(pack):
    assert pack.lexicon.identify("although") == pack.lexicon.identify("althoug") == pack.lexicon.category("although")
    assert pack.lexicon.identify("alt") is None
