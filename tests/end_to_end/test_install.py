"""Installs Purview as users do, and runs it away from the checkout."""

import json
import os
import shutil
import subprocess
import sys

import pytest

from support import ROOT, emacs, purview

# Before any test has moved HOME, where pip may have its settings.
PIP_ENVIRONMENT = dict(os.environ)


def run(*command, cwd):
    subprocess.run(list(map(str, command)), cwd=cwd, env=PIP_ENVIRONMENT, check=True)


def wheel(tmp_path):
    run(sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path / "dist", cwd=ROOT)
    return next((tmp_path / "dist").iterdir())


def git_url(tmp_path):
    clone = shutil.copytree(ROOT, tmp_path / "clone", ignore=shutil.ignore_patterns(".*", "__pycache__", "dist"))
    run("git", "init", "-q", cwd=clone)
    run("git", "add", ".", cwd=clone)
    run("git", "-c", "user.name=Test", "-c", "user.email=test@example.org", "commit", "-qm", "All", cwd=clone)
    return f"git+file://{clone}"


@pytest.mark.parametrize("source", [wheel, git_url])
def test_an_installed_copy_does_the_whole_job(source, tmp_path, monkeypatch):
    run(sys.executable, "-m", "venv", "--without-pip", "env", cwd=tmp_path)
    run(sys.executable, "-m", "pip", "--python", "env/bin/python", "install", "-q", source(tmp_path), cwd=tmp_path)
    monkeypatch.setenv("PATH", str(tmp_path / "env/bin"), prepend=":")
    installed = {"program": tmp_path / "env/bin/purview", "cwd": tmp_path}

    assert "wrod -> word" in purview("check", stdin="A wrod here.", **installed).stdout
    replayed = purview("replay", "--json", ROOT / "examples/letter.keylog", **installed)
    assert "I receive the mail" in json.loads(replayed.stdout)["text"]
    lisp = purview("elisp-dir", **installed).stdout.strip()
    assert lisp.startswith(str(tmp_path))
    typed = emacs('(typist-buffer) (typist-type "I recieve teh mail ") (typist-report)', lisp, tmp_path)
    assert typed == [["I receive the mail |", []]]
