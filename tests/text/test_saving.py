import errno
import os
import signal
import struct
import subprocess
import sys

import pytest

from purview.errors import PurviewError
from purview.text.saving import replace_file

ACCESS, DEFAULT = "system.posix_acl_access", "system.posix_acl_default"
# The owner and user 12345 may write, and the group only read. The mask, which the mode shows, allows writing.
ENTRIES = [(0x01, 6, -1), (0x02, 6, 12345), (0x04, 4, -1), (0x10, 6, -1), (0x20, 0, -1)]
ACL = struct.pack("<I", 2) + b"".join(struct.pack("<HHi", *entry) for entry in ENTRIES)
linux = pytest.mark.skipif(sys.platform != "linux", reason="Python reads extended attributes only on Linux")


def metadata(path):
    status = path.stat()
    return status.st_mode, status.st_uid, status.st_gid, {name: os.getxattr(path, name) for name in os.listxattr(path)}


@pytest.fixture
def file(tmp_path):
    (tmp_path / "a").write_text("old text")
    return tmp_path / "a"


@pytest.fixture
def linked(file):
    os.link(file, file.with_name("b"))
    return file


def names(file):
    return sorted(path.name for path in file.parent.iterdir())


@linux
@pytest.mark.parametrize("links", [1, 2])
def test_owner_mode_acl_and_attributes_stay(file, links):
    if links == 2:
        os.link(file, file.with_name("b"))
    if os.getuid() == 0:
        os.chown(file, 123, 456)
    os.setxattr(file, ACCESS, ACL)
    os.setxattr(file, "user.note", b"mine")
    before = metadata(file)
    replace_file(file, b"new")
    assert metadata(file) == before and [path.read_text() for path in file.parent.iterdir()] == ["new"] * links


@linux
def test_the_default_acl_of_the_folder_is_not_gained(file):
    file.chmod(0o660)
    os.setxattr(file.parent, DEFAULT, ACL)
    before = metadata(file)
    replace_file(file, b"new")
    assert metadata(file) == before


def test_a_file_whose_owner_cannot_be_given_is_written_in_place(file, monkeypatch):
    def refuse(*_):
        raise PermissionError(errno.EPERM, "Operation not permitted")

    monkeypatch.setattr(os, "chown", refuse)
    inode = file.stat().st_ino
    replace_file(file, b"a longer new text")
    assert (file.read_text(), file.stat().st_ino, names(file)) == ("a longer new text", inode, ["a"])


def test_the_longest_name_can_be_saved(tmp_path):
    (file := tmp_path / ("é" * 127)).write_text("old")
    replace_file(file, b"new")
    assert file.read_text() == "new"


def with_faults(monkeypatch, failing):
    """These calls of pwrite write a little and then find the disk full."""
    calls, write = [], os.pwrite

    def faulty(descriptor, data, offset):
        calls.append(offset)
        if len(calls) in failing:
            write(descriptor, data[:2], offset)
            raise OSError(errno.ENOSPC, "No space left on device")
        return write(descriptor, data, offset)

    monkeypatch.setattr(os, "pwrite", faulty)


@pytest.mark.parametrize("call", [1, 2, 3])
def test_a_full_disk_leaves_a_linked_file_as_it_was(linked, monkeypatch, call):
    with_faults(monkeypatch, [call])
    with pytest.raises(OSError, match="No space"):
        replace_file(linked, b"a longer new text")
    assert linked.read_text() == "old text" and names(linked) == ["a", "b"]


def test_the_backup_is_named_if_the_file_cannot_be_restored(linked, monkeypatch):
    with_faults(monkeypatch, [3, 4])
    with pytest.raises(PurviewError, match=r"restore .*a\.purview-backup-") as raised:
        replace_file(linked, b"a longer new text")
    (backup,) = linked.parent.glob("*backup*")
    assert backup.read_text() == "old text" and str(backup) in str(raised.value)


def signalled_while_writing(file, number):
    program = f"""if True:
        import os, pathlib
        from purview.text.saving import replace_file
        truncate = os.ftruncate
        os.ftruncate = lambda *arguments: (os.kill(os.getpid(), {number:d}), truncate(*arguments))
        replace_file(pathlib.Path({str(file)!r}), b"new")"""
    return subprocess.run([sys.executable, "-c", program], capture_output=True).returncode


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGINT])
def test_a_signal_waits_until_the_file_is_whole(linked, number):
    assert signalled_while_writing(linked, number) == -number
    assert linked.read_text() == "new" and names(linked) == ["a", "b"]


def test_a_kill_leaves_the_old_text_in_a_private_backup(linked):
    assert signalled_while_writing(linked, signal.SIGKILL) == -signal.SIGKILL
    (backup,) = linked.parent.glob("a.purview-backup-*")
    assert backup.read_text() == "old text" and backup.stat().st_mode & 0o077 == 0


def test_the_folder_is_synced_after_the_rename(tmp_path, monkeypatch):
    synced = []
    monkeypatch.setattr(os, "fsync", lambda fd: synced.append((os.fstat(fd).st_ino, (tmp_path / "a").exists())))
    replace_file(tmp_path / "a", b"new")
    assert synced == [((tmp_path / "a").stat().st_ino, False), (tmp_path.stat().st_ino, True)]
