import os
import random
import re
import subprocess

import pytest

from purview.checking import diffs
from purview.checking.checked_file import CheckedFile
from purview.checking.fixes import Fix, apply
from purview.text.files import Decoded
from support import BIN

TEXT = "We recieve the café’s mail.\n" + "All is well.\n" * 8 + "A form\x0cfeed.\nThen we recieve it.\n"
APPLIERS = [("patch", "-p0", "--fuzz=0"), ("git", "apply", "-p0")]
FORMS = {
    "plain.txt": TEXT.encode(),
    "bom.txt": TEXT.encode("utf-8-sig"),
    "windows.txt": TEXT.replace("\n", "\r\n").encode("cp1252"),
    "mixed.txt": TEXT.replace("\n", "\r\n", 3).encode(),
    "cr.txt": TEXT.replace("\n", "\r").encode(),
    "unended.txt": TEXT.rstrip().encode(),
    **dict.fromkeys(("a b.txt", " a.txt", "é.txt", 'q"\\.txt', "t\tn\n\x1b.txt", "\udcff \udce9.txt"), TEXT.encode()),
}


def check(*arguments, cwd):
    return subprocess.run([BIN / "purview", "check", *arguments], capture_output=True, cwd=cwd)


@pytest.mark.parametrize("applier", APPLIERS)
def test_a_diff_applies_to_files_as_people_save_and_name_them(tmp_path, applier):
    for name, data in FORMS.items():
        (tmp_path / name).write_bytes(data)
    (tmp_path / "link.txt").symlink_to("plain.txt")
    result = check("--diff", ".", "./bom.txt", tmp_path / "cr.txt", cwd=tmp_path)
    assert (result.returncode, result.stderr) == (1, b"")
    subprocess.run(applier, input=result.stdout, cwd=tmp_path, check=True)
    for name, data in FORMS.items():
        assert (tmp_path / name).read_bytes() == data.replace(b"recieve", b"receive"), name


def test_utf_16_is_refused_with_the_way_out(tmp_path):
    (tmp_path / "a.txt").write_bytes(TEXT.encode("utf-16"))
    result = check("--diff", "a.txt", cwd=tmp_path)
    assert (result.returncode, result.stdout) == (2, b"") and b"UTF-16; use --fix" in result.stderr


def test_any_fixes_give_hunks_that_apply_where_they_say(tmp_path):
    generator, patch, expected = random.Random(2), b"", {}
    for number in range(200):
        text = "".join(generator.choices(["ab ", "c\n", "d\r\n", "e\n\n"], k=generator.randint(2, 60))) + "f"
        text += generator.choice(["", "\n"])
        words = [match.start() for match in re.finditer("[a-f]", text)]
        starts = sorted(generator.sample(words, generator.randint(1, min(4, len(words)))))
        ends = [generator.randint(a + 1, min(b, a + 5)) for a, b in zip(starts, [*starts[1:], len(text)], strict=True)]
        fixes = [Fix(a, b, generator.choice(["X", "", "Y\nZ"])) for a, b in zip(starts, ends, strict=True)]
        (tmp_path / str(number)).write_bytes(text.encode())
        patch += diffs.exact(CheckedFile(str(number), Decoded(text, "utf-8", b""), []), fixes)
        expected[str(number)] = apply(text, fixes).encode()
    said = subprocess.run(APPLIERS[0], input=patch, cwd=tmp_path, check=True, capture_output=True).stdout
    assert b"offset" not in said and {path.name: path.read_bytes() for path in tmp_path.iterdir()} == expected


@pytest.mark.parametrize("form", ["--format=text", "--format=json", "--format=html", "--color=always", "--fix"])
def test_a_name_that_is_not_utf_8_is_reported_on(tmp_path, form):
    (tmp_path / os.fsdecode(b"\xff.txt")).write_text("We recieve a xqzrtk here.")
    result = check(form, ".", b"absent\xfe", cwd=tmp_path)
    assert b"xqzrtk" in result.stdout and result.stderr == b"purview: absent\\udcfe: No such file or directory\n"
