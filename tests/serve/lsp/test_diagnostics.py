import pytest

from purview import paths
from support import ROOT, json_rows, purview

ASTRAL = "😀 The café’s 𝒳 wrod.\r\nA form\ffeed\u2028and 😀😀 teh end.\rLast: recieve it.\n"


def test_a_diagnostic_has_the_reason_and_a_severity_by_its_probability(language_server):
    buffer = language_server().start().open("We recieve mail. However we wait.").awaits("recieve", "However")
    sure, unsure = buffer.diagnostics
    assert sure["message"].startswith("Two letters are swapped (receive")
    assert (sure["severity"], sure["code"], sure["source"]) == (1, "spelling", "purview")
    assert unsure["severity"] > 1 and unsure["code"] == "opening-comma"
    assert buffer.client.abilities["textDocumentSync"]["change"] == 2


@pytest.mark.parametrize("asked", [None, ["utf-16"], ["utf-8", "utf-16"], ["utf-32"], ["ebcdic", "utf-8"]])
def test_positions_in_each_encoding(language_server, asked):
    client = language_server().start(general={"positionEncodings": asked})
    assert client.encoding == next(name for name in asked or ["utf-16"] if name.startswith("utf"))
    buffer = client.open(ASTRAL).awaits("wrod", "teh", "recieve")
    buffer.replace("teh", "the").replace("😀😀", "🎉 smiple\n").awaits("wrod", "smiple", "recieve")
    buffer.act("wrod", 'Change "wrod" to "word"').awaits("smiple", "recieve")
    assert buffer.text.startswith("😀 The café’s 𝒳 word.\r\n")


@pytest.mark.parametrize("sample", sorted((ROOT / "tests/samples").iterdir()), ids=lambda path: path.stem)
def test_each_syntax_by_name_gives_what_check_does(language_server, tmp_path, sample):
    file = tmp_path / sample.name.removesuffix(".txt")
    file.write_text(sample.read_text().replace(" the ", " teh "))
    expected = [row["text"] for row in json_rows(purview("check", "--format=json", file).stdout)]
    assert "teh" in expected
    language_server().start().open(file.read_text(), file, "").awaits(*expected)


def test_the_language_comes_before_the_name(language_server, tmp_path):
    client = language_server().start()
    for language, name, text in [
        ("markdown", tmp_path / "a.txt", "A wrod and `a teh b`."),
        ("gfm", "untitled:2", "A wrod and `a teh b`."),
        ("LaTeX", "untitled:3", r"A wrod and \label{a teh b}."),
        ("restructuredtext", "untitled:4", "A wrod and ``a teh b``."),
        ("gitcommit", "untitled:5", "Add a wrod\n\n# a teh b\n"),
        ("shellscript", "untitled:6", "ls a teh b # It is a wrod.\n"),
        ("plaintext", tmp_path / "a b%.org", "A wrod and =a teh b=."),
        ("no-such-language", tmp_path / "a.py", "a = teh # It is a wrod.\n"),
    ]:
        client.open(text, name, language).awaits("wrod")
    assert client.shown == []


def test_an_edit_can_alter_how_the_rest_is_read(language_server):
    text = "A wrod here.\n\n" + "All is well in this part of the text.\n\n" * 150 + "It is teh end.\n"
    buffer = language_server().start().open(text, language="markdown").awaits("wrod", "teh")
    buffer.edit(14, 14, "```\n").awaits("wrod").replace("```\n", "").awaits("wrod", "teh")
    buffer.edit(0, 0, "<!-- LocalWords: wrod -->\n\n").awaits("teh")


def test_a_whole_new_text_and_closing(language_server):
    buffer = language_server().start().open("A wrod here.").awaits("wrod")
    buffer.text, buffer.version, item = "A word in teh end.", 2, {"uri": buffer.uri, "version": 2}
    buffer.client.notify("textDocument/didChange", textDocument=item, contentChanges=[{"text": buffer.text}])
    buffer.awaits("teh").client.notify("textDocument/didClose", textDocument={"uri": buffer.uri})
    buffer.awaits()


def test_the_documents_own_spellings_decide_its_dialect(language_server):
    british = "The colour of my neighbour's door is my favourite. " + "All is well. " * 400 + "A wrod of honor."
    language_server().start().open(british).awaits("wrod", "honor")


def test_settings_come_from_files_then_flags_then_the_client(language_server, tmp_path):
    (tmp_path / ".purview.toml").write_text('dialect = "en_GB"\n')
    (tmp_path / ".purview-words").write_text("xqzrtk\n")
    text, file = "The color and the colour of a xqzrtk.", tmp_path / "a.txt"
    language_server().start().open(text, file).awaits("color")
    language_server("--dialect=en_US").start().open(text, file).awaits("colour")
    buffer = language_server("--dialect=en_US").start({"dialect": "en_AU"}).open(text, file).awaits("color")
    buffer.client.notify("workspace/didChangeConfiguration", settings={"purview": {"dialect": ["en_US", "en_GB"]}})
    buffer.awaits()
    (tmp_path / ".purview-words").write_text("")
    buffer.client.notify("textDocument/didSave", textDocument={"uri": buffer.uri})
    buffer.awaits("xqzrtk")


def test_the_client_is_asked_for_its_settings(language_server):
    client = language_server()
    client.configuration = {"dialect": "en_US"}
    buffer = client.start(workspace={"configuration": True}).open("The colour is red.").awaits("colour")
    client.configuration = {"dialect": "en_GB"}
    client.notify("workspace/didChangeConfiguration", settings=None)
    buffer.awaits()


def test_a_bad_setting_is_named_and_the_rest_count(language_server):
    client = language_server().start({"dialect": "en_US", "precision": "high", "color": 1, "mend_as_you_type": "yes"})
    client.open("The colour is red.").awaits("colour")
    client.until(lambda: len(client.shown) == 3)
    assert all(name in " ".join(client.shown) for name in ("precision cannot be", "'color'", "mend-as-you-type cannot"))


@pytest.mark.parametrize(
    ("line", "cause"), [("dialect = 3", "config.toml:1"), ('rules-off = ["none"]', "no rule 'none'")]
)
def test_with_a_bad_settings_file_it_checks_on_and_changes_nothing(language_server, line, cause):
    paths.settings_file().parent.mkdir(parents=True)
    paths.settings_file().write_text(line)
    buffer = language_server("--mend-as-you-type").start().open("").type("I recieve the mail. ").awaits("recieve")
    buffer.client.until(lambda: buffer.client.shown)
    (message,) = buffer.client.shown
    assert cause in message
