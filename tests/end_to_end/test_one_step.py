"""From an empty home to a corrected typo, by the manual's own forms, with the real git, pip and uv."""

import json
import subprocess

import pytest

from end_to_end.newcomer import APART, QUESTION, OwnEmacs, commit_a_copy, documented_form, emacs_version
from support import EMACS, ROOT, purview

HAS_PACKAGE_VC = emacs_version() >= 30


@pytest.fixture(scope="module")
def url(tmp_path_factory):
    return f"file://{commit_a_copy(tmp_path_factory.mktemp('origin') / 'purview.git')}"


@pytest.fixture
def own_emacs(newcomer):
    own_emacs = OwnEmacs(newcomer.folder)
    yield own_emacs
    own_emacs.close()


def assert_only_the_package_is_compiled(checkout):
    compiled = {path.relative_to(checkout) for path in checkout.rglob("*.elc")}
    assert compiled == {path.relative_to(ROOT).with_suffix(".elc") for path in ROOT.glob("elisp/*.el")}


def answer_and_type(own_emacs, answer, success):
    own_emacs.awaits(QUESTION).type(f"{answer}\r").awaits("Purview:installing program").awaits(success)
    own_emacs.awaits("Purview)").type("I recieve teh mail ").expect("I receive the mail")


def start_as_the_readme_says(url, newcomer, own_emacs):
    subprocess.run(["git", "clone", "-q", url, newcomer.home / "purview"], check=True)
    own_emacs.start_with(documented_form("README.md", "load-path"), "a.txt")


def test_the_readmes_form_with_uv(url, newcomer, own_emacs):
    start_as_the_readme_says(url, newcomer.has_python().has_uv(), own_emacs)
    answer_and_type(own_emacs, "small", "Purview: installed")
    own_emacs.press("C-c", "z").expect("I receive teh mail")


@pytest.mark.skipif(not HAS_PACKAGE_VC, reason="use-package has :vc from Emacs 30")
def test_the_use_package_form_with_pip(url, newcomer, own_emacs):
    newcomer.has_python()
    own_emacs.start_with(documented_form("docs/install.md", ":vc", url), "a.txt")
    answer_and_type(own_emacs, "small", "Purview: installed")
    assert_only_the_package_is_compiled(newcomer.home / ".emacs.d/elpa/purview")
    assert "*Compile-Log*" not in own_emacs.screen()
    installed = {path.name for path in newcomer.environments.glob("current/lib/*/site-packages/*")}
    assert "purview" in installed
    assert not installed & {"onnx", "onnxruntime", "tiktoken", "wordfreq"}


@pytest.mark.skipif(HAS_PACKAGE_VC, reason="the form is for older Emacsen")
def test_the_form_that_clones_with_uv(url, newcomer, own_emacs):
    newcomer.has_python().has_uv()
    own_emacs.start_with(documented_form("docs/install.md", '"clone"', url), "a.txt")
    answer_and_type(own_emacs, "small", "Purview: installed")
    assert_only_the_package_is_compiled(newcomer.home / ".emacs.d/purview")
    assert "uv = " in (newcomer.environments / "current/pyvenv.cfg").read_text()


@pytest.mark.skipif(HAS_PACKAGE_VC, reason="it is slow, and the same in every Emacs")
def test_a_language_is_added_with_its_packages(url, newcomer, own_emacs):
    start_as_the_readme_says(url, newcomer.has_python().has_uv(), own_emacs)
    answer_and_type(own_emacs, "small", "Purview: installed")
    own_emacs.command("purview-add-language").awaits("Add language").type("es_ES\r").awaits("Purview: added es_ES")
    own_emacs.type("now. Hay que escrivir una carta a mi hermano. ").expect("Hay que escribir una carta")


@pytest.mark.real_model
def test_one_yes_gives_the_model(url, newcomer, own_emacs):
    start_as_the_readme_says(url, newcomer.has_python().has_uv(), own_emacs)
    answer_and_type(own_emacs, "yes", "Purview: installed, with the model")
    assert purview("model", "status", program=newcomer.environments / "current/bin/purview").returncode == 0
    own_emacs.command("purview-doctor").expect("ok       Model           in use")


@pytest.mark.skipif(not HAS_PACKAGE_VC, reason="package-vc is tested in Emacs 30")
def test_package_vc_compiles_without_a_warning_and_the_commands_are_there_at_once(url, newcomer):
    def run(lisp):
        command = [EMACS, "--batch", "--no-site-file", "--eval", f"(progn {APART} (package-initialize) {lisp})"]
        return subprocess.run(command, capture_output=True, text=True, timeout=120, check=True)

    said = run(documented_form("docs/install.md", "package-vc-install", url)).stderr
    assert "installed" in said and "Warning" not in said and "Error" not in said, said
    commands = "'(purview-doctor purview-install purview-cancel-install purview-mode global-purview-mode)"
    loaded = run(f"(princ (json-serialize (vector (seq-every-p #'commandp {commands}) (not (featurep 'purview)))))")
    assert json.loads(loaded.stdout) == [True, True]
