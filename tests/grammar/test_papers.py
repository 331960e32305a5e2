"""The differential grammars and ALEK, where they follow a detail of their papers."""

import numpy as np
import pytest

from builder.bulktagger import tag_stream
from builder.differential import DECISIVE, USEFUL, Learner
from purview.languages.english.models.differential import EnvironmentOdds
from purview.languages.english.models.tagger import Tagger
from purview.languages.english.models.usage import Anomaly


def test_a_word_is_not_reported_where_its_context_speaks_for_it():
    assert EnvironmentOdds(odds=3.0, prior=1.0, left=1, right=0).passes(0.75)
    assert not EnvironmentOdds(odds=3.0, prior=5.0, left=1, right=0).passes(0.75)


def test_a_small_environment_must_be_surer():
    assert EnvironmentOdds(odds=1.6, prior=0.0, left=2, right=1).passes(0.75)
    assert not EnvironmentOdds(odds=1.6, prior=0.0, left=1, right=0).passes(0.75)


def test_a_grammar_is_rejected_unless_it_discriminates():
    # Word 2 always follows 0, and words 3 and 4 always follow 1.
    stream = np.tile([0, 2, 1, 3, 0, 2, 1, 4], 200)
    learner = Learner(stream, np.minimum(stream, 2))
    assert learner.discrimination(2, 3, learner.grammar(2, 3)).reaches(DECISIVE)
    assert not learner.discrimination(3, 4, learner.grammar(3, 4)).reaches(USEFUL)


def test_only_pairs_that_syntax_tells_apart_have_grammars(pack):
    assert pack.differential.is_reliable("their", "there")
    assert pack.differential.has("its", "it's")
    assert not pack.differential.has("a", "the") and not pack.differential.has("in", "on")


def test_a_word_is_tagged_by_its_context_in_text_and_corpus_alike(pack):
    tagger, words = Tagger(pack.folder, pack.tags), ["<s>", "the", "work", "must", "work", "<s>"]
    tags = tagger.tag(words)
    assert (tags[2], tags[4]) == ("NN", "VB")
    assert [tagger.names[tag] for tag in tag_stream(tagger, words, np.arange(len(words)))] == tags


@pytest.mark.parametrize("phrase", ["things are shared in common", "with our first introductions to"])
def test_a_cue_that_is_only_less_common_than_usual_is_no_anomaly(pack, phrase):
    words = phrase.split()
    assert pack.usage.anomalies(words[:2], words[2], words[3:]) == []


def test_rarity_is_graded(pack):
    wrong, right = (pack.usage.assess(["we", "can"], verb, ["the", "door"]) for verb in ("opens", "open"))
    assert Anomaly.RARE_PAIR in wrong.anomalies and not right.anomalies
    assert wrong.rarity > 3 > right.rarity
