"""The Lisp finds the program, and its source, wherever other tools have put them."""

import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from end_to_end.newcomer import write_program
from support import BIN, EMACS, ROOT, emacs

SOURCE = "(require 'purview-install) (typist-print (purview--source))"


def test_a_program_is_found_outside_the_path(newcomer, monkeypatch):
    folders = [newcomer.folder / variable for variable in ("UV_TOOL_BIN_DIR", "PIPX_BIN_DIR", "XDG_BIN_HOME")]
    for folder in folders:
        monkeypatch.setenv(folder.name, str(folder))
    folders += [newcomer.home / ".local/bin"]
    folders += [newcomer.folder / f"data/{tool}/purview-checker/bin" for tool in ("uv/tools", "pipx/venvs")]
    programs = [str(write_program(folder / "purview", "")) for folder in [newcomer.bin, *folders]]
    lisp = f"(dotimes (_ {len(programs)}) (typist-print (purview--executable)) (delete-file (purview--executable)))"
    assert newcomer.run(lisp) == programs


@pytest.mark.parametrize("place", [Path.symlink_to, lambda new, old: shutil.copy(old, new)], ids=["linked", "copied"])
def test_the_source_is_found_from_a_build_folder_like_straights_or_elpacas(tmp_path, place):
    build, checkout = tmp_path / "build/purview", tmp_path / "repos/purview"
    build.mkdir(parents=True)
    checkout.parent.mkdir()
    checkout.symlink_to(ROOT)
    for file in checkout.glob("elisp/*.el"):
        place(build / file.name, file)
    compiler = [EMACS, "-Q", "--batch", "-L", build, "-f", "batch-byte-compile", build / "purview-install.el"]
    subprocess.run(compiler, check=True)
    assert (build / "purview-install.elc").exists()
    assert Path(emacs(SOURCE, build)[0]).resolve() == ROOT


def test_a_change_to_the_source_is_built_again(newcomer):
    checkout = newcomer.folder / "checkout"
    shutil.copytree(ROOT / "elisp", checkout / "elisp")
    for folder in ("daemon/purview", "lexicon"):
        (checkout / folder).mkdir(parents=True)
    (checkout / "pyproject.toml").write_text("")
    lisp = f"""(installer-run 'small) (write-region "new" nil "{checkout}/lexicon/rule") (installer-run 'small)"""
    assert newcomer.has_stand_in_uv().run(lisp, checkout / "elisp") == [None, None]
    assert newcomer.installed() == ["small", "small"]


def test_lisp_that_has_no_source_installs_only_the_model(newcomer):
    lisp = shutil.copytree(ROOT / "elisp", newcomer.folder / "data/elisp")
    attempt = "(condition-case failure (installer-run 'yes) (user-error (typist-print (cadr failure))))"
    assert "install it from the repository" in newcomer.run(attempt, lisp)[0]
    script = f'case $1 in model) echo $2 >> {newcomer.folder}/installed; [ $2 = install ];; *) exec "{BIN}/purview" "$@";; esac'
    write_program(newcomer.bin / "purview", script)
    assert newcomer.run(attempt, lisp) == [None]
    assert newcomer.installed() == ["status", "install"] and newcomer.built() == []


def test_a_package_from_the_recipe_carries_all_of_the_program(home):
    def wheel_of(source, folder):
        subprocess.run(
            [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder], cwd=source, check=True
        )
        with zipfile.ZipFile(next(folder.iterdir())) as wheel:
            return {file.filename: file.CRC for file in wheel.infolist()}

    lisp = f"""(progn (package-initialize) (package-install-file (recipe-build "recipes/purview" "{home}")))"""
    command = [EMACS, "-Q", "--batch", "-l", "tests/elisp/recipe.el", "--eval", lisp]
    said = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True, timeout=120).stderr
    assert "Warning" not in said and "Error" not in said, said
    package = home / "home/.emacs.d/elpa/purview-1"
    assert len(list(package.rglob("*.elc"))) == len(list(ROOT.glob("elisp/*.el")))
    assert emacs(SOURCE, package) == [f"{package}/.program/"]
    assert wheel_of(package / ".program", home / "theirs") == wheel_of(ROOT, home / "ours")


def test_the_compiled_files_of_an_earlier_version_are_never_loaded(tmp_path):
    """A pull leaves them behind, since git ignores them."""
    lisp = shutil.copytree(ROOT / "elisp", tmp_path / "elisp")
    removed = "authors build choices environment folds gaps holds hooks job menu motion offer program prompt"
    removed += " question search secrets session settle sizes source stale stretch verdicts evil"
    for name in removed.split():
        (lisp / f"purview-{name}.elc").write_text(f'(error "purview-{name}.elc was loaded")')
    everything = " ".join(f"(require '{file.stem})" for file in lisp.glob("*.el"))
    typing = '(typist-buffer) (typist-type "I recieve it. ") (typist-print (buffer-string))'
    assert emacs(f"{everything} {typing}", lisp) == ["I receive it. "]
