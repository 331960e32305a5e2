"""What a terminal shows during a long check."""

import fcntl
import os
import pty
import re
import struct
import subprocess
import termios

import pytest

from support import BIN

# It would take minutes to check.
LONG = "Here is a xqzrtk.\n" + "".join(f"They sent {number} parcels from the depot.\n" for number in range(200_000))
BAR = re.compile(r"\d+% .*? ([\d,]+) words, [\d:]+ left")


@pytest.mark.parametrize("arguments", [["a.txt"], ["--jobs=2", "a.txt", "b.txt"], ["-"]])
def test_the_words_the_time_left_and_the_findings_come_while_a_file_is_checked(tmp_path, arguments):
    for name in ("a.txt", "b.txt"):
        (tmp_path / name).write_text(LONG)
    ours, theirs = pty.openpty()
    fcntl.ioctl(theirs, termios.TIOCSWINSZ, struct.pack("4H", 24, 80, 0, 0))
    command, shown = [BIN / "purview", "check", *arguments], ""
    with (tmp_path / "a.txt").open() as given:
        process = subprocess.Popen(command, cwd=tmp_path, stdin=given, stdout=theirs, stderr=theirs)
    os.close(theirs)
    try:
        while len(set(BAR.findall(shown))) < 3 or "xqzrtk" not in shown:
            shown += os.read(ours, 4096).decode(errors="replace")
        assert process.poll() is None
    finally:
        process.terminate()
        process.wait()
        os.close(ours)
    counts = [int(count.replace(",", "")) for count in BAR.findall(shown)]
    assert counts == sorted(counts) and counts[-1] < 200_000
