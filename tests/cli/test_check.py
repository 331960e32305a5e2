import json
import subprocess

from support import BIN, json_rows, purview


def test_text_form_and_exit_codes(tmp_path):
    (tmp_path / "bad.txt").write_bytes("Fine.\r\n🎈 a wrod here".encode("utf-16"))
    (tmp_path / "good.txt").write_text("All is well.\n")
    assert purview("check", "good.txt", cwd=tmp_path).returncode == 0
    found = purview("check", "good.txt", "bad.txt", cwd=tmp_path)
    assert found.returncode == 1 and found.stdout.startswith("bad.txt:2:5: wrod -> word")
    trouble = purview("check", "absent.txt", "bad.txt", cwd=tmp_path)
    assert (trouble.returncode, trouble.stdout) == (2, found.stdout)
    assert trouble.stderr == "purview: absent.txt: No such file or directory\n"


def test_json_form():
    (row,) = json_rows(purview("check", "--format", "json", stdin="🎈\nI recieve it.").stdout)
    expected = {"line": 2, "column": 3, "start": 4, "end": 11, "text": "recieve", "verdict": "correct", "auto": True}
    assert expected.items() <= row.items() and row["suggestions"][0] == "receive" and 0.9 < row["probability"] <= 1
    assert row["path"] and row["rule"] and row["message"]


def test_jsonl_answers_each_record_at_once():
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen([BIN / "purview", "check", "--jsonl"], **pipes) as process:
        for name, text, count in (("a", "A wrod here.", 1), (2, "", 0), ("c", "It is \ud800 fine.", 0)):
            print(json.dumps({"id": name, "text": text}), file=process.stdin, flush=True)
            answer = json.loads(process.stdout.readline())
            assert (answer["id"], len(answer["findings"])) == (name, count)
    assert process.returncode == 0


def test_jsonl_goes_on_after_a_bad_record():
    result = purview("check", "--jsonl", stdin='oops\n{"id": 1}\n{"id": 2, "text": "A wrod."}\n')
    assert [(row["id"], "error" in row) for row in json_rows(result.stdout)] == [(None, True), (1, True), (2, False)]
    assert result.returncode == 2 and "<stdin>:2" in result.stderr
