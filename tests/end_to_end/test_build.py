"""What goes into a wheel and an sdist, wherever the source lies and whatever has been left in it."""

import shutil
import subprocess
import sys
import tarfile
import zipfile
from pathlib import Path

import pytest

from support import ROOT

# A file of each kind, with its place in a wheel.
PROGRAM = {
    "daemon/purview/version.py": "purview/version.py",
    "daemon/purview/py.typed": "purview/py.typed",
    "daemon/purview/evidence/history.py": "purview/evidence/history.py",
    "elisp/purview.el": "purview/data/elisp/purview.el",
    "lexicon/pack/words.bin": "purview/data/lexicon/pack/words.bin",
    "lexicon/rules/tuning.toml": "purview/data/lexicon/rules/tuning.toml",
}
METADATA = ["pyproject.toml", "README.md", "LICENSE", "lexicon/CREDITS.md", "lexicon/NOTICES.txt"]
FOR_DEVELOPERS = ["Makefile", ".ci/run", "docs/install.md", "lexicon/builder/judge.py", "tests/support.py"]
JUNK = [
    "daemon/purview/__pycache__/version.cpython-311.pyc",
    "daemon/purview/version.py~",
    "daemon/purview/.version.py.swp",
    "daemon/purview/.mypy_cache/a.json",
    "elisp/purview.elc",
    "elisp/purview-autoloads.el",
    "elisp/#purview.el#",
    "lexicon/rules/tuning.toml.~1~",
    "purview-pkg.el",
    ".cache/emacs-30/emacs",
    ".venv/ready",
    "data/corpus/private.txt",
    "dist/old.whl",
]


@pytest.fixture
def source(tmp_path):
    """A small copy with no .gitignore, as a package archive has it, in an ~/.emacs.d that has one."""
    folder = tmp_path / ".emacs.d/elpa/purview"
    for name in [*PROGRAM, *METADATA, *FOR_DEVELOPERS, *JUNK]:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).touch()
    for name in ("pyproject.toml", "daemon/purview/version.py"):
        shutil.copy(ROOT / name, folder / name)
    (tmp_path / ".emacs.d/.gitignore").write_text("history*\n*.bin\n*.el\n/docs/\n")
    return folder


def build(source, hook):
    """Calls one of the hooks that pip and uv do."""
    script = f"import hatchling.build; print(hatchling.build.{hook}('../built'))"
    name = subprocess.check_output([sys.executable, "-c", script], cwd=source, text=True)
    return source.parent / "built" / name.strip()


def installed_by(wheel):
    with zipfile.ZipFile(wheel) as archive:
        return {name: archive.read(name) for name in archive.namelist() if ".dist-info/" not in name}


def test_a_wheel_has_all_of_the_program_and_no_junk(source):
    # Emacs locks a file that has unsaved changes with a link to nowhere.
    (source / "elisp/.#purview.el").symlink_to("user@host.1")
    assert set(installed_by(build(source, "build_wheel"))) == set(PROGRAM.values())


def test_an_sdist_has_all_of_the_source_and_no_junk(source, tmp_path):
    with tarfile.open(build(source, "build_sdist")) as archive:
        names = {name.partition("/")[2] for name in archive.getnames()}
    # Hatchling always adds the nearest .gitignore, which no build reads.
    assert names - {".gitignore"} == {*PROGRAM, *METADATA, *FOR_DEVELOPERS, "PKG-INFO"}


def test_an_editable_install_only_points_at_the_source(source):
    (paths,) = installed_by(build(source, "build_editable")).values()
    assert set(map(Path, paths.decode().splitlines())) == {source / "daemon", source / "lexicon"}
