import json
from math import exp

import pytest

from purview import paths
from purview.errors import PurviewError
from purview.languages.english.pack import Pack


def test_the_pack_is_within_its_budget():
    assert sum(path.stat().st_size for path in paths.PACK.iterdir()) <= 45_000_000


def test_word_trigrams_use_their_context(pack):
    def cost(text):
        return pack.words.costs(pack.words.encode(text.split()), 2)[0]

    assert cost("one of the") < cost("one of then") - 5
    assert cost("united states of") < cost("purple states of")


@pytest.mark.parametrize("history", [" ", " th", "atio", "zzq"])
def test_a_backoff_model_sums_to_one(pack, history):
    assert sum(exp(-pack.letters.cost(history + c)) for c in " abcdefghijklmnopqrstuvwxyz") == pytest.approx(
        1, abs=0.08
    )


def test_tag_trigrams_come_as_matrix_and_probabilities(pack):
    def check(text):
        return pack.tags.check(tuple(map(pack.tags.choices, text.split())))

    assert pack.tags.occurs("DT", "JJ", "NN") and not pack.tags.occurs("PRP$", "MD", "PRP$")
    assert check("she can swim")[1] and not check("their we're whose")[1]
    assert check("she can swim")[0] < check("she can swam")[0]


def test_a_similarity_key_finds_words_by_sound(pack):
    assert any("psychology" in pack.sounds.words_under(key) for key in pack.sounds.keys.of_spelling("sikologee"))
    assert pack.sounds.cost("types", "tipes") < pack.sounds.cost("tips", "tipes")


@pytest.mark.parametrize(
    ("manifest", "message"),
    [({"format": 99}, "format 99"), ({"format": 1, "files": {"graph.bin": [5, 0]}}, "graph.bin.*reinstall")],
)
def test_a_damaged_pack_is_named(tmp_path, manifest, message):
    (tmp_path / "manifest.json").write_text(json.dumps(manifest))
    with pytest.raises(PurviewError, match=message):
        Pack(tmp_path)
