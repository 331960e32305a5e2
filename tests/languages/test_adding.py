"""`purview languages`."""

import shutil

import pytest

from purview import paths
from support import json_rows, purview

# Esperanto has no word frequencies.
WORDS = ["mi", "vi", "la", "kaj", "estas", "havas", "bela/N", "granda/N", "domo/N", "libro/N", "ĝardeno/N", "amiko/N"]
TEXT = "Mi havas belan ĝardenon kaj grandan lirbon kaj amikon."


@pytest.fixture
def dictionary(tmp_path):
    (folder := tmp_path / "my dictionaries").mkdir()
    (folder / "eo.aff").write_text("SET UTF-8\nSFX N Y 1\nSFX N 0 n .\n")
    (folder / "eo.dic").write_text("\n".join([str(len(WORDS)), *WORDS, ""]))
    return folder / "eo.dic"


def found(text):
    result = purview("check", "--format=json", stdin=text)
    return [(row["text"], *row["suggestions"][:1], row["auto"]) for row in json_rows(result.stdout)]


def test_a_language_is_added_listed_and_removed(dictionary):
    assert found(TEXT) != [("lirbon", "libron", False)]
    result = purview("languages", "add", "eo", dictionary)
    assert result.returncode == 0 and "100%" in result.stderr and "marked and never changed" in result.stdout
    shutil.rmtree(dictionary.parent)
    assert purview("languages", "list").stdout.startswith("eo  Esperanto, 12 common words")
    assert found(TEXT) == [("lirbon", "libron", False)]
    assert purview("languages", "remove", "eo").returncode == 0
    assert purview("languages", "list").stdout == "" and found(TEXT) != [("lirbon", "libron", False)]


@pytest.mark.parametrize("place", ["DICPATH", "XDG_DATA_DIRS"])
def test_a_dictionary_is_found_in_the_usual_places(dictionary, monkeypatch, place):
    folder = dictionary.parent.rename(dictionary.parent.with_name("hunspell"))
    monkeypatch.setenv(place, str(folder if place == "DICPATH" else folder.parent))
    assert "eo  Esperanto, in " in purview("languages", "list", "--available").stdout
    assert purview("languages", "add", "esperanto").stdout.startswith("eo  ")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("add", "pt_BR"), "hunspell-pt-br"),
        (("add", "en_GB"), "English is built in"),
        (("add", "../de"), "not the name of a Hunspell dictionary"),
        (("add", "eo", "nowhere/eo.dic"), "no such file"),
        (("remove", "de_DE"), "not among the added languages"),
        (("remove", ".."), "not among the added languages"),
    ],
)
def test_what_cannot_be_done_is_explained(monkeypatch, tmp_path, arguments, cause):
    monkeypatch.setenv("XDG_DATA_DIRS", str(tmp_path))
    result = purview("languages", *arguments)
    assert result.returncode == 2 and cause in result.stderr and "Traceback" not in result.stderr


def test_a_bad_dictionary_leaves_the_added_one_as_it_was(dictionary):
    purview("languages", "add", "eo", dictionary)
    dictionary.write_text("")
    assert "finds no words" in purview("languages", "add", "eo", dictionary).stderr
    assert found(TEXT) == [("lirbon", "libron", False)]


@pytest.mark.parametrize("file", ["language.json", "graph.bin", "eo.dic"])
def test_a_damaged_language_is_warned_of_and_english_goes_on(dictionary, file):
    purview("languages", "add", "eo", dictionary)
    (paths.languages_folder() / "eo" / file).write_text("[")
    result = purview("check", stdin="A wrod here.")
    assert "wrod -> word" in result.stdout and "purview languages add eo" in result.stderr
