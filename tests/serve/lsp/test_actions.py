from purview import paths
from support import purview

TEXT = "We recieve teh `a wrod` mail with a xqzrtk. It came form Spain with a xqzrtk."
MARKED = ["recieve", "teh", "xqzrtk", "form", "xqzrtk"]


def opened(language_server, tmp_path, name="a.md", **capabilities):
    (tmp_path / "docs").mkdir(exist_ok=True)
    return language_server().start(root=tmp_path, **capabilities).open(TEXT, tmp_path / "docs" / name).awaits(*MARKED)


def test_each_suggestion_is_offered_and_a_chosen_one_learned(language_server, tmp_path):
    buffer = opened(language_server, tmp_path)
    buffer.replace("teh", "grat").awaits("recieve", "grat", *MARKED[2:])
    changes = [action for action in buffer.actions("grat") if action["title"].startswith("Change")]
    assert len(changes) > 1 and [action["isPreferred"] for action in changes] == [True] + [False] * len(changes[1:])
    chosen = changes[1]["command"]["arguments"][-1]
    buffer.act("grat", f'Change "grat" to "{chosen}"').client.close()
    assert buffer.text.startswith(f"We recieve {chosen} `") and chosen in purview("habits").stdout


def test_nothing_is_learned_from_an_encrypted_file(language_server, tmp_path):
    buffer = language_server().start().open("We recieve it.", tmp_path / "a.txt.gpg").awaits("recieve")
    buffer.act("recieve", "Change").awaits().client.close()
    assert "receive" not in purview("habits").stdout


def test_a_word_is_saved_for_the_user_or_the_project(language_server, tmp_path):
    buffer = opened(language_server, tmp_path)
    other = buffer.client.open("A xqzrtk and a vrbnx.", tmp_path / "b.txt").awaits("xqzrtk", "vrbnx")
    buffer.act("xqzrtk", 'Save "xqzrtk" in the project').awaits("recieve", "teh", "form")
    other.awaits("vrbnx").act("vrbnx", 'Save "vrbnx" in your').awaits()
    assert ((tmp_path / ".purview-words").read_text(), paths.words_file().read_text()) == ("xqzrtk\n", "vrbnx\n")
    assert not any(action["title"].startswith("Save") for action in buffer.actions("form"))


def test_what_is_ignored_stays_so_as_it_moves_and_is_not_fixed(language_server, tmp_path):
    buffer = opened(language_server, tmp_path).act("xqzrtk", "Ignore it here").act("recieve", "Ignore it here")
    buffer.edit(0, 0, "A wrod.\n\n").awaits("wrod", "teh", "form", "xqzrtk")
    assert "We recieve the `a wrod`" in buffer.act("teh", "Apply all").text


def test_a_rule_is_switched_off_in_the_users_settings(language_server):
    buffer = language_server().start().open("We could of gone on teh 23th.").awaits("of", "teh", "23th")
    buffer.act("of", "Switch off").act("23th", "Switch off")
    assert "ordinal" in paths.settings_file().read_text()
    buffer.client.until(lambda: not {"ordinal", "pattern"} & {d["code"].split(":")[0] for d in buffer.diagnostics})
    assert not any(action["title"].startswith("Switch") for action in buffer.actions("teh"))


def test_all_sure_fixes_are_those_of_the_command_line_even_before_the_check_is_done(language_server):
    text = "We need the wiht value. " + (TEXT + "\n\n") * 40 + "Set `langauge = 1` first. "
    text = "We like the langauge of it. " + text
    buffer = language_server().start().open(text, language="markdown")
    assert [action["kind"] for action in buffer.actions("We", only=["source.fixAll"])] == ["source.fixAll.purview"]
    buffer.act("We", "Apply all", only=["source"])
    assert buffer.text == purview("check", "--fix", "--syntax=markdown", stdin=text).stdout
    assert "the langauge of" in buffer.text and "recieve" not in buffer.text


def test_an_edit_names_its_version_if_the_client_can_tell(language_server, tmp_path):
    buffer = opened(language_server, tmp_path, workspace={"workspaceEdit": {"documentChanges": True}})
    (change,) = buffer.actions("teh")[0]["edit"]["documentChanges"]
    assert change["textDocument"] == {"uri": buffer.uri, "version": 1}


def test_fix_all_in_a_long_text_holds_nothing_up(language_server):
    client = language_server().start()
    # It would take minutes to check.
    long = client.open("".join(f"We recieve teh {number} parcels from the depot.\n" for number in range(50_000)))

    def fix_all(**context):
        context |= {"diagnostics": [], "only": ["source.fixAll"]}
        params = {"textDocument": {"uri": long.uri}, "range": long.range(0, 0), "context": context}
        return client.begin("textDocument/codeAction", **params)

    cancelled, outdated = fix_all(), fix_all()
    client.open("A wrod.").awaits("wrod")
    assert not client.replies
    client.notify("$/cancelRequest", id=cancelled)
    assert client.reply(cancelled)["error"]["code"] == -32800 and not client.replies
    long.edit(0, 0, "So. ")
    assert client.reply(outdated)["error"]["code"] == -32801

    client.until(lambda: long.diagnostics)
    (on_saving,) = client.reply(fix_all(triggerKind=2))["result"]
    edits = on_saving["edit"]["changes"][long.uri]
    assert len(edits) < 100_000 and long.text[slice(*long.span(edits[0]["range"]))] == "recieve"

    unanswered = fix_all()
    client.request("shutdown")
    assert client.reply(unanswered)["error"]["code"] == -32800


def test_no_habit_is_stored_from_an_org_file_with_encrypted_entries(language_server, tmp_path):
    buffer = language_server().start().open("* Diary :crypt:\nWe recieve it.", tmp_path / "a.org").awaits("recieve")
    buffer.act("recieve", "Change").awaits().client.close()
    assert "receive" not in purview("habits").stdout
