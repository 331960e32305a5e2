"""The server edits only a text that it knows to be the client's."""

import pytest

CONTRACT, KEYS, MENDED = "Please send the signed contract", " I recieve teh mail now ", " I receive the mail now "


@pytest.fixture
def client(language_server):
    return language_server("--mend-as-you-type").start()


def said_of(buffer):
    """What the user has been told of this buffer, once the server has dealt with all that it was sent."""
    buffer.client.open("A wrod.").awaits("wrod").replace("wrod", "word").awaits()
    return [message for message in buffer.client.shown if buffer.uri in message]


def offers_edits(buffer):
    actions = [*buffer.actions("recieve"), *buffer.actions("recieve", only=["source.fixAll"])]
    return any("edit" in action for action in actions)


def test_buffers_that_share_an_address_are_not_edited_until_all_are_closed(client):
    first, second = client.open(CONTRACT, "file://"), client.open("", "file://")
    assert first.type(KEYS).text == CONTRACT + KEYS and second.type(KEYS).text == KEYS
    assert not offers_edits(first) and not offers_edits(second)
    second.close()
    # This text is long enough for every position in the first to be one of its own.
    third = client.open("All is well here. " * 10, "file://")
    assert first.type(KEYS).text == CONTRACT + KEYS * 2
    (said,) = said_of(first)
    assert "several buffers" in said and client.shown == [said] and client.published["file://"]["diagnostics"] == []
    first.close()
    third.close()
    assert client.open(CONTRACT, "file://").type(KEYS).text == CONTRACT + MENDED


def a_lost_insertion(buffer):
    buffer.change(0, 0, "Dear Sam, ")


def a_lost_line(buffer):
    buffer.change(0, 0, "Dear Sam,\n\n")


def a_place_within_a_character(buffer):
    buffer.edit(0, 0, "😀")
    params = buffer.change(1, 1, "")
    params["contentChanges"][0]["range"]["start"]["character"] = 1
    buffer.client.notify("textDocument/didChange", **params)


def an_older_version(buffer):
    buffer.type("...").version = 1


def another_text_saved(buffer):
    buffer.client.notify("textDocument/didSave", textDocument={"uri": buffer.uri}, text=buffer.text.upper())


def a_key_beyond_the_text(buffer):
    buffer.change(len(buffer.text), len(buffer.text), " ")
    buffer.mends(" ")
    buffer.change(len(buffer.text) - 1, len(buffer.text), "")


def test_any_sign_of_another_text_stops_edits_there_and_is_told_once(client):
    signs = [a_lost_insertion, a_lost_line, a_place_within_a_character]
    for sign in [*signs, an_older_version, another_text_saved, a_key_beyond_the_text]:
        buffer = client.open(CONTRACT, f"untitled:{sign.__name__}")
        sign(buffer)
        assert buffer.text + KEYS == buffer.type(KEYS).text and not offers_edits(buffer), sign
        assert len(said_of(buffer)) == 1, sign
    assert client.open(CONTRACT).type(KEYS).text == CONTRACT + MENDED


def test_the_whole_text_puts_it_in_step_again(client):
    buffer = client.open(CONTRACT)
    a_lost_insertion(buffer)
    params = buffer.type(KEYS).change(0, 0, "") | {"contentChanges": [{"text": buffer.text}]}
    client.notify("textDocument/didChange", **params)
    assert offers_edits(buffer) and buffer.type(KEYS).text.endswith(KEYS + MENDED)


def test_what_sound_clients_send_is_no_sign(client):
    buffer = client.open(CONTRACT)
    # Neovim opens a line so in a file that has no final line end.
    params = buffer.change(len(CONTRACT), len(CONTRACT), "\n\n")
    params["contentChanges"][0]["range"]["end"] = {"line": 1, "character": 0}
    client.notify("textDocument/didChange", **params)
    client.notify("textDocument/didSave", textDocument={"uri": buffer.uri}, text=buffer.text)
    assert buffer.type(KEYS).text.endswith(MENDED) and said_of(buffer) == []


def test_changes_to_what_was_never_opened_are_told_once(client):
    buffer = client.open(CONTRACT)
    buffer.uri = "untitled:renamed"
    assert len(said_of(buffer.type("abc"))) == 1


# Neovim and Eglot end no line at a lone CR, so their line 1 here is the protocol's line 2.
STRAY = "A wrod, so\rit is.\nSee teh end.\nPay 1234567 now.\n"


def edited_by(buffer, actions):
    edits = [edit for action in actions for edit in action.get("edit", {}).get("changes", {}).get(buffer.uri, [])]
    return {buffer.text[slice(*buffer.span(edit["range"]))] for edit in edits}


def test_no_action_edits_past_a_lone_carriage_return(client):
    for text, marked, edited in [
        (STRAY, ["wrod", "teh"], {"wrod"}),
        ("We saw teh\rend of teh day.", ["teh", "teh"], {"teh"}),
        ("We saw the\rthe end of teh day.", ["the\rthe", "teh"], set()),
        ("A wrod.\r\r\nSee teh end.\r\n", ["wrod", "teh"], {"wrod"}),
        ("A wrod.\r\nSee teh end.\r\n", ["wrod", "teh"], {"wrod", "teh"}),
    ]:
        buffer = client.open(text).awaits(*marked)
        assert edited_by(buffer, buffer.actions(text, only=["quickfix"])) == edited, text
        fix_all = buffer.actions(text, only=["source.fixAll"])
        assert edited_by(buffer, fix_all) == edited, text
        assert [action["title"] for action in fix_all] == [f"Apply all sure fixes ({len(edited)})"] * bool(edited)
    assert client.shown == []


def test_a_lone_carriage_return_counts_wherever_edits_put_or_move_it(client):
    buffer = client.open("A wrod.\nSee teh end.").replace("\n", " So\rit is.\n").edit(0, 0, "We recieve it. ")
    assert edited_by(buffer, buffer.actions("wrod", only=["source.fixAll"])) == {"recieve", "wrod"}
    actions = buffer.awaits("recieve", "wrod", "teh").actions("teh", only=["quickfix"])
    assert "Ignore it here" in [action["title"] for action in actions] and not edited_by(buffer, actions)


def test_typing_is_corrected_only_before_a_lone_carriage_return(client):
    buffer = client.open(f"{CONTRACT}\r{CONTRACT}")
    buffer.point = len(CONTRACT)
    assert buffer.type(KEYS).text == f"{CONTRACT}{MENDED}\r{CONTRACT}" and said_of(buffer) == []
    buffer.point = len(buffer.text)
    assert buffer.type(KEYS).text.endswith(KEYS)


def test_a_carriage_return_that_ends_a_word_has_no_correction_made(client):
    buffer = client.open(CONTRACT).type([*" I recieve teh", "\r"])
    assert buffer.mends("\n") is None


def test_a_change_past_a_lone_carriage_return_stops_edits_though_it_removes_it(client):
    # To Neovim, this range is the whole first line. The server's copy would keep "it is." and have no CR.
    buffer = client.open(STRAY).replace("A wrod, so\r", "We recieve it, and so ").awaits("recieve", "teh")
    (said,) = said_of(buffer)
    assert "carriage return" in said and not offers_edits(buffer)
