import os
import pty
import subprocess
import unicodedata
from html.parser import HTMLParser

import pytest

from purview import paths
from support import BIN, json_rows, purview

TEXT = "His fiancée did not recieve teh “mail”.\n\nIt came form Spain, with a xqzrtk in it.\n"
FIXED = TEXT.replace("recieve teh", "receive the")


def marked(*arguments, **options):
    return [row["text"] for row in json_rows(purview("check", "--format=json", *arguments, **options).stdout)]


def test_folders_syntaxes_and_jobs(tmp_path):
    (tmp_path / "sub").mkdir()
    (tmp_path / ".git").mkdir()
    for name in ("a.md", "sub/b.org", "sub/c.tex", "d.py", ".git/e.txt"):
        (tmp_path / name).write_text("A wrod, `a teh b`, =a adn b= here.")
    alone = purview("check", ".", cwd=tmp_path).stdout
    assert [line.split(" ->")[0] for line in alone.splitlines()][:4] == [
        "a.md:1:3: wrod",
        "a.md:1:23: adn",
        "sub/b.org:1:3: wrod",
        "sub/b.org:1:12: teh",
    ]
    assert "d.py" not in alone and ".git" not in alone
    assert purview("check", "--no-cache", "--jobs", 2, ".", cwd=tmp_path).stdout == alone
    assert marked("--syntax", "markdown", tmp_path / "d.py") == ["wrod", "adn"]


def test_files_as_people_save_them_give_the_same_findings(tmp_path):
    forms = [TEXT.encode(encoding) for encoding in ("utf-8", "utf-8-sig", "utf-16", "cp1252")]
    changes = [("\n", "\r\n"), ("\n", "\r"), (" ", "\u00a0"), (" ", "\t"), (" ", "\n"), ("ai", "a\u00adi")]
    forms += [TEXT.replace(old, new).encode() for old, new in changes]
    forms += [TEXT.rstrip().encode(), unicodedata.normalize("NFD", TEXT).encode()]
    for number, data in enumerate(forms):
        (tmp_path / f"{number:02}.txt").write_bytes(data)
    rows = json_rows(purview("check", "--format=json", tmp_path).stdout)
    expected = [("recieve", ["receive"]), ("teh", ["the"]), ("form", ["from"]), ("xqzrtk", [])]
    assert [(row["text"], row["suggestions"][:1]) for row in rows] == expected * len(forms)


@pytest.mark.parametrize(
    ("encoding", "mark"), [("utf-8", b""), ("utf-8", b"\xef\xbb\xbf"), ("utf-16-be", b"\xfe\xff"), ("cp1252", b"")]
)
def test_fix_keeps_every_other_byte(tmp_path, encoding, mark):
    def saved(text):
        return mark + text.replace("\n", "\r\n", 1).encode(encoding)

    (real := tmp_path / "real.txt").write_bytes(saved(TEXT))
    real.chmod(0o640)
    (link := tmp_path / "link.txt").symlink_to(real)
    result = purview("check", "--fix", link)
    assert real.read_bytes() == saved(FIXED) and link.is_symlink() and real.stat().st_mode & 0o777 == 0o640
    assert result.returncode == 1 and [line.split()[1] for line in result.stdout.splitlines()] == ["form", "xqzrtk:"]


def test_fix_leaves_a_read_only_file_and_filters_standard_input(tmp_path):
    (tmp_path / "a.txt").write_text(TEXT)
    (tmp_path / "a.txt").chmod(0o444)
    assert "left as it is" in purview("check", "--fix", tmp_path / "a.txt").stderr
    assert (tmp_path / "a.txt").read_text() == TEXT
    assert purview("check", "--fix", stdin=TEXT).stdout == FIXED


def test_a_diff_changes_nothing_and_applies(tmp_path):
    (tmp_path / "a.txt").write_text("Fine.\nI recieve it.")
    diff = purview("check", "--diff", "a.txt", cwd=tmp_path).stdout
    assert (tmp_path / "a.txt").read_text() == "Fine.\nI recieve it."
    subprocess.run(["git", "apply", "-p0"], input=diff, text=True, cwd=tmp_path, check=True)
    assert (tmp_path / "a.txt").read_text() == "Fine.\nI receive it."


def test_a_terminal_gets_colour_and_the_offending_line(tmp_path):
    (tmp_path / "a.txt").write_text("Fine.\nA wrod here.\x1b]0;title\x07")
    ours, theirs = pty.openpty()
    environment = os.environ | {"TERM": "xterm", "NO_COLOR": ""}
    subprocess.run([BIN / "purview", "check", tmp_path / "a.txt"], stdout=theirs, stderr=theirs, env=environment)
    shown = os.read(ours, 4096).decode()
    assert "    A \x1b[1;4;31mwrod\x1b[0m here." in shown and "\x1b]" not in shown


def test_html_keeps_the_text_as_text():
    class Page(HTMLParser):
        text, tags = "", ()

        def handle_starttag(self, tag, attributes):
            self.tags += ((tag, dict(attributes)),)

        def handle_data(self, data):
            self.text += data

    text = 'A wrod "é" & <script>alert(1)</script> <img src=x>'
    page = Page()
    page.feed(purview("check", "--format", "html", stdin=text).stdout)
    assert text in page.text and {"script", "img", "link"}.isdisjoint(tag for tag, _ in page.tags)
    (mark,) = [attributes for tag, attributes in page.tags if tag == "mark"]
    assert (
        mark["tabindex"] == "0" and "Suggestions: word" in mark["data-note"] and "Context: A wrod" in mark["data-note"]
    )


def test_settings_and_words_by_user_project_and_file(tmp_path):
    (tmp_path / "sub").mkdir()
    (file := tmp_path / "sub/a.txt").write_text("The colour of the blorptch and the vrbnx. We could of gone.")
    assert marked(file) == ["blorptch", "vrbnx", "of"]
    assert marked("--dialect", "en_US", file) == ["colour", "blorptch", "vrbnx", "of"]
    paths.settings_file().parent.mkdir(parents=True)
    paths.settings_file().write_bytes('dialect\u00a0= "en_GB"\r\nrules-off = ["modal-of"]'.encode("utf-16"))
    (tmp_path / ".purview-words").write_text("blorptch\n")
    (tmp_path / ".purview.toml").write_text('rules-off = ["near-word", "function-word", "extra-word"]\n')
    file.write_text(file.read_text() + "\n\n LocalWords: vrbnx")
    assert marked(file) == []
    assert marked("--dialect", "en_US", file) == ["colour"]


@pytest.mark.parametrize(
    ("contents", "message"),
    [
        ("\nlag = 7", ":2: lag cannot be 7"),
        ("\n\nlag = ", ":3: not valid TOML"),
        ('program = "sh"', ":1: unknown setting"),
    ],
)
def test_a_bad_setting_is_reported_with_file_and_line(tmp_path, contents, message):
    (tmp_path / ".purview.toml").write_text(contents)
    result = purview("check", stdin="Fine.", cwd=tmp_path)
    assert result.returncode == 2 and f".purview.toml{message}" in result.stderr


@pytest.mark.parametrize(
    "text",
    [
        "Ich habe heute keine Zeit, weil ich noch arbeiten muss. Morgen fahren wir mit dem Zug nach Hamburg.",
        "Je ne sais pas pourquoi il est parti si tôt. Nous avons une question importante pour le gouvernement.",
        "El gobierno anunció una nueva reforma para los estudiantes. La familia tiene un problema diferente.",
        "Это предложение написано по-русски. 这是中文。",
    ],
)
def test_another_language_is_not_buried_and_never_changed(text):
    rows = json_rows(purview("check", "--format=json", stdin=f"{text}\n\nThen we recieve the mail.").stdout)
    assert len(rows) <= 3 and [row["text"] for row in rows if row["auto"]] == ["recieve"]
