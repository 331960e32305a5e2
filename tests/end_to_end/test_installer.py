"""What `purview-install` does when it is repeated, interrupted or thwarted."""

import os
import signal
import socket
import subprocess
import sys

import pytest

from end_to_end.newcomer import APART, MENDED, write_program
from purview import __version__, paths
from purview.serve.launch import wait_until
from support import BIN, EMACS, ROOT

STALL = 'echo $$ > "$MISHAPS/../stalled"; echo stalled; exec sleep 60'
INTERRUPTED = "the installation was interrupted; M-x purview-install finishes it"
NO_BUILD = "a package that it needs has no build for this Python and system"
GOES_ON = "checking goes on, but the rest was not installed: "
NO_NETWORK = "cannot install: the package index cannot be reached; check the network"


def test_checking_starts_with_no_restart_and_a_second_run_adds_only_what_is_missing(newcomer):
    lisp = """(typist-buffer "A wrod here. ") (typist-print purview--last-error) (installer-run 'small)
              (typist-wait) (typist-print (typist-marks)) (installer-run 'yes) (installer-run 'yes) (installer-type-a-slip)"""
    missing = "The program is not installed; run M-x purview-install"
    assert newcomer.has_stand_in_uv().run(lisp) == [missing, None, ["wrod"], None, None, MENDED]
    assert newcomer.installed() == ["small", "neural", "model"] and newcomer.has_only(1)
    assert newcomer.environments.parent.stat().st_mode & 0o077 == 0


def test_adding_a_language_installs_its_packages_and_a_later_build_keeps_them(newcomer):
    lisp = """(installer-run 'small) (purview-add-language "ru") (typist-wait (lambda () (not purview--job)))
              (installer-run 'yes) (typist-print (plist-get (purview--environment-info) :languages))
              (typist-buffer) (typist-type "Мы пойдём в магазни за хлебом. ") (typist-print (buffer-string))"""
    assert newcomer.has_stand_in_uv().run(lisp)[-2:] == [True, "Мы пойдём в магазин за хлебом. "]
    assert newcomer.installed() == ["small", "languages", "neural", "model"]


def test_a_program_from_pipx_is_given_the_model_and_its_daemon_is_replaced(newcomer, endpoint):
    theirs = write_program(newcomer.home / ".local/bin/purview", f'exec "{BIN}/purview" "$@"')
    pid = endpoint.holder()
    program = "(typist-print (purview--executable))"
    lisp = f"{program} (installer-type-a-slip) (installer-run 'yes) {program} (installer-type-a-slip)"
    ours = newcomer.environments / "current/bin/purview"
    assert newcomer.has_stand_in_uv().run(lisp) == [str(theirs), MENDED, None, str(ours), MENDED]
    assert endpoint.holder() not in (pid, None) and newcomer.installed() == ["neural", "model"]


@pytest.mark.parametrize(
    "interruption",
    ["(purview-cancel-install)", "(kill-process (purview--job-process purview--job))"],
    ids=["cancelled", "killed"],
)
def test_an_interrupted_upgrade_leaves_the_old_environment_at_work(newcomer, interruption):
    lisp = f"(installer-run 'small) (installer-run-until-stalled 'yes) {interruption} (installer-wait) (installer-type-a-slip)"
    assert newcomer.has_stand_in_uv(neural=STALL).run(lisp) == [None, INTERRUPTED, MENDED]
    assert newcomer.has_only(1) and newcomer.installed() == ["small"]


def test_leaving_emacs_while_the_model_comes_loses_only_the_model(newcomer):
    newcomer.has_stand_in_uv(model=STALL).run("(installer-run-until-stalled 'yes)")
    with pytest.raises(ProcessLookupError):
        os.kill(int((newcomer.folder / "stalled").read_text()), 0)
    assert newcomer.has_stand_in_uv().run("(installer-type-a-slip) (installer-run 'yes)") == [MENDED, None]
    assert newcomer.installed() == ["neural", "model"]


def test_a_second_emacs_waits_its_turn_and_finishes_what_a_killed_one_began(newcomer):
    newcomer.has_stand_in_uv(neural=STALL)
    stalled = newcomer.folder / "stalled"
    lisp = f"(progn {APART} (require 'purview) (setq create-lockfiles nil) (purview-install 'yes) (sleep-for 60))"
    with subprocess.Popen([EMACS, "-Q", "--batch", "-L", ROOT / "elisp", "--eval", lisp]) as first:
        try:
            wait_until(lambda: stalled.exists() and stalled.read_text(), "it never began")
            half_made = newcomer.built()
            (report,) = newcomer.run('(purview-install \'small) (when purview--job (error "Both")) (installer-doctor)')
            assert "under way in another Emacs" in report and "The program is not installed" in report
            assert newcomer.built() == half_made and len(half_made) == 1
        finally:
            first.kill()
    os.kill(int(stalled.read_text()), signal.SIGKILL)
    assert newcomer.has_stand_in_uv().run("(installer-run 'yes) (installer-type-a-slip)") == [None, MENDED]
    assert newcomer.has_only(1) and newcomer.built() != half_made


@pytest.mark.parametrize(
    ("mishaps", "cause", "installed"),
    [
        ({"neural": "echo 'No space left on device (os error 28)'; exit 1"}, "the disk is full", ["small"]),
        ({"neural": "echo 'no wheel'; exit 1"}, "no wheel (see the buffer *Purview install*)", ["small"]),
        ({"neural": "echo 'ERROR: No matching distribution found for onnxruntime'; exit 1"}, NO_BUILD, ["small"]),
        ({"model": r"printf '50%%\rpurview: no network\n' >&2; exit 2"}, "no network", ["neural"]),
    ],
)
def test_checking_goes_on_when_only_the_model_fails(newcomer, mishaps, cause, installed):
    lisp = "(installer-run 'yes) (installer-type-a-slip) (installer-doctor)"
    failure, text, report = newcomer.has_stand_in_uv(**mishaps).run(lisp)
    assert (failure, text, newcomer.installed()) == (GOES_ON + cause, MENDED, installed)
    assert f"PROBLEM  Private copy    {failure}" in report and newcomer.has_only(1)


def test_nothing_is_begun_that_would_fill_the_disk(newcomer):
    lisp = """(dolist (megabytes '(50 250 350))
                (advice-add 'file-system-info :override (lambda (_) (list 0 0 (* free 1000000))))
                (setq free megabytes) (installer-run 'yes))"""
    full = f"the disk is too full: {newcomer.folder}/data has"
    assert newcomer.has_stand_in_uv().run(lisp) == [
        f"cannot install: {full} 50 MB free, and 175 are needed",
        f"{GOES_ON}{full} 250 MB free, and 340 are needed",
        f"{GOES_ON}{full} 350 MB free, and 480 are needed",
    ]
    assert newcomer.installed() == ["small", "neural"]


def test_a_data_folder_that_cannot_be_made_is_named(newcomer):
    (newcomer.folder / "data").write_text("")
    (failure,) = newcomer.has_stand_in_uv().run("(installer-run 'yes)")
    assert failure.startswith("cannot install: ") and f"{newcomer.folder}/data" in failure


@pytest.mark.parametrize("installer", ["pip", "uv"])
def test_no_network_is_one_clear_message(newcomer, monkeypatch, installer):
    newcomer.has_python()
    if installer == "uv":
        newcomer.has_uv()
    for variable in [name for name in os.environ if name.startswith(("PIP_", "UV_")) or "proxy" in name.lower()]:
        monkeypatch.delenv(variable)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        index = f"http://127.0.0.1:{deaf.getsockname()[1]}/simple"
        settings = {"PIP_INDEX_URL": index, "PIP_RETRIES": "1", "PIP_CONFIG_FILE": os.devnull}
        settings |= {
            "UV_DEFAULT_INDEX": index,
            "UV_HTTP_RETRIES": "0",
            "UV_NO_CONFIG": "1",
            "UV_PYTHON_DOWNLOADS": "never",
        }
        for variable, value in settings.items():
            monkeypatch.setenv(variable, value)
        assert newcomer.run("(installer-run 'small)") == [NO_NETWORK]
    assert newcomer.has_only(0)


@pytest.mark.parametrize(
    ("defect", "cause"),
    [
        (None, "there is no Python 3.11 or later; install one, or uv"),
        ("sys.version_info = (3, 9, 2)", "there is no Python 3.11 or later ({} is too old: 3.9); install one, or uv"),
        ("sys.modules['ensurepip'] = None", "{} lacks ensurepip; install python3-venv, or uv"),
    ],
)
def test_no_python_is_one_clear_message(newcomer, defect, cause):
    python = newcomer.bin / "python3"
    if defect:
        write_program(python, f'exec "{sys.executable}" -c "import sys; {defect}; exec(sys.argv[2])" "$@"')
    assert newcomer.run("(installer-run 'yes)") == [f"cannot install: {cause.format(python)}"]


def test_uv_without_a_python_is_one_clear_message(newcomer):
    failure = "cannot install: there is no Python 3.11 or later, and uv could not fetch one"
    assert newcomer.has_uv().run("(installer-run 'yes)") == [failure]


def test_a_broken_environment_is_explained_and_built_again(newcomer):
    newcomer.has_stand_in_uv().run("(installer-run 'small)")
    write_program(newcomer.environments / "current/bin/purview", "echo \"No module named 'purview'\"; exit 1")
    lisp = """(typist-buffer) (typist-wait (lambda () purview--last-error)) (typist-print purview--last-error)
              (installer-run 'small) (installer-type-a-slip)"""
    trouble = "The program is broken (No module named 'purview'); run M-x purview-install"
    assert newcomer.run(lisp) == [trouble, None, MENDED]


def test_a_program_that_has_its_version_but_cannot_mend_a_sentence_is_never_kept(newcomer):
    # Every Python that this program starts lacks a module, as after a build that left it out.
    lacking = newcomer.folder / "lacking"
    lacking.mkdir()
    (lacking / "sitecustomize.py").write_text(
        "import sys; sys.modules['purview.languages.english.evidence.history'] = None"
    )
    broken = write_program(newcomer.folder / "broken", f'PYTHONPATH="{lacking}" exec "{BIN}/purview" "$@"')
    idle = write_program(newcomer.folder / "idle", f"echo purview {__version__}")
    assert __version__ in subprocess.check_output([broken, "--version"], text=True)
    refusal = "cannot install: the new program does not work: "

    (failure,) = newcomer.has_stand_in_uv(small=f'cat {broken} > "$program"').run("(installer-run 'small)")
    assert (
        failure.startswith(refusal) and "purview.languages.english.evidence.history" in failure and newcomer.has_only(0)
    )
    (failure,) = newcomer.has_stand_in_uv(small=f'cat {idle} > "$program"').run("(installer-run 'small)")
    assert failure == refusal + "it did not mend a slip" and newcomer.has_only(0)

    lisp = f"""(installer-run 'small) (copy-file "{broken}" (purview--private-program) t)
               (installer-run 'small) (installer-type-a-slip)"""
    assert newcomer.has_stand_in_uv().run(lisp) == [None, None, MENDED]


def test_the_users_own_settings_do_not_fail_an_installation(newcomer):
    paths.settings_file().parent.mkdir(parents=True)
    paths.settings_file().write_text('auto = "off"')
    paths.words_file().write_text("recieve\n")
    assert newcomer.has_stand_in_uv().run("(installer-run 'small)") == [None]


def test_a_program_that_the_user_chose_is_not_passed_over(newcomer):
    lisp = """(setq purview-program "/opt/purview")
              (condition-case failure (purview-install 'yes) (user-error (typist-print (cadr failure))))"""
    (refusal,) = newcomer.has_stand_in_uv().run(lisp)
    assert "/opt/purview" in refusal and newcomer.installed() == []


def test_the_doctor_says_whether_the_model_is_in_use(newcomer):
    lisp = """(installer-run 'small) (typist-buffer) (installer-doctor)
              (dolist (fields '((:model "loaded" :model_detail "Tiny") (:model "resting" :model_detail "Tiny")
                                (:model "off") (:model "failed" :model_detail "it is damaged") nil))
                (cl-letf (((symbol-function 'purview--doctor-status) (lambda () fields))) (installer-doctor)))"""
    _, *reports = newcomer.has_stand_in_uv().run(lisp)
    assert f"Private copy    version {__version__}" in reports[0]
    assert [line for report in reports for line in report.splitlines() if " Model " in line] == [
        "ok       Model           not in use: M-x purview-install installs it",
        "ok       Model           in use: Tiny",
        "ok       Model           in use: Tiny, which loads when it is needed",
        "ok       Model           not in use: the settings switch it off",
        "PROBLEM  Model           Not in use: it is damaged",
        "ok       Model           unknown: this daemon does not say",
    ]
