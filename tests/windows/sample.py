"""Checks and fixes a folder of many kinds of file. Run as a script, it prints the results, for another system's tests."""

import json
import os
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path

TESTS = Path(__file__).resolve().parents[1]
PURVIEW = shutil.which("purview", path=sysconfig.get_path("scripts"))
SLIPS = "His fiancée did not recieve teh “mail” → it was lost.\n\nIt has a xqzrtk in it.\n"
NOTEBOOK = {"cells": [{"cell_type": "markdown", "source": SLIPS.splitlines(keepends=True)}]}
FILES = {
    "unix.md": SLIPS.encode(),
    "a folder/dos.txt": SLIPS.replace("\n", "\r\n").encode(),
    "a folder/naïve 日本.txt": SLIPS.encode("utf-16"),
    "a folder/legacy.txt": SLIPS.replace("→", "–").encode("cp1252"),
    "a folder/ignored.md": SLIPS.encode(),
    "a folder/old/excluded.md": SLIPS.encode(),
    "notes.ipynb": json.dumps(NOTEBOOK, indent=1).encode(),
    "program.py": b"# We did not recieve the rows.\r\nrows = []\r\n",
    ".gitignore": b"/a folder/ignored.md\r\n# caf\xe9\r\n",
    ".purview.toml": b'exclude = ["a folder/old/"]\ncode = true\ndialect = "en_US"\nneural = false\n',
}


def purview(*arguments, stdin=b"", cwd=None):
    return subprocess.run([PURVIEW, *map(str, arguments)], input=stdin, capture_output=True, cwd=cwd, timeout=300)


def copy_tree(source, target):
    """The usual way to copy a file is one that Wine 8 lacks."""
    return shutil.copytree(source, target, copy_function=shutil.copyfile)


def results(folder):
    copy_tree(TESTS / "pages", folder / "pages")
    for name, data in FILES.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(data)

    def output(*flags):
        result = purview("check", *flags, ".", cwd=folder)
        assert result.returncode in (0, 1) and not result.stderr, result.stderr
        return result.stdout.decode()

    findings = [json.loads(line) for line in output("--format=json").splitlines()]
    found = {
        "findings": [row | {"path": row["path"].replace(os.sep, "/")} for row in findings],
        "sarif": json.loads(output("--format=sarif", "--no-cache", "--jobs=2"))["runs"][0]["results"],
        "github": output("--format=github", "--exclude=pages"),
        "diff": output("--diff", "--exclude=pages", "--exclude=naïve*", "--exclude=legacy.txt"),
        "noted": output("--write-baseline=known.baseline", "--exclude=pages"),
    }
    output("--fix", "--jobs=2")
    files = sorted(path for path in folder.rglob("*") if path.is_file())
    return found | {
        "files": {path.relative_to(folder).as_posix(): path.read_bytes().decode("latin-1") for path in files}
    }


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        os.environ |= {"XDG_CONFIG_HOME": scratch, "XDG_DATA_HOME": scratch}
        os.environ.pop("GITHUB_WORKSPACE", None)
        json.dump(results(Path(scratch, "sample")), sys.stdout)
