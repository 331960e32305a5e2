import json
import random

import pytest

from purview import paths
from purview.errors import PurviewError
from purview.replay.keylog import Typist
from purview.replay.layer import Layer
from purview.replay.logs import read_logs
from purview.replay.replay import Replay
from purview.text.positions import Edit
from support import ROOT, json_rows, purview


def typed(keys):
    typist = Typist("log")
    for key in keys:
        typist.milliseconds += 100
        typist.delete_to(typist.point - 1) if key == "\b" else typist.insert(key)
    return typist


def final_text(log):
    text = log.text
    for keystroke in log.keystrokes:
        text = text[: keystroke.at] + keystroke.inserted + text[keystroke.at + keystroke.removed :]
    return text


def test_the_bundled_log_replays_and_leaves_the_users_memory_alone():
    output = purview("replay", ROOT / "examples/letter.keylog").stdout
    for expected in ("auto    recieve -> receive", "error   xqzrtk", "words:", "backtracked: 2", "saved:", "p99"):
        assert expected in output
    (row,) = json_rows(purview("replay", "--json", ROOT / "examples/letter.keylog").stdout)
    assert "I receive the mail every morning" in row["text"] and row["corrections"][0]["wrong"] == "recieve"
    assert not paths.habits_file().exists() and not paths.socket_file().exists()


def test_a_correction_that_the_writer_also_makes_is_backtracking_saved(client):
    repair = "\b" * 7 + "eive it "
    outcome = Replay(client, typed("I recieve it " + "\b" + repair + "now.").log, {}).run()
    assert outcome.text == "I receive it now."
    assert (outcome.caught, outcome.keystrokes_saved, len(outcome.corrections)) == (1, 1 + len(repair), 1)


def test_a_correction_is_dropped_when_the_writer_goes_elsewhere(client):
    outcome = Replay(client, typed("I recieve it " + "\b" * 8 + "all it.").log, {}).run()
    assert (outcome.text, outcome.caught, len(outcome.corrections)) == ("I recall it.", 0, 1)


def test_a_recorded_correction_is_rejected_at_its_second_undo(home):
    rows, text = [{"log": "undoing", "text": ""}], ""
    for undone in (True, True, False):
        rows += [{"at": len(text) + n, "del": 0, "ins": key} for n, key in enumerate("I recieve it. ")]
        changes = [("receive", "purview"), ("recieve", "undo")] * undone
        rows += [{"at": len(text) + 2, "del": 7, "ins": word, "by": author} for word, author in changes]
        text += "I recieve it. "
    (home / "a.keylog").write_text("".join(json.dumps(row | {"t": 100 * n}) + "\n" for n, row in enumerate(rows)))
    (row,) = json_rows(purview("replay", "--json", home / "a.keylog").stdout)
    assert row["text"] == text and len(row["corrections"]) == 2


def test_positions_after_a_correction_still_refer_to_the_logged_text(client):
    typist = typed("It wasnt here. It is ")
    typist.move_to(8)
    for key in " ever":
        typist.insert(key)
    assert Replay(client, typist.log, {}).run().text == "It wasn't ever here. It is "


def test_speed_keeps_to_the_logs_times(client, monkeypatch):
    waits = []
    monkeypatch.setattr(client, "has_news", waits.append)
    monkeypatch.setattr("purview.replay.replay.time.monotonic", lambda: 0.0)
    Replay(client, typed("abc").log, {}, speed=2).run()
    assert waits == pytest.approx([0, 0.05, 0.1])


def test_the_layer_never_loses_the_writers_text():
    generator = random.Random(4)
    layer = Layer("")
    shown = ""
    for _ in range(1500):
        at = generator.randint(0, len(layer.logged))
        old = layer.logged[at : at + generator.choice([0, 0, 1, 3])]
        layer.edit(Edit.replacing(at, old, generator.choice(["", " ", "a", " ab "])))
        if (found := layer.shown.find(" ab ", generator.randint(0, len(layer.shown)))) >= 0:
            layer.add(found + 1, "ab", "XYZ", True)
        for edit in layer.take_edits():
            assert shown[edit.at : edit.at + edit.removed] == edit.old
            shown = shown[: edit.at] + edit.new + shown[edit.at + edit.removed :]
        assert shown == layer.shown and shown.replace("XYZ", "ab") == layer.logged


OPENING = json.dumps({"log": "a", "text": "abc"})


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ([OPENING, "{oops"], ":2: not valid JSON"),
        (['{"t": 1, "at": 0}'], ":1: a log must open"),
        ([OPENING, '{"t": 1, "at": 4, "ins": "x"}'], ':2: "at" must be a whole number from 0 to 3'),
        ([OPENING, "", '{"t": 1, "at": 2, "del": 2}'], ':3: "del"'),
        ([OPENING, '{"at": 0, "ins": "x"}'], ':2: "t"'),
        ([OPENING, '{"t": 1, "at": 0, "ins": "x", "by": "cat"}'], ':2: "by"'),
        ([], "no log"),
    ],
)
def test_a_broken_keylog_is_reported_with_its_line(tmp_path, lines, message):
    (tmp_path / "a.keylog").write_text("\n".join(lines))
    with pytest.raises(PurviewError, match=message):
        read_logs(str(tmp_path / "a.keylog"))


def test_aalto_rows_are_put_in_order_and_repaired(tmp_path):
    header = "PARTICIPANT_ID TEST_SECTION_ID SENTENCE USER_INPUT KEYSTROKE_ID PRESS_TIME RELEASE_TIME LETTER KEYCODE"
    presses = [(20, "", 87), (10, "SHIFT", 16), (40, "x", 88), (50, "BKSP", 8), (60, "e", 69), (70, " ", 32)]
    presses += [(80, "o", 71), (90, "CTRL", 17)]
    rows = [["1", "7", 'We "go', "We go", "0", str(t), str(t + 15), key, str(code)] for t, key, code in presses]
    (tmp_path / "keys.txt").write_text("\r\n".join("\t".join(row) for row in [header.split(), *rows]))
    (log,) = read_logs(str(tmp_path / "keys.txt"))
    assert (log.name, final_text(log), log.skipped) == ("7", "We go", {"CTRL": 1})


def test_a_dribble_file_replays_and_says_what_was_skipped(tmp_path):
    keys = b"I recieve x\x7fteh\x1bxsave-buffer\r caf\xe9<left>\x05\x18\x13<f5> 0x8000062\x1b[C\x05 \x00now\r"
    (tmp_path / "keys").write_bytes(keys)
    result = purview("replay", "--json", tmp_path / "keys")
    assert json.loads(result.stdout)["text"] == "I receive the café now\n"
    assert "skipped M-x (1), C-x C-s (1), f5 (1), C-` (1)".replace("`", "@") in result.stderr


@pytest.mark.parametrize(("language", "ending"), [("de", "I recieve it. "), ("en", "I receive it. ")])
def test_a_declared_language_holds_at_later_restart_points(tmp_path, language, ending):
    start = f"---\nlang: {language}\n---\n\n" + "All is well here.\n\n" * 200
    keys = [{"t": 100 * n, "at": len(start) + n, "del": 0, "ins": key} for n, key in enumerate("I recieve it. ")]
    rows = [{"log": "a", "text": start, "syntax": "markdown"}, *keys]
    (tmp_path / "a.keylog").write_text("".join(json.dumps(row) + "\n" for row in rows))
    (row,) = json_rows(purview("replay", "--json", tmp_path / "a.keylog").stdout)
    assert row["text"] == start + ending
