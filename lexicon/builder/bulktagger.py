"""Tags a whole corpus as `purview.models.tagger` tags a few words, by Viterbi search over many stretches at once."""

import numpy as np

from builder.backoff import Grams
from purview.languages.english.models.tagger import Tagger

_STRETCH = 1000
_MOST_CHOICES = 4
_IMPOSSIBLE = 1e6


def tag_stream(tagger: Tagger, words: list[str], stream: Grams) -> Grams:
    """Returns the number of the tag of each item of `stream`, which holds numbers of `words`."""
    tags = np.zeros((_MOST_CHOICES, len(words)), np.int16)
    costs = np.full(tags.shape, _IMPOSSIBLE, np.float32)
    for number, word in enumerate(words):
        for choice, (tag, cost) in enumerate(tagger.choices(word)[:_MOST_CHOICES]):
            tags[choice, number], costs[choice, number] = tag, cost
    pair_costs, size = np.array(tagger.pair_costs, np.float32), len(tagger.names)

    # Each column is a stretch of the corpus, and each row a step that all the stretches take together.
    rows = np.pad(stream, (0, -len(stream) % _STRETCH)).reshape(-1, _STRETCH).T.copy()
    came_from = np.zeros((_STRETCH, _MOST_CHOICES, rows.shape[1]), np.uint8)
    totals, previous = costs[:, rows[0]], tags[:, rows[0]]
    for step in range(1, _STRETCH):
        current = tags[:, rows[step]]
        cheapest = np.full(current.shape, np.inf, np.float32)
        for choice in range(_MOST_CHOICES):
            through = totals[choice] + pair_costs.take(previous[choice] * size + current)
            came_from[step][through < cheapest] = choice
            cheapest = np.minimum(cheapest, through)
        totals, previous = cheapest + costs[:, rows[step]], current

    # Follow the back pointers from each stretch's cheapest end.
    found, chosen, columns = np.zeros_like(rows), totals.argmin(0), np.arange(rows.shape[1])
    for step in reversed(range(_STRETCH)):
        found[step] = tags[chosen, rows[step]]
        chosen = came_from[step][chosen, columns]
    return found.T.ravel()[: len(stream)]
