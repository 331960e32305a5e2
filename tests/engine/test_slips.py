"""The level `slips` of `auto`: capitals, stray keys and real words that a finger made are mended while one types."""

import json
import re

import pytest

import purview as api
from purview import paths
from support import Buffer, findings, json_rows, purview

CHANGE = re.compile(r"\[(.*?)→(.*?)\]")


def typed(checker, text, **settings):
    return Buffer(checker, **settings).type(text).event("moved").text


def assert_mended(checker, case, **settings):
    assert typed(checker, CHANGE.sub(r"\1", case), **settings) == CHANGE.sub(r"\2", case)


@pytest.mark.parametrize(
    "case",
    [
        "[THen→Then] we can walk to the station.",
        "It is late. [WE→We] should go home now.",
        "We flew to [pARIS→Paris] for the weekend.",
        "[yOU→You] can leave the key with me.",
        "Let me know if [i→I] can help with the move.",
        "Thanks, but [i'll→I'll] take the bus instead.",
        "The shop is closed on [wednesday→Wednesday] and on Sunday.",
        "The sun is out. [NEver→Never] mind the rain.",
        "We are out of town until [friday→Friday] next week.",
        "Thanks for the offer, but [i've→I've] already eaten.",
        "The rain has stopped. [we→We] can go out now.",
        "The rain has stopped. [teh→The] sun is out again.",
    ],
)
def test_capitals_are_mended(checker, case):
    assert_mended(checker, case)


@pytest.mark.parametrize(
    "case",
    [
        "It took about ten [min8tes→minutes] to get there.",
        "She gave him a [pre;sent→present] for his birthday.",
        "It is the best that [I,ve→I've] ever seen.",
        "Please call [,e→me] when you get there.",
        "We have [recent;y→recently] moved to a new house.",
        "It went better than we had [hoped,but→hoped, but] it took all day.",
    ],
)
def test_stray_keys_are_mended(checker, case):
    assert_mended(checker, case)


def test_which_keys_are_beside_a_letter_goes_by_the_keyboard(checker):
    text = "It took about ten min8tes to get there."
    assert "minutes" in typed(checker, text, keyboard="qwerty")
    assert typed(checker, text, keyboard="dvorak") == text
    assert_mended(checker, "It took about ten [se8onds→seconds] to get there.", keyboard="dvorak")


@pytest.mark.parametrize(
    "case",
    [
        "I got a letter [form→from] my sister this morning.",
        "I [cant→can't] remember where I put it.",
        "I think [its→it's] going to be a long day.",
        "We went to [the the→the] market on Saturday.",
    ],
)
def test_a_real_word_that_a_finger_made_is_mended(checker, case):
    assert_mended(checker, case)


@pytest.mark.parametrize(
    "text",
    [
        "He go to work by bus every day.",
        "She has wrote to them twice.",
        "He wants a apple for lunch.",
        "They sold there house last year.",
        "We could of gone by train.",
    ],
)
def test_grammar_and_words_that_only_sound_alike_are_marked_but_not_changed(checker, text):
    assert typed(checker, text) == text
    assert len(findings(checker, text)) == 1


@pytest.mark.parametrize(
    "text",
    [
        "ok, see you there. i think we can go on tuesday. we need the car.",
        "Things to buy:\n\n- milk and eggs.\n- bread for the week.\n- a new lamp.\n",
        "Do this.\n\n1. open the box.\n2. take the lamp out.\n",
        "It takes approx. ten minutes, e.g. by bus.",
        "Wait for it... and then go.",
        "Install it first. npm will fetch the rest.",
        "Open the folder. main.py is the place to start.",
        "The loop goes on while i is less than ten.",
        "For each i we add one to the total.",
        "IDs are kept for a year. The chip runs at 3 GHz and plays mp3 files. We need i18n too.",
        "The x86 build and the e2e tests use utf8 and sha1 in file2 now.",
        "IT has given us new laptops.",
        "WE ARE CLOSED TODAY.",
        "It was written by Judah ben Samuel in Spain.",
        "We think that the word brahmin has several meanings.",
        "That s all that we have to say.",
    ],
)
def test_the_writer_is_followed(checker, text):
    assert typed(checker, text) == text


def test_a_language_shields_a_word_only_where_it_is_named_as_a_language(checker):
    assert_mended(checker, "The French diplomat repeated his [condemnaton→condemnation] of the attack.")
    assert_mended(checker, "The French word adresse is used in the form.")
    assert_mended(checker, "In French the adresse comes first.")


def test_a_respelling_gets_no_capital_in_text_that_has_none(checker):
    assert_mended(checker, "see you soon. we are late. [teh→the] bus has not come.")


SLIPS = "It is late. we got a letter form my sister ten min8tes ago, and did not recieve more.\n"
NONWORDS_MENDED = SLIPS.replace("recieve", "receive")
ALL_MENDED = "It is late. We got a letter from my sister ten minutes ago, and did not receive more.\n"


def test_it_is_the_default_for_typing_and_a_level_that_is_set_stands(checker):
    assert typed(checker, SLIPS) == ALL_MENDED
    assert typed(checker, SLIPS, auto="nonwords") == NONWORDS_MENDED
    assert typed(checker, SLIPS, auto="off") == SLIPS


def test_where_nobody_watches_only_nonwords_are_mended_by_default():
    assert api.fix(SLIPS) == purview("check", "--fix", stdin=SLIPS).stdout == NONWORDS_MENDED
    assert api.fix(SLIPS, auto="slips") == purview("check", "--fix", "--auto=slips", stdin=SLIPS).stdout == ALL_MENDED


def test_records_are_checked_as_if_typed():
    def changed(*flags):
        (row,) = json_rows(purview("check", "--jsonl", *flags, stdin=json.dumps({"id": 1, "text": SLIPS})).stdout)
        return [finding["text"] for finding in row["findings"] if finding["auto"]]

    assert changed() == ["we", "form", "min8tes", "recieve"]
    assert changed("--auto=nonwords") == ["recieve"]


def test_the_language_server_mends_slips_as_they_are_typed_unless_a_level_is_set(language_server):
    assert language_server("--mend-as-you-type").start().open("").type(SLIPS).text == ALL_MENDED
    paths.settings_file().parent.mkdir(parents=True)
    paths.settings_file().write_text('auto = "nonwords"\n')
    assert language_server("--mend-as-you-type").start().open("").type(SLIPS).text == NONWORDS_MENDED
