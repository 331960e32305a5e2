"""An added language works wherever English does."""

import json
import re

import pytest

import purview as api
from support import json_rows, purview

TYPED = "Danke für deine Nachircht von gestern. We recieve it. "
MEANT = "Danke für deine Nachricht von gestern. We receive it. "
ITALIAN = "Questo è un libro molto interessante. Non ho ancora capito perché sia così lungo. Domani andiamo tutti al mare con gli amici. "


@pytest.mark.parametrize(
    ("typed", "meant", "encoding"),
    [
        (TYPED, MEANT, "utf-8"),
        (TYPED, MEANT, "cp1252"),
        *(("Мы пойдём в магазни за хлебом.\r\n", "Мы пойдём в магазин за хлебом.\r\n", code) for code in ("cp1251", "koi8-r", "utf-16")),
    ],
)  # fmt: skip
def test_fix_keeps_the_code_page(languages, tmp_path, typed, meant, encoding):
    (file := tmp_path / "a.txt").write_bytes(typed.encode(encoding))
    assert purview("check", "--fix", file).returncode == 0 and file.read_bytes() == meant.encode(encoding)


def test_cached_findings_do_not_outlast_a_language(languages, tmp_path):
    (file := tmp_path / "a.txt").write_text(TYPED)
    assert "Nachricht" in purview("check", file).stdout
    purview("languages", "remove", "de")
    assert "Nachricht" not in purview("check", file).stdout


def test_a_file_variable_and_a_project_narrow_the_choice(languages, tmp_path):
    (file := tmp_path / "a.txt").write_text(TYPED)
    (tmp_path / ".purview.toml").write_text('languages = ["en"]')
    assert "Nachricht" not in purview("check", file).stdout
    file.write_text(f'-*- purview-languages: "en,de" -*-\n\n{TYPED}')
    assert "Nachricht" in purview("check", file).stdout


def test_records(languages):
    (row,) = json_rows(purview("check", "--jsonl", stdin=json.dumps({"id": 1, "text": TYPED})).stdout)
    assert [finding["suggestions"][0] for finding in row["findings"]] == ["Nachricht", "receive"]


def test_the_python_functions(languages):
    assert api.fix(TYPED) == MEANT
    assert [finding.text for finding in api.check(TYPED, languages=["en"])] == ["recieve"]


def test_replay(languages, tmp_path):
    (log := tmp_path / "a.dribble").write_bytes(TYPED.encode("latin-1"))
    corrections = re.findall(r"correct (\w+) -> (\w+)", purview("replay", log).stdout)
    assert corrections == [("Nachircht", "Nachricht"), ("recieve", "receive")]


def test_explain(languages):
    explanation = purview("explain", TYPED).stdout
    assert "language: de_DE" in explanation and "'Nachricht' (from spelling" in explanation


def test_the_language_server(languages, language_server):
    buffer = language_server().start().open(TYPED).awaits("Nachircht", "recieve")
    assert buffer.act("Nachircht", 'Change "Nachircht" to "Nachricht"').awaits("recieve")


def test_the_language_server_tells_once_of_a_language_that_is_not_added(language_server):
    client = language_server().start()
    for name in ("untitled:1", "untitled:2"):
        client.open(ITALIAN + "\n\nWe did not recieve the mail that you sent.", name).awaits("recieve")
    client.until(lambda: client.shown)
    (message,) = client.shown
    assert "Italian is not checked" in message and "purview languages add it" in message


def test_the_pipe_takes_one_dictionary_or_several(languages):
    def wrong(dictionaries):
        return purview("pipe", "-l", "-d", dictionaries, stdin="Nachricht\nNachircht\nмагазни\n").stdout.split()

    assert wrong("de_DE") == ["Nachircht"] and wrong("de_DE,ru_RU,american") == ["Nachircht", "магазни"]
    assert str(languages / "de_DE/de_DE") in purview("pipe", "-D").stdout.splitlines()
    assert "no added language" in purview("pipe", "-d", "it_IT", stdin="").stderr
