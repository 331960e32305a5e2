import os
import random
import subprocess

import pytest

from purview import paths
from purview.checking.scan import Scan
from purview.markup.syntaxes import Syntaxes
from support import ROOT, json_rows, purview

PROGRAM = "# We recieve it.\nrecieve = 1\nprint(recieve)\n"


@pytest.fixture(autouse=True)
def in_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def write(tmp_path):
    def write(files):
        for name, text in files.items() if isinstance(files, dict) else ((name, "A wrod.") for name in files.split()):
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_bytes(text if isinstance(text, bytes) else text.encode())

    return write


def scanned(*names, exclude=(), **changes):
    return list(Scan(Syntaxes(paths.RULES), changes, exclude).files(names))


def git(*arguments):
    return subprocess.run(["git", *arguments], check=True, capture_output=True, text=True).stdout


def marked(*arguments, **options):
    return [row["text"] for row in json_rows(purview("check", "--format=json", *arguments, **options).stdout)]


def test_a_scan_ignores_just_what_git_does(write):
    folders = ["", "a/", "a/b/", "a/b/a/", "b/", "c [1]/", "x.md.d/"]
    write({f"{folder}{name}": "" for folder in folders for name in ("x.md", "y.txt", "#z.md", "é z.md")})
    git("init", "-q")
    globs = "*|*/|*.md|x.md|/x.md|x.md/|a|a/|/a|b/|a/b|a/*|a/**|**/b|**/a/x.md|a/**/y.txt|?.txt|[xy].*|\\#z.md|#z.md"
    globs = [*globs.split("|"), "é*", "x.md  ", "c \\[1]/", "**", "/*", "**/", "a/**/", "b/*.md", "", "/", "[", "a\\"]
    generator = random.Random(1)
    for _ in range(300):
        rules = {
            name: generator.choice(["\n", "\r\n"]).join(
                generator.choice(["", "", "!"]) + glob for glob in generator.sample(globs, generator.randint(0, 3))
            )
            for name in (".gitignore", "a/.gitignore", "a/b/.gitignore", "c [1]/.gitignore", ".git/info/exclude")
        }
        write(rules)
        kept = {name for name in git("ls-files", "-zo", "--exclude-standard").split("\0")[:-1] if ".git" not in name}
        assert set(scanned(".")) == kept, rules
        if below := {name for name in kept if name.startswith("a/b/")}:
            assert set(scanned("a/b")) == below, rules


def test_rules_stop_at_the_top_of_a_repository_and_reach_a_second_working_tree(write):
    write("main/a.md main/b.md")
    write({".gitignore": "a.md"})
    git("init", "-q", "main")
    git("-C", "main", "add", ".")
    git("-C", "main", "-c", "user.name=A", "-c", "user.email=a@example.org", "commit", "-qm", "First")
    git("-C", "main", "worktree", "add", "-q", "../second")
    write({"main/.git/info/exclude": "\ufeffb.md"})
    assert scanned("main") == ["main/a.md"] and scanned(".") == ["main/a.md", "second/a.md"]


def test_exclude_is_relative_to_the_file_that_gives_it(write):
    write("p/old/a.md p/docs/old/a.md p/docs/a.gen.md p/docs/keep.gen.md p/docs/news/a.md p/own/a.gen.md p/b.tmp.md")
    write({"p/.purview.toml": 'exclude = ["/old", "docs/news/", "*.gen.md", "!keep.*"]', "p/own/.purview.toml": ""})
    write({str(paths.settings_file()): 'exclude = "*.tmp.md"'})
    assert scanned("p") == ["p/docs/keep.gen.md", "p/docs/old/a.md", "p/own/a.gen.md"]
    assert scanned("p/docs") == ["p/docs/keep.gen.md", "p/docs/old/a.md"]
    assert scanned("p", exclude=["p/docs/old", "own/*.md"]) == ["p/docs/keep.gen.md"]


def test_what_is_named_is_always_read(write):
    write("a.md b.md c.md d.md build/e.md")
    write({".gitignore": "a.md\nbuild/"})
    result = purview("check", "--exclude", "b.*", "--exclude", "c.md", ".", "a.md", "b.md", "build")
    assert [line.split(":")[0] for line in result.stdout.splitlines()] == ["d.md", "a.md", "b.md", "build/e.md"]
    assert result.stderr == ""


def test_source_files_are_taken_in_by_the_flag_or_their_folders_setting(write):
    write({"a.py": PROGRAM, "run": "#!/bin/sh\n", "data.xyzzy": "", "b.c": b"\0\1", "sub/c.py": PROGRAM})
    write({"sub/.purview.toml": "code = true"})
    assert scanned(".") == ["sub/c.py"] and scanned(".", code=True) == ["a.py", "run", "sub/c.py"]
    assert marked("--code", ".").count("recieve") == 2 and marked("--no-code", ".") == []


def test_binary_files_and_pipes_are_passed_over_and_reading_none_is_reported(write):
    write({"a.txt": b"\x89PNG\0\0\1", "b.py": "", ".git/c.md": ""})
    os.mkfifo("d.md")
    result = purview("check", ".")
    assert (result.returncode, result.stderr) == (0, "purview: read no files; passed over 3 files and 1 folder\n")
    assert "a binary file" in purview("check", "a.txt").stderr
    write({"e.txt": "Wide text.".encode("utf-16")})
    assert scanned(".") == ["e.txt"]


def test_a_folder_with_bad_settings_is_reported_once_and_left_alone(write):
    write("a.md sub/b.md sub/c.md")
    write({"sub/.purview.toml": "exclude = 5"})
    result = purview("check", ".")
    assert result.returncode == 2 and result.stdout.startswith("a.md") and result.stderr.count(".toml:1: exclude") == 1


def test_syntax_code_never_takes_code_for_comments(write, tmp_path):
    write({"a.py": "# We did teh work.\nrecieve = 1\n", "a.xyzzy": "then we recieve it\n"})
    purview("check", "--fix", "--syntax", "code", "a.py", "a.xyzzy")
    assert (tmp_path / "a.py").read_text() == "# We did the work.\nrecieve = 1\n"
    assert (tmp_path / "a.xyzzy").read_text() == "then we recieve it\n"


@pytest.mark.parametrize("arguments", [("absent.md", "other.md"), ("--jsonl",), ("--format=html", ".")])
def test_an_unknown_syntax_is_one_error(arguments):
    result = purview("check", "--syntax", "nonesuch", *arguments, stdin='{"id": 1, "text": "a"}\n')
    assert (result.returncode, result.stdout) == (2, "")
    assert result.stderr.startswith("purview: syntax cannot be 'nonesuch'") and result.stderr.count("\n") == 1


def test_a_file_takes_the_settings_and_words_of_its_real_folder(write, tmp_path):
    write({"a/.purview.toml": 'dialect = "en_GB"', "a/.purview-words": "vrbnx", "c/.purview-words": "blorptch"})
    write({"b/x.txt": "The colour and flavor of the vrbnx.", "c/d/y.txt": "The color of the blorptch."})
    (tmp_path / "a/folder").symlink_to("../c/d")
    (tmp_path / "a/file.txt").symlink_to("../c/d/y.txt")
    assert marked("../b/x.txt", "../b", cwd="a") == ["colour", "vrbnx"] * 2
    assert marked("folder/y.txt", "folder", "file.txt", cwd="a") == []


def test_one_rule_file_is_found_from_its_settings_file(write):
    write({"p/.purview.toml": 'rule-files = "my.rules"', "p/a.txt": "We utilize the tool."})
    write({"p/my.rules": (ROOT / "tests/fixtures/format-1/mine.rules").read_text()})
    assert marked("p/a.txt") == ["utilize"]


@pytest.mark.parametrize(
    ("before", "after", "british"),
    [
        ('<!-- -*- mode: markdown; purview-dialect: "en_GB"; -*- -->\n\n', "", True),
        ('#!/bin/sh\n# -*- purview-dialect:"en_GB" -*-\n\n', "", True),
        ("", '\n\n<!-- Local Variables: -->\r\n<!-- purview-dialect: "en_GB" -->\r\n<!-- End: -->\r\n', True),
        ('-*- purview-dialect: "en_GB" -*-\n\n', "\n\n% Local Variables:\n% purview-dialect: nil\n% End:", False),
        ('Text.\n\n-*- purview-dialect: "en_GB" -*-\n\n', "", False),
        ("", '\n\nLocal Variables:\npurview-dialect: "en_GB"\n', False),
        ("", '\n\nLocal Variables:\nEnd:\npurview-dialect: "en_GB"\n', False),
    ],
)
def test_the_dialect_that_emacs_keeps_in_a_file(write, before, after, british):
    write({"a.md": f"{before}The colour is good.{after}", ".purview.toml": 'dialect = "en_US"'})
    assert ("colour" not in marked("a.md")) == british


def test_a_flag_overrides_the_files_dialect_and_a_bad_one_is_named(write):
    write({"a.txt": '-*- purview-dialect: "fr" -*-\n\nThe colour is good.'})
    assert "colour" in marked("--dialect", "en_US", "a.txt")
    assert "a.txt: in the file variable purview-dialect, dialect cannot be 'fr'" in purview("check", "a.txt").stderr
