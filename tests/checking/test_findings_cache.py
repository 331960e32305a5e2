"""The cache of findings: a file is checked again only if something that they depend on has changed."""

import json
import os
import shutil
import sqlite3
import sys
from contextlib import closing
from pathlib import Path

import pytest

from purview import paths
from purview.checking import findings, run, workers
from purview.checking.checked_file import SourceFile
from purview.checking.run import ErrorMessage, ReportFormat, Task, WarningMessage
from purview.engine.checker import Checker
from purview.errors import PurviewError
from purview.memory.habits import Habits
from purview.neural.conversion.install import install
from purview.neural.interface import Prediction
from purview.text import store
from support import purview
from tiny_model import write_gguf

TEXT = "We recieve the mail form Spain.\n\nThe café has a xqzrtk in it.\n"
NOTEBOOK = json.dumps({"cells": [{"cell_type": "markdown", "source": [TEXT]}]})
TASK = Task(ReportFormat.JSON, fix=False, syntax=None, changes={})


def write(path, text):
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    Path(path).write_text(text)


def database():
    return closing(sqlite3.connect(paths.cache_folder() / store.FILE, isolation_level=None))


class Command:
    """Runs `check` in this process, as if in a new one each time, and notes which files reach the engine."""

    def __init__(self, pack, monkeypatch):
        self._pack, self._monkeypatch, self.checked = pack, monkeypatch, []
        verdicts = SourceFile.verdicts

        def noting(file, checker, unchecked):
            self.checked.append(file.name)
            return verdicts(file, checker, unchecked)

        monkeypatch.setattr(SourceFile, "verdicts", noting)

    def start(self):
        checker = Checker(True, self._pack)
        self._monkeypatch.setattr(run, "checker", lambda: checker)
        store._store_in.cache_clear()
        findings._installation.cache_clear()
        self.checked.clear()
        return checker

    def __call__(self, *names, jobs=1, **options):
        self.start()
        return list(run.check_files(TASK._replace(**options), list(names or ["a.txt"]), jobs))

    def misses(self, *names, **options):
        outputs = self(*names, **options)
        assert outputs and not any(isinstance(output, ErrorMessage) for output in outputs)
        return bool(self.checked)


@pytest.fixture
def check(pack, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("LANGUAGE", raising=False)
    write("a.txt", TEXT)
    return Command(pack, monkeypatch)


class Model:
    """It finds everything equally likely, and fails at its first `failures` questions."""

    failures = 0

    def predict(self, prefix, pieces, ahead, least):
        return Prediction([[cost] for cost in self.score(prefix, pieces)], {})

    def score(self, prefix, continuations):
        if self.failures:
            self.failures -= 1
            raise MemoryError
        return [-5.0] * len(continuations)


@pytest.fixture
def model(tmp_path, monkeypatch):
    install(write_gguf(tmp_path / "tiny.gguf"))
    model = Model()
    monkeypatch.setattr("purview.engine.installed_model.open_scorer", lambda *_: model)
    return model


@pytest.mark.parametrize("form", ReportFormat)
def test_every_format_is_the_same_from_the_cache(check, form):
    write("b.ipynb", NOTEBOOK)
    afresh = check("a.txt", "b.ipynb", format=form)
    assert len(afresh) >= 2 and check.checked == ["a.txt", "b.ipynb"]
    assert check("a.txt", "b.ipynb", format=form) == afresh and not check.checked


def test_a_hit_needs_no_pipeline_and_no_parser(check, monkeypatch):
    write("b.ipynb", NOTEBOOK)
    write("clean.md", "All is well.\n")
    afresh = check("b.ipynb", "clean.md")
    for name in ("engine.checker.Pipeline", "markup.syntaxes.Syntax", "checking.checked_file.Notebook"):
        monkeypatch.setattr(f"purview.{name}", None)
    assert check("b.ipynb", "clean.md") == afresh


def test_a_file_is_fixed_from_the_cache_in_its_own_encoding(check):
    afresh = check(fix=True)
    Path("a.txt").write_text(TEXT, "utf-16")
    assert check(fix=True) == afresh and not check.checked
    assert Path("a.txt").read_text("utf-16") == TEXT.replace("recieve", "receive")


def test_a_baseline_hides_findings_from_the_report_and_not_from_the_cache(check):
    afresh = check(is_cached=False)
    assert purview("check", "--no-cache", "--write-baseline", "known", "a.txt").returncode == 0
    known = run.Baseline(Path("known"))
    assert check(baseline=known) == check(baseline=known) == [] and not check.checked
    assert check() == afresh and not check.checked


def test_a_hit_advances_the_progress_bar_as_far(check):
    def totals():
        reports = []
        check.start()
        list(TASK.outputs("a.txt", reports.append))
        return sum(report.words for report in reports), sum(report.characters for report in reports)

    assert totals() == totals() == (len(TEXT.split()), len(TEXT)) and not check.checked


def test_only_files_that_have_changed_go_to_workers(check, monkeypatch):
    names = [f"{letter}.txt" for letter in "abcdef"]
    for name in names:
        write(name, f"{TEXT}\nSee {name} for more.\n")
    check("a.txt", "c.txt", "d.txt", "f.txt")
    started, start = [], workers._Worker
    monkeypatch.setattr(workers, "_Worker", lambda work: started.append(work) or start(work))
    afresh = check(*names, is_cached=False)
    assert check(*names, jobs=4) == afresh and len(started) == 2 and not check.checked
    write("e.txt", TEXT)
    assert check(*names, jobs=4) == afresh and len(started) == 2 and check.checked == ["e.txt"]


def learn_a_habit():
    Habits(paths.habits_file()).learn("xqzrtk", "piano")


CHANGES = {
    "text": lambda: write("a.txt", TEXT.replace("mail", "post")),
    "own words": lambda: write("a.txt", f"{TEXT}\nLocalWords: xqzrtk\n"),
    "own dialect": lambda: write("a.txt", f'-*- purview-dialect: "en_GB" -*-\n{TEXT}'),
    "user's settings": lambda: write(paths.settings_file(), "precision = 0.5"),
    "project's settings": lambda: write(".purview.toml", "precision = 0.5"),
    "personal words": lambda: write(paths.words_file(), "xqzrtk"),
    "project's words": lambda: write(".purview-words", "xqzrtk"),
    "habits": learn_a_habit,
}


@pytest.mark.parametrize("change", CHANGES)
def test_a_change_to_the_users_files_is_noticed(check, change):
    check()
    CHANGES[change]()
    assert check.misses() and not check.misses()
    assert check() == check(is_cached=False)


# The dialect and the level of `auto` are those that are assumed, but here they are set.
@pytest.mark.parametrize("changes", [{"dialect": "en_US"}, {"auto": "nonwords"}, {"lag": 1}, {"code": True}])
def test_each_choice_of_settings_has_its_own_findings(check, changes):
    assert check.misses() and check.misses(changes=changes)
    assert not check.misses() and not check.misses(changes=changes)


def test_the_dialect_of_the_locale_counts(check, monkeypatch):
    check()
    monkeypatch.setenv("LANGUAGE", "en_GB")
    assert check.misses()


def test_the_syntax_counts_and_the_rest_of_the_name_does_not(check):
    check()
    for name in ("b.txt", "a.md"):
        write(name, TEXT)
    assert check.misses("a.md") and check.misses(syntax="org") and not check.misses("b.txt")
    assert all('"b.txt"' in output.content for output in check("b.txt"))


def test_an_edit_to_a_rule_file_is_noticed_and_so_is_its_loss(check):
    changes = {"rule-files": str(Path("my.rules").absolute())}
    for advice in ("House style", "Our own style"):
        write("my.rules", f"house: {{ mail }} => post\n  why  {advice}")
        assert advice in str(check(changes=changes)) and not check.misses(changes=changes)
    Path("my.rules").unlink()
    assert "no such file of rules" in check(changes=changes)[0].text


@pytest.mark.parametrize("part", ["source/engine/a.py", "rules/patterns/a.txt", "pack/a.bin", "libraries/new"])
def test_a_change_to_the_installation_is_noticed(check, pack, tmp_path, monkeypatch, part):
    check()  # This opens the pack's models.
    write("source/engine/a.py", "")
    write("libraries/old", "")
    os.utime("libraries", (0, 0))
    shutil.copytree(pack.folder, "pack", copy_function=os.symlink)
    shutil.copytree(pack.rules, "rules")
    monkeypatch.setattr(paths, "PACKAGE", tmp_path / "source")
    monkeypatch.setattr(pack, "folder", tmp_path / "pack")
    monkeypatch.setattr(pack, "rules", tmp_path / "rules")
    monkeypatch.setattr(sys, "path", [*sys.path, str(tmp_path / "libraries")])
    assert check.misses() and not check.misses()
    write(part, "# New")
    assert check.misses()


def test_another_python_is_noticed(check, monkeypatch):
    check()
    monkeypatch.setattr(sys, "version", "4.0")
    assert check.misses()


def test_the_model_counts_and_so_does_how_it_is_asked(check, model, tmp_path):
    assert check.misses() and check.misses(is_thorough=True) and check.misses(changes={"neural": False})
    assert not check.misses() and not check.misses(is_thorough=True)
    os.utime(paths.model_folder() / "weights.bin", (0, 0))
    assert check.misses()
    shutil.rmtree(paths.model_folder())
    assert check.misses() and not check.misses(changes={"neural": False})


def test_what_is_found_while_the_model_fails_is_not_stored(check, model):
    write("b.txt", f"{TEXT}\nThat is all.\n")
    for _ in range(2):
        model.failures = 1
        assert "checking goes on without it" in str(check("a.txt", "b.txt"))
        assert check.checked == ["a.txt", "b.txt"]
    assert check.misses("b.txt") and not check.misses("b.txt")


def test_what_is_found_while_the_model_is_taken_away_is_not_stored(check, model, tmp_path):
    check.start()
    outputs = TASK.outputs("a.txt")
    next(outputs)
    paths.model_folder().rename(away := paths.model_folder().with_name("away"))
    list(outputs)
    away.rename(paths.model_folder())
    assert check.misses()


@pytest.mark.parametrize("word_list", [paths.words_file, lambda: Path(".purview-words")])
def test_the_cache_is_not_used_while_a_word_list_is_unreadable(check, word_list):
    write(word_list(), "walrus\n")
    afresh = check()
    write(word_list(), "walrus\n\0\n")
    for _ in range(2):
        *found, warning = check()
        assert isinstance(warning, WarningMessage) and not any(json.loads(line.content)["auto"] for line in found)
    write(word_list(), "walrus\n")
    assert check() == afresh and '"auto": true' in afresh[0].content


def test_a_hit_still_warns_of_unreadable_habits(check):
    write(paths.habits_file(), "not a database" * 99)
    afresh = check()
    assert "cannot read your habits" in afresh[-1].text and check() == afresh and not check.checked


def test_a_check_that_is_cut_short_is_not_stored(check):
    def fail(progress):
        raise PurviewError("cut short")

    check.start()
    next(TASK.outputs("a.txt"))
    assert list(TASK.outputs("a.txt", fail)) == [ErrorMessage("cut short")]
    assert check.misses()


def test_nothing_is_stored_for_what_may_be_secret(check):
    write("a.gpg", TEXT)
    write("b.org", f"* Bank :crypt:\n{TEXT}")
    Path("link.txt").symlink_to("a.gpg")
    assert len(check("a.gpg", "b.org", "link.txt", jobs=2)) >= 3
    for name in ("-", "/dev/stdin"):
        assert "recieve" in purview("check", "--jobs=2", name, stdin=TEXT).stdout
    assert not paths.cache_folder().exists()


def test_the_command_keeps_a_private_cache_unless_told_not_to(check):
    afresh = purview("check", "--no-cache", "a.txt").stdout
    assert "recieve" in afresh and not paths.cache_folder().exists()
    assert purview("check", "a.txt").stdout == afresh
    (file,) = paths.cache_folder().iterdir()
    assert [path.stat().st_mode & 0o777 for path in (file.parent, file)] == [0o700, 0o600]
    before = file.read_bytes()
    # Another process makes the same key, and so has nothing to add.
    assert purview("check", "a.txt").stdout == afresh and file.read_bytes() == before


def test_no_cache_does_not_read_it_either(check):
    check()
    assert check.misses(is_cached=False)


def test_a_damaged_cache_is_replaced(check):
    afresh = check()
    with database() as connection:
        connection.execute("UPDATE answers SET answer = CAST(replace(answer, 'receive', 'deceive') AS BLOB)")
    assert check() == afresh and check.checked and not check.misses()
    write(paths.cache_folder() / store.FILE, "not a database" * 99)
    assert check() == afresh and check.checked and not check.misses()


def test_a_locked_cache_costs_only_time(check, monkeypatch):
    monkeypatch.setattr(store, "_SECONDS_FOR_LOCK", 0)
    afresh = check()
    with database() as connection:
        connection.execute("BEGIN EXCLUSIVE")
        assert check() == afresh and check.checked


def test_a_cache_that_is_read_only_is_still_read(check, monkeypatch):
    afresh, connect = check(), sqlite3.connect
    # A file's mode would not stop root.
    monkeypatch.setattr(sqlite3, "connect", lambda path, *a, **k: connect(f"file:{path}?mode=ro", *a, uri=True, **k))
    assert check.misses(syntax="org") and check.misses(syntax="org")
    assert check() == afresh and not check.checked


def test_there_may_be_no_place_or_no_room_for_the_cache(check, tmp_path, monkeypatch):
    write("a.txt", TEXT * 60)
    afresh = check(is_cached=False)
    write(paths.cache_folder(), "a file")
    assert check() == afresh
    small = store.AnswerStore(tmp_path / "small", most_bytes=3 * 4096)
    monkeypatch.setattr(findings, "users_store", lambda: small)
    assert check() == check() == afresh and check.checked
