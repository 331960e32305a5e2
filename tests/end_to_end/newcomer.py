"""A user who has yet to install Purview: an empty home, a bare PATH, and a repository to install from."""

import os
import re
import shlex
import shutil
import subprocess
import sys
import time
from pathlib import Path

from purview.serve.launch import wait_until
from support import BIN, EMACS, ROOT, emacs
from terminal import Terminal

MENDED = "I receive it. "
QUESTION = "Install it? (yes, small or no)"
# Programs of the machine's own must not be found, and no Lisp archive is to be asked.
APART = """(setq purview--system-folders nil package-archives nil inhibit-startup-screen t
                 native-comp-deferred-compilation nil native-comp-jit-compilation nil)"""
_TOOLS = ("sh", "env", "git", "tmux", "rm", "mkdir", "cat", "chmod", "sleep", "touch", "ln", "gzip", "uname")
_TOOLS += ("dirname", "realpath", "as", "ld", EMACS)


def emacs_version():
    command = [EMACS, "-Q", "--batch", "--eval", "(princ emacs-major-version)"]
    return int(subprocess.run(command, capture_output=True, check=True).stdout)


def documented_form(page, holding, url="URL"):
    (form,) = [form for form in re.findall(r"```elisp\n(.*?)```", (ROOT / page).read_text(), re.S) if holding in form]
    return form.replace('"URL"', f'"{url}"')


def write_program(path, script):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f"#!/bin/sh\n{script}\n")
    path.chmod(0o755)
    return path


def commit_a_copy(folder):
    """A repository of the work tree as it is, committed or not."""
    ignored = [line.strip("/") for line in (ROOT / ".gitignore").read_text().split()]
    shutil.copytree(ROOT, folder, ignore=shutil.ignore_patterns(".git", *ignored))
    identity = ["-c", "user.name=Test", "-c", "user.email=test@example.org", "-c", "core.compression=0"]
    for command in (["init", "-q"], ["add", "."], ["commit", "-qm", "All"]):
        subprocess.run(["git", *identity, *command], cwd=folder, check=True)
    return folder


class Newcomer:
    def __init__(self, folder, monkeypatch):
        self.folder, self.home, self.bin = folder, folder / "home", folder / "bin"
        self.environments = folder / "data/purview/environments"
        self.bin.mkdir()
        for tool in filter(None, map(shutil.which, _TOOLS)):
            (self.bin / Path(tool).name).symlink_to(tool)
        monkeypatch.setenv("PATH", str(self.bin))
        monkeypatch.setenv("SHELL", "/bin/sh")
        for variable in [name for name in os.environ if re.match("PIPX_|UV_(TOOL|INSTALL)_|XDG_BIN", name)]:
            monkeypatch.delenv(variable)
        # It is uv's to fetch a Python, and no test's.
        monkeypatch.setenv("UV_PYTHON_DOWNLOADS", "never")

    def has_python(self):
        (self.bin / "python3").symlink_to(Path(sys.executable).resolve())
        return self

    def has_uv(self):
        (self.home / ".local/bin").mkdir(parents=True)
        (self.home / ".local/bin/uv").symlink_to(BIN / "uv")
        return self

    def has_stand_in_uv(self, **mishaps):
        """Each mishap is a line of shell, for the stage that it is named after. They replace any earlier ones."""
        folder = self.folder / "mishaps"
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir()
        for stage, script in mishaps.items():
            (folder / stage).write_text(script)
        script = Path(__file__).with_name("stand_in_uv.sh")
        write_program(self.bin / "uv", f"export MISHAPS='{folder}' REAL_PURVIEW='{BIN}/purview'; . '{script}'")
        return self

    def installed(self):
        """The stages that the stand-in has finished."""
        log = self.folder / "installed"
        return log.read_text().split() if log.exists() else []

    def run(self, lisp, load_path=ROOT / "elisp"):
        return emacs(f'{APART} (load "{ROOT}/tests/elisp/installer.el" nil t) {lisp}', load_path)

    def built(self):
        return sorted(path.name for path in self.environments.glob("python-*"))

    def has_only(self, count):
        """Leftovers are removed in the background."""
        wait_until(lambda: len(self.built()) == count, f"there are not {count} environments")
        return True


class OwnEmacs(Terminal):
    """An Emacs with the user's own init file, and nothing of the tests' loaded."""

    def start_with(self, init, *arguments):
        folder = self.folder / "home/.emacs.d"
        folder.mkdir(exist_ok=True)
        (folder / "early-init.el").write_text(APART)
        (folder / "init.el").write_text(init)
        line = shlex.join([EMACS, "-nw", "--no-site-file", *arguments])
        self._run("new-session", "-d", "-x", "110", "-y", "30", "-c", self.folder, line)
        return self

    def awaits(self, text, timeout=300):
        try:
            wait_until(lambda: text in self.screen() or time.sleep(0.2), f"{text!r} never showed", timeout)
        finally:
            print(self.screen())
        return self
