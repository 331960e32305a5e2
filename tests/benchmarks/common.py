"""What the benchmarks share: their text, and running a command under measurement."""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[2]
PURVIEW = str(Path(sys.executable).with_name("purview"))


class Run(NamedTuple):
    seconds: float
    megabytes: float
    output: str


def run(command, text=""):
    with tempfile.TemporaryFile() as given, tempfile.TemporaryFile() as taken:
        given.write(text.encode())
        given.seek(0)
        began = time.perf_counter()
        process = subprocess.Popen(command, stdin=given, stdout=taken)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - began
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode not in (0, 1):
            sys.exit(f"{command} failed")
        taken.seek(0)
        return Run(seconds, usage.ru_maxrss / (1 << 20 if sys.platform == "darwin" else 1 << 10), taken.read().decode())


def _texts(files):
    return [json.loads(line)["text"] for path in files for line in path.read_text().splitlines()]


def _own_paragraphs(paths):
    print("With no SETS, the text is the project's own.", file=sys.stderr)
    parts = (" ".join(part.split()) for path in paths for part in path.read_text().split("\n\n"))
    return [part for part in parts if part[:1].isalpha()]


def paragraphs(sets):
    """Clean prose."""
    files = sorted(Path(sets).glob("clean-*.jsonl"))
    return _texts(files) if files else _own_paragraphs(sorted([*ROOT.glob("docs/*.md"), *ROOT.glob("tests/pages/*.*")]))


def documents(folders):
    files = (path for folder in folders for path in sorted(Path(folder).glob("*.*")))
    return [path for path in files if path.suffix not in (".png", ".svg")]


def careless_sentences(sets):
    path = Path(sets, "typing.jsonl")
    return _texts([path]) if path.exists() else _own_paragraphs([ROOT / "tests/pages/slips.txt"])


def records(texts):
    return "".join(json.dumps({"id": number, "text": text}) + "\n" for number, text in enumerate(texts))


def word_events(sentences):
    text = ""
    for word in " ".join(sentences).split():
        edit = {"at": len(text), "ins": word + " ", "by": "typed"}
        text += word + " "
        start = max(0, len(text) - 600)
        yield {"type": "word", "buffer": 1, "edits": [edit], "start": start, "text": text[start:]}


def percentile(values, rank):
    return sorted(values)[len(values) * rank // 100]


def resident_megabytes(pid):
    return int(subprocess.check_output(["ps", "-o", "rss=", "-p", str(pid)])) / 1024


def cpu_time(pid):
    stat = Path(f"/proc/{pid}/stat")
    if stat.exists():
        return stat.read_text().split()[13:15]
    return subprocess.check_output(["ps", "-o", "time=", "-p", str(pid)])
