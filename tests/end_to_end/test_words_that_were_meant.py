"""In a real terminal, at a human pace."""

import pytest


@pytest.mark.parametrize("text", ["We recieved [sic] it. ", "Make paramter -> parameter now. ", "Teh et al. agree. "])
def test_a_misspelling_that_is_spoken_of_stays(terminal, text):
    terminal.edit().type(text).pause().holds(text)


def test_an_identifier_far_away_is_not_corrected(terminal):
    text = "```\nrecieve = 1\n```\n\n" + "All is well.\n\n" * 3000
    terminal.edit("a.md", text).type("We recieve it, and we beleive it. ").pause()
    terminal.until(f"(buffer-substring {len(text) + 1} (point-max))", "We recieve it, and we believe it. ")
    terminal.marks("recieve")


def test_the_dialect_follows_the_buffer(terminal):
    terminal.edit(text="I like the colour and the flavor.").marks("colour")
    terminal.type(" So does my neighbour. ").marks("flavor")


def test_a_mark_on_punctuation_goes_when_it_is_mended(terminal):
    terminal.edit().type("We came home , and ate. ").marks("home ,")
    terminal.press("M-$").expect("home,").type("\r").holds("We came home, and ate. ").marks()
