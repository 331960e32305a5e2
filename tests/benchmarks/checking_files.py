"""What the installed model costs `purview check`, on real documents: checking_files.py FOLDER...

Each figure is a ratio of times within this run. Start-up is included, as a user waits for that too.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from pathlib import Path
from statistics import median

from common import PURVIEW, documents, run

from purview.checking.run import ReportFormat, Task

LONGEST, REPEATS = 16_000, 3
# Cached findings would make the yardstick take no time.
WITHOUT_MODEL = "--no-neural", "--no-cache"
NEW_PARAGRAPH = "This paragraph was added later, and it has a slip that teh checker must find.\n\n"


def copies(folders, scratch, longest):
    """Each document, or its start, up to the end of a paragraph."""
    scratch.mkdir()
    for path in documents(folders):
        (copy := scratch / path.name).write_text(path.read_text()[:longest].rpartition("\n\n")[0] + "\n")
        yield copy


def check(*arguments):
    return run([PURVIEW, "check", "--format", "json", *map(str, arguments)])


def findings(result):
    """The probability of each finding, by its place, its first suggestion and whether that is sure."""
    rows = map(json.loads, result.output.splitlines())
    return {(row["start"], row["end"], *row["suggestions"][:1], row["auto"]): row["probability"] for row in rows}


def first_check(paths):
    words = sum(len(path.read_text().split()) for path in paths)
    without, usual, thorough = (check(*flags, *paths).seconds for flags in (WITHOUT_MODEL, [], ["--thorough"]))
    print(f"{words} words. A second, without the model: {words / without:.0f}", end="")
    print(f"; with it: {words / usual:.0f}; with --thorough: {words / thorough:.0f}")
    print(f"  the usual check takes {usual / without:.1f} times as long as --no-neural")
    print(f"  and is {thorough / usual:.1f} times as fast as --thorough")


def second_check(paths):
    """Each document has been checked, and then gets a new paragraph in its middle."""
    ratios, differing, drift = [], 0, 0
    for path in paths:
        text = path.read_text()
        middle = text.index("\n\n", len(text) // 2) + 2
        path.write_text(
            text[:middle] + NEW_PARAGRAPH.replace("later", f"to {path.parent.name} {path.stem}") + text[middle:]
        )
        before, again, after = check(*WITHOUT_MODEL, path), check(path), check(*WITHOUT_MODEL, path)
        ratios.append(2 * again.seconds / (before.seconds + after.seconds))
        cached, fresh = findings(again), findings(check("--no-cache", path))
        differing += cached.keys() != fresh.keys()
        drift = max([drift, *(abs(cached[finding] - fresh[finding]) for finding in cached.keys() & fresh.keys())])
    print(f"after an edit, as a multiple of --no-neural: median {median(ratios):.2f}, most {max(ratios):.2f}")
    sizes = (len(path.read_text().split()) for path in paths)
    print("  " + "; ".join(f"{ratio:.2f} at {size} words" for size, ratio in sorted(zip(sizes, ratios, strict=True))))
    print(f"  documents whose findings differ from a first check's: {differing} of {len(paths)}")
    print(f"  a probability differs by at most {drift:.3f}")


@contextmanager
def busy(count):
    others = [subprocess.Popen([sys.executable, "-c", "while True: pass"]) for _ in range(count)]
    try:
        yield
    finally:
        for other in others:
            other.kill()
            other.wait()


def _seconds_here(path, threads):
    began = time.perf_counter()
    list(
        Task(ReportFormat.JSON, fix=False, syntax=None, changes={}, threads=threads, is_cached=False).outputs(str(path))
    )
    return time.perf_counter() - began


def seconds_with(path, threads):
    with ProcessPoolExecutor(1) as fresh:
        return fresh.submit(_seconds_here, path, threads).result()


def busy_machine(path):
    cores = len(os.sched_getaffinity(0))
    for count in (0, cores // 2, 2 * cores):
        with busy(count):
            ratio = median(seconds_with(path, cores) / seconds_with(path, 1) for _ in range(REPEATS))
        print(f"beside {count} busy processes, {cores} threads take {ratio:.2f} times as long as one")


def main(*folders):
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["XDG_CACHE_HOME"] = str(Path(scratch, "cache"))
        paths = list(copies(folders, Path(scratch, "starts"), LONGEST))
        first_check(paths)
        second_check(paths)
        # Loading the model takes the same time for any length of text.
        whole = list(copies(folders, Path(scratch, "whole"), None))
        check(*whole)
        second_check(whole)
        busy_machine(paths[0])


if __name__ == "__main__":
    main(*sys.argv[1:])
