from math import exp

import numpy as np
import pytest

from builder.backoff import kneser_ney, prune, write_model
from purview.lexicon.ngrams import BackoffModel


def test_a_pruned_model_is_a_distribution_and_reads_back(tmp_path):
    stream = np.minimum(np.random.default_rng(3).geometric(0.3, 5000), 8) % 8
    model = prune(kneser_ney(stream, 3, 4), {2: 30, 3: 60}, np.bincount(stream) / len(stream))
    assert [len(model.grams[order][0]) for order in (2, 3)] == [30, 60]
    write_model(model, "abcdefgh", tmp_path / "model")
    stored = BackoffModel(tmp_path / "model", 3)
    for first, second in np.ndindex(8, 8):
        chances = model.probability((first << 8 | second << 4) + np.arange(8), 3)
        assert chances.sum() == pytest.approx(1, abs=0.01)
        history = "abcdefgh"[first] + "abcdefgh"[second]
        assert [exp(-stored.cost(history + letter)) for letter in "abcdefgh"] == pytest.approx(chances, rel=0.17)
