import random

import pytest

from purview.languages.english.models.trees import UNIT, Forest, as_text


def random_tree(generator, depth):
    value = generator.randint(-900, 900)
    if depth == 0 or generator.random() < 0.2:
        return [value]
    test = generator.choice("abcde"), generator.choice([-2, -1e-35, 0, 1e-35, 0.5, 1, 3])
    return [value, *test, random_tree(generator, depth - 1), random_tree(generator, depth - 1)]


def walk(tree, features):
    return tree[0] if len(tree) == 1 else walk(tree[3 + (features.get(tree[1], 0) > tree[2])], features)


@pytest.mark.parametrize("seed", range(5))
def test_the_score_is_that_of_walking_each_tree_and_the_contributions_add_up_to_it(seed):
    generator = random.Random(seed)
    trees = [random_tree(generator, 5) for _ in range(40)]
    forest = Forest.of_text(as_text(trees))
    for _ in range(100):
        shared, own = (
            {n: generator.choice([-3, -2, 0, 0.5, 1, 4]) for n in generator.sample(ns, 2)} for ns in ("abz", "cde")
        )
        expected = UNIT * sum(walk(tree, shared | own) for tree in trees)
        assert forest.scores(shared, [own, {}]) == [pytest.approx(expected), 0]
        assert sum(forest.contributions(shared | own).values()) == pytest.approx(expected)


def test_no_trees_score_nothing():
    assert Forest.of_text("").scores({"a": 1}, [{"b": 2}]) == [0]
