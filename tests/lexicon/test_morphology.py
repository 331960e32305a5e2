import pytest

from support import findings


@pytest.mark.parametrize(
    ("word", "lemma", "feature", "tag"),
    [
        ("hoping", "hope", "participle", "VBG"),
        ("hopping", "hop", "participle", "VBG"),
        ("tries", "try", "third", "VBZ"),
        ("happier", "happy", "comparative", "JJR"),
        ("boxes", "box", "plural", "NNS"),
        ("dying", "die", "participle", "VBG"),
        ("panicked", "panic", "past", "VBD"),
        ("preferred", "prefer", "past", "VBN"),
        ("offered", "offer", "past", "VBD"),
        ("taught", "teach", "past", "VBD"),
        ("mice", "mouse", "plural", "NNS"),
        ("were", "be", "past", "VBD"),
        ("dreamt", "dream", "past", "VBD"),
        ("dreamed", "dream", "past", "VBD"),
        ("garden's", "garden", "possessive", "NN+POS"),
    ],
)
def test_analyses(pack, word, lemma, feature, tag):
    assert any(a.lemma == lemma and feature in a.features and tag in a.tags for a in pack.lexicon.analyses(word))


@pytest.mark.parametrize("word", ["hopeing", "stoping", "trys", "boxs", "prefered", "teached", "runned", "childs"])
def test_broken_and_blocked_forms_have_no_analysis(pack, word):
    assert pack.lexicon.analyses(word) == ()


def test_coinages_are_derived(pack):
    assert ("un+", "+able") in [a.affixes for a in pack.lexicon.morphology.derive("unpingable")]


def test_without_e_deletion_the_checker_spells_otherwise(checker, edited_rules):
    changed = edited_rules("spelling.rules", "e-deletion:")
    text = "They were achieving a lot."
    assert findings(checker, text) == []
    assert not changed.pack.lexicon.is_word("achieving")
    assert [analysis.lemma for analysis in changed.pack.lexicon.analyses("achieveing")] == ["achieve"]
    assert findings(checker, "They were achieveing a lot.")[0].suggestions[0] == "achieving"
    assert all("achieving" not in found.suggestions for found in findings(changed, "They were achieveing a lot."))


@pytest.mark.parametrize(
    ("word", "participles"),
    [("ran", {"run"}), ("stays", {"stayed"}), ("learns", {"learned", "learnt"}), ("proves", {"proved", "proven"})],
)
def test_participles(pack, word, participles):
    assert set(pack.lexicon.morphology.reinflect(word, "VBN")) == participles
