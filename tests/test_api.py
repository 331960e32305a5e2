import doctest
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import fields

import pytest

import purview
from purview import api, paths
from purview.engine.settings import Settings
from support import ROOT, json_rows
from support import purview as command

TEXT = "We did not recieve teh `recieve_it` mail.\r\n\r\nIt came form Spain 😀 with a xqzrtk.\r\n"


def python(code):
    return subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout


def test_the_documented_examples():
    results = doctest.testfile(str(ROOT / "docs/python.md"), module_relative=False)
    assert results.attempted and not results.failed


def test_check_gives_what_the_command_does():
    printed = json_rows(command("check", "--syntax=markdown", "--format=json", stdin=TEXT).stdout)
    verdicts = purview.check(TEXT, syntax="markdown")
    assert [(v.start, v.end, list(v.suggestions)) for v in verdicts] == [
        (row["start"], row["end"], row["suggestions"]) for row in printed
    ]
    assert [TEXT[v.start : v.end] for v in verdicts] == ["recieve", "teh", "form", "xqzrtk"]


def test_fix_changes_only_what_is_sure():
    assert purview.fix(TEXT, "markdown") == TEXT.replace("recieve teh", "receive the")
    assert purview.fix(TEXT, "markdown", auto="off") == TEXT
    assert purview.fix("teh = 1  # It is not recieved.\n", "python") == "teh = 1  # It is not received.\n"
    assert purview.fix("We recieve it", "code") == "We recieve it"
    assert purview.fix("") == ""


def test_nothing_of_one_call_reaches_the_next():
    assert purview.check("It is a xqzrtk.", words=["xqzrtk"]) == []
    assert purview.check("The colour is red.", dialect="en_US") != []
    assert [v.text for v in purview.check("The colour is a xqzrtk.")] == ["xqzrtk"]


@pytest.mark.parametrize(
    ("arguments", "error", "cause"),
    [
        ({"syntax": "klingon"}, purview.PurviewError, "syntax cannot be 'klingon'"),
        ({"dialect": "fr"}, purview.PurviewError, "dialect cannot be 'fr'"),
        ({"colour": True}, purview.PurviewError, "unknown setting 'colour'"),
        ({"words": "one"}, TypeError, "list of str"),
        ({"text": b"bytes"}, TypeError, "not bytes"),
    ],
)
def test_bad_arguments_are_named(arguments, error, cause):
    with pytest.raises(error, match=cause):
        purview.check(**{"text": "Text."} | arguments)


def test_every_setting_for_a_text_has_its_type():
    assert set(api.SettingArguments.__annotations__) == {f.name for f in fields(Settings) if f.init} - {
        "exclude",
        "code",
    }


def test_threads_get_what_one_would():
    calls = [
        (TEXT * n + "The colour is grey.", dialect) for n in range(1, 9) for dialect in ("en_US", "en_GB", "en_CA")
    ]
    alone = [purview.check(text, dialect=dialect) for text, dialect in calls]
    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(lambda call: purview.check(call[0], dialect=call[1]), calls)) == alone


def test_no_file_of_the_user_is_opened(home):
    command("words", "add", "xqzrtk")
    paths.settings_file().write_text('auto = "off"\n')
    # It does look for added languages.
    is_users = f"'{home}' in str(args[0]) and str(args[0]) != '{paths.languages_folder()}'"
    watch = f"sys.addaudithook(lambda event, args: args and {is_users} and print(event, args[0]))"
    code = (
        f"import sys, purview; {watch}; print(purview.fix('Teh end is teh end.'), purview.check('A xqzrtk.')[0].text)"
    )
    assert python(code).endswith("is the end. xqzrtk\n") and str(home) not in python(code)


def test_importing_it_imports_nothing_else():
    code = "import sys; before = set(sys.modules); import purview; print(*set(sys.modules) - before)"
    assert python(code) == "purview\n"
