"""Fixed phrases are found by counting, and wrong words are planted in them."""

import numpy as np
import pytest

from builder.corpus import corpus_files, read_corpus
from builder.phrasemodel import count_frames, write_phrases
from builder.phrasesites import phrase_sites
from builder.phrasetext import CodedText, Coder, file_starts
from purview.languages.english.models import FixedPhrases

SHARED = [
    "We took the hills by storm, they take the hills by storm, he takes the hills by storm.",
    "Go by train, by car, by air, by sea, by land, by night, by day, by bus, by boat, by road, by rail.",
    "It caught my fancy, and catching his fancy, to catch their fancy, we caught our fancy.",
    "A pinch of salt, one pinch of salt, each pinch of salt, no pinch of salt, this pinch of pepper.",
    "Cup of tea, bag of rice, box of nails, glass of milk, piece of cake, jar of jam.",
    "They met Violet Gardens, and met Violet Gardens again.",
]
BOILERPLATE = ["All rights reserved."] * 30


@pytest.fixture(scope="module")
def coder(pack):
    return Coder(pack)


@pytest.fixture(scope="module")
def build(pack, coder, tmp_path_factory):
    def build():
        folder = tmp_path_factory.mktemp("phrases")
        sources = [SHARED, SHARED, SHARED + BOILERPLATE]
        text = CodedText(
            [coder.of_lines(line[0].lower() + line[1:] for line in lines) for lines in sources],
            coder.of_lines(["kick the bucket"]),
        )
        write_phrases(pack, coder, count_frames(pack, coder, text), folder)
        return folder

    return build


@pytest.fixture(scope="module")
def counted(pack, build):
    return FixedPhrases(build(), pack.words, pack.facts["fixed-phrases"]["prepositions"])


@pytest.fixture
def frames(pack, counted):
    def around(text):
        left, right = (pack.words.encode(side.split()) for side in text.split("_"))
        return counted.alternatives(left, "zebra", right)

    return around


def test_the_word_that_dominates_a_frame_is_kept_with_its_rivals(counted, frames):
    (frame,) = frames("some pinch of _")
    # Three sources have it four times with "salt" and once with "pepper".
    assert (frame.word, frame.length) == ("salt", 2)
    assert (frame.log_count, frame.log_odds) == pytest.approx((np.log(12), np.log(13 / 4)), abs=0.13)
    assert counted.is_attested(frame, "pepper") and not counted.is_attested(frame, "sand")


def test_no_word_dominates_a_frame_that_many_share(frames):
    assert not frames("came by _") and not frames("lots of _")


def test_forms_of_a_verb_and_owners_are_counted_together(counted, frames):
    (frame,) = frames("_ your fancy")
    assert counted.fills(frame, "caught") and counted.fills(frame, "catching")
    assert {frame.word for frame in frames("catching her _")} == {"fancy"}


def test_what_one_source_repeats_is_no_phrase(frames):
    assert not frames("all rights _")


def test_a_lemma_of_wordnet_needs_no_count(frames):
    assert [(frame.word, frame.listed) for frame in frames("kicked the _") if frame.length == 2] == [("bucket", True)]


def test_two_builds_are_the_same(build):
    one, other = ({path.name: path.read_bytes() for path in build().iterdir()} for _ in range(2))
    assert one == other


def test_files_are_found_in_the_stream_and_names_are_left_out(coder, tmp_path):
    (tmp_path / "a.txt").write_text("One two three.\nThe same line, in both files.\n")
    (tmp_path / "b.txt").write_text("We met Violet.\nThe same line, in both files.\n")
    corpus = read_corpus(tmp_path)
    parts = np.split(coder.of_corpus(corpus), file_starts(corpus, corpus_files(tmp_path))[1:])
    assert len(parts) == 2
    assert [coder.words.get(code) for code in parts[1]] == [None, "we", "met", None, None]


def test_wrong_words_are_planted_only_in_phrases_and_always_the_same(pack):
    texts = [f"Zork {number} wreaked havoc on behalf of Zork." for number in range(40)] + ["Zork zork.", ""]
    sites = phrase_sites(texts, pack, {})
    planted = {
        (text[start:end], wrong) for text, found in zip(texts, sites, strict=True) for start, end, wrong in found
    }
    assert {"wreaked", "on"} <= {right for right, _ in planted} <= {"wreaked", "havoc", "on", "behalf", "of"}
    assert all(pack.lexicon.is_word(wrong) and wrong != right for right, wrong in planted)
    # Another tense is no error.
    assert not planted & {("wreaked", "wreaks"), ("wreaked", "wreak")}
    assert sites[-2:] == [[], []] and phrase_sites(texts[::-1], pack, {}) == sites[::-1]
