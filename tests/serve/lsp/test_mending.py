import pytest

from support import Buffer, purview


@pytest.fixture
def client(language_server):
    return language_server().start({"mend-as-you-type": True})


@pytest.mark.parametrize(
    "keys",
    [
        "I recieve teh mail, and it came form Spain. ",
        "Is it wierd? Teh end is near, I beleive\nso. ",
        "We could not repro the crash, said Meurers, so thier adress was lost. ",
        'He wrote "recieve" [sic] and paramter -> parameter there. ',
    ],
)
def test_the_same_is_mended_as_in_emacs(client, checker, keys):
    assert client.open("").type(keys).text == Buffer(checker).type(keys).text


def test_sure_slips_are_mended_and_the_rest_marked(client):
    buffer = client.open("😀 ").type("I recieve teh mail, and it came form Spain in a envelope. ").awaits("a")
    assert buffer.text == "😀 I receive the mail, and it came from Spain in a envelope. "


def test_it_is_off_until_it_is_asked_for(language_server):
    client = language_server().start(textDocument={"onTypeFormatting": {"dynamicRegistration": True}})
    assert "documentOnTypeFormattingProvider" not in client.abilities
    assert client.open("").type("I recieve it ").mends(" ") is None
    client.notify("workspace/didChangeConfiguration", settings={"purview": {"mend-as-you-type": True}})
    client.until(lambda: "documentOnTypeFormattingProvider" in client.abilities)
    assert client.open("").type("I recieve it. ").text == "I receive it. " and client.shown == []


def test_a_client_that_cannot_take_it_up_later_is_told(language_server):
    client = language_server().start()
    client.notify("workspace/didChangeConfiguration", settings={"purview": {"mend-as-you-type": True}})
    client.until(lambda: client.shown)
    assert "from the start" in client.shown[0]


def test_only_what_was_typed_is_changed(client):
    assert client.open("I recieve").type(" the mail. ").text == "I recieve the mail. "
    assert client.open("").type(["I recieve teh", *" mail. "]).text == "I recieve teh mail. "
    assert client.open("").type([*"I ", "recieve", *" it. "]).text == "I recieve it. "
    assert client.open("").type(["I recieve it "]).text == "I recieve it "
    assert client.open("I rec").type("ieve it. ").text == "I recieve it. "


def test_a_client_may_send_a_words_keys_as_one_change(client):
    assert client.open("").type(["I ", "recieve ", "teh ", "mail,", " ", "too. "]).text == "I receive the mail, too. "


def test_code_is_not_changed(client):
    keys = "See `a recieve b` and\n\n```\nI recieve it now\n```\n\nI recieve it. "
    for before in ("", "All is well in this part of the text.\n\n" * 150):
        typed = client.open(before, language="markdown").type(keys).text
        assert typed == before + keys.replace("I recieve it. ", "I receive it. ")
    assert client.open("", language="python").type("x = 'I recieve it' # I recieve it ").text.count("recieve") == 1


def test_a_name_that_the_document_has_far_away_is_not_changed(client):
    filler = "All is well in this part of the text.\n\n" * 150
    for code, expected in (("`langauge = 1`", "langauge"), ("`other = 1`", "language")):
        buffer = client.open(f"Set {code} first.\n\n{filler}", language="markdown")
        assert buffer.type("We like the langauge of it. ").text.endswith(f"the {expected} of it. ")


def test_a_correction_that_is_undone_twice_is_not_made_again(client):
    buffer = client.open("").type("I recieve it ")
    buffer.replace("receive", "recieve")
    assert buffer.type("and you recieve it. ").text == "I recieve it and you receive it. "
    assert purview("habits").stdout == "" and client.shown == []
    buffer.replace("receive", "recieve")
    client.until(lambda: any("purview habits forget recieve" in message for message in client.shown))
    assert "recieve -> receive  (undone" in purview("habits").stdout
    assert buffer.type("We recieve it. ").text == "I recieve it and you recieve it. We recieve it. "


def test_nothing_is_changed_once_a_change_could_not_be_read(client):
    buffer = client.open("")
    client.notify("textDocument/didChange", textDocument={"uri": buffer.uri, "version": 1}, contentChanges=7)
    assert buffer.type("I recieve it. ").awaits("recieve").text == "I recieve it. "
    assert not any(action["title"].startswith("Apply all") for action in buffer.actions("recieve"))


def test_quotations_and_front_matter_are_not_changed_however_far_they_began(client):
    filler, keys = "All is well in this part of the text. " * 12 + "\n\n", "We recieve it. "
    for language, opener, closer in [
        ("markdown", filler * 10 + "> " + filler.strip() + " ", "\n"),
        ("org", "#+begin_quote\n" + filler * 10, "\n#+end_quote\n"),
        ("rst", "Sam says:\n\n" + f"   {filler}" * 10 + "   ", "\n"),
        ("html", "---\nabstract: |\n" + f"  {filler}" * 10 + "  ", "\n---\n"),
        ("mail", "Begin forwarded message:\n\n" + filler * 10, "\n-- End of forwarded message --\n"),
    ]:
        buffer = client.open(f"{opener}{closer}\n", language=language)
        buffer.point = len(opener)
        buffer.type(keys)
        buffer.point = len(buffer.text)
        assert buffer.type(keys).text == f"{opener}{keys}{closer}\nWe receive it. ", language
