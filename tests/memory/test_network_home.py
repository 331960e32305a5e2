"""The stores on a network file system, which has no shared memory, and locks only what is open for writing."""

import errno
import fcntl
import os
import sqlite3
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest

from purview import paths, system
from purview.checking.run import ReportFormat, Task
from purview.memory.habits import Habits
from purview.memory.personal import PersonalWords


@pytest.fixture
def mount(tmp_path, monkeypatch):
    """Has the table of mounts give this type to the file system that the test's files are on."""

    def mount_as(kind):
        devices = {path.stat().st_dev for path in (tmp_path, paths.habits_file().parents[2])}
        lines = [
            f"9 1 {os.major(d)}:{os.minor(d)} / /my\\040home rw shared:1 - {kind} host:/home rw\n" for d in devices
        ]
        (tmp_path / "mounts").write_text("".join(["8 1 999:9 / /other rw - nfs host:/other rw\n", *lines]))
        monkeypatch.setattr(system, "_MOUNTS", tmp_path / "mounts")

    return mount_as


@pytest.fixture
def nfs_locks(monkeypatch):
    def flock(descriptor, operation, real=fcntl.flock):
        if operation & fcntl.LOCK_EX and fcntl.fcntl(descriptor, fcntl.F_GETFL) & os.O_ACCMODE == os.O_RDONLY:
            raise OSError(errno.EBADF, "Bad file descriptor")
        real(descriptor, operation)

    monkeypatch.setattr(fcntl, "flock", flock)


def journal_mode():
    with closing(sqlite3.connect(paths.habits_file())) as database:
        return database.execute("PRAGMA journal_mode").fetchone()[0]


def slips(habits=None):
    habits = habits or Habits(paths.habits_file())
    habits.refresh()
    return sorted(habit.wrong for habit in habits)


def crash_after(statements):
    program = "import os, sqlite3, sys; kept = sqlite3.connect(sys.argv[1]).executescript(sys.argv[2]); os._exit(0)"
    subprocess.run([sys.executable, "-c", program, paths.habits_file(), statements], check=True)


@pytest.mark.parametrize(
    ("kind", "mode"), [("nfs4", "delete"), ("cifs", "delete"), ("fuse.sshfs", "delete"), ("ext4", "wal")]
)
def test_only_a_local_store_has_a_write_ahead_log(mount, kind, mode):
    mount(kind)
    first, second = Habits(paths.habits_file()), Habits(paths.habits_file())
    for habits, slip in ((first, "grat"), (second, "secrte"), (first, "teh")):
        habits.learn(slip, "meant")
        habits.sync()
    assert slips() == slips(second) == ["grat", "secrte", "teh"] and journal_mode() == mode
    assert second.forget("secrte") == 1 and slips(first) == ["grat", "teh"]
    assert not any(b"secrte" in path.read_bytes() for path in paths.habits_file().parent.iterdir())


@pytest.mark.parametrize(
    ("source", "is_remote"), [("/dev/disk3s5", False), ("host:/home", True), ("//me@host/home", True)]
)
def test_without_a_table_of_mounts_df_is_asked(tmp_path, monkeypatch, source, is_remote):
    listing = f"Filesystem 512-blocks Used Available Capacity Mounted on\n{source} 9 4 5 44% /Volumes/a:b\n"
    monkeypatch.setattr(system, "_MOUNTS", tmp_path / "absent")
    monkeypatch.setattr(
        subprocess, "run", lambda command, **_: subprocess.CompletedProcess(command, 0, listing.encode())
    )
    assert system.is_on_network(tmp_path) == is_remote


def test_a_store_with_a_log_is_converted_for_good_and_loses_nothing(mount):
    mount("ext4")
    (habits := Habits(paths.habits_file())).learn("grat", "grant")
    habits._close()
    crash_after("INSERT INTO pairs VALUES ('adn', 'and', 1, 0)")
    mount("nfs")
    (remote := Habits(paths.habits_file())).learn("teh", "the")
    assert list(paths.habits_file().parent.iterdir()) == [paths.habits_file()]
    mount("ext4")
    Habits(paths.habits_file()).learn("wrod", "word")
    assert slips(remote) == ["adn", "grat", "teh", "wrod"] and journal_mode() == "delete"


def test_a_change_that_a_crash_left_half_made_is_not_read(mount):
    mount("nfs")
    Habits(paths.habits_file()).learn("grat", "grant")
    many = "WITH n(i) AS (SELECT 1 UNION SELECT i + 1 FROM n WHERE i < 9999) INSERT INTO pairs SELECT i, i, 1, 0 FROM n"
    crash_after(f"PRAGMA cache_size = 1; BEGIN; {many}")
    assert paths.habits_file().with_name("habits.sqlite-journal").exists() and slips() == ["grat"]


@pytest.mark.parametrize("kind", ["nfs", "unheard-of"])
def test_writers_of_a_list_take_turns_and_leave_no_file_behind(mount, nfs_locks, kind):
    mount(kind)
    words = [f"word{number}" for number in range(24)]
    with ThreadPoolExecutor(6) as pool:
        assert sum(pool.map(lambda word: PersonalWords(paths.words_file()).add([word]), words)) == 24
    assert sorted(paths.words_file().read_text().split()) == sorted(words)
    assert list(paths.words_file().parent.iterdir()) == [paths.words_file()]


def test_a_file_with_hard_links_is_fixed(tmp_path, nfs_locks, checker, monkeypatch):
    monkeypatch.setattr("purview.checking.run.checker", lambda: checker)
    (tmp_path / "a.txt").write_text("I recieve it.")
    (tmp_path / "b.txt").hardlink_to(tmp_path / "a.txt")
    assert list(Task(ReportFormat.TEXT, True, None, {}).outputs(str(tmp_path / "a.txt"))) == []
    assert (tmp_path / "b.txt").read_text() == "I receive it."
