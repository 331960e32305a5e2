"""What the cache saves when a folder is checked again with one file changed: second_check.py SETS [FILES]

It is without the model, on one core, and start-up is included.
"""

import os
import sys
import tempfile
from itertools import cycle
from pathlib import Path

from common import PURVIEW, paragraphs, run

LENGTHS = 2000, 1500, 2500
NEW_PARAGRAPH = "\nThis paragraph was added later, and it has a slip that teh checker must find.\n"


def write_files(folder, texts, count):
    """Fills the folder with documents. Their titles keep them distinct, even if there are too few texts."""
    supply = cycle(texts)
    for number, length in zip(range(count), cycle(LENGTHS)):
        text = f"Chapter {number}\n"
        while len(text.split()) < length:
            text += f"\n{next(supply)}\n"
        (folder / f"{number}.txt").write_text(text)


def main(sets, count=50):
    with tempfile.TemporaryDirectory() as cache, tempfile.TemporaryDirectory() as folder:
        os.environ["XDG_CACHE_HOME"] = cache
        write_files(Path(folder), paragraphs(sets), int(count))
        command = [PURVIEW, "check", "--no-neural", "--jobs=1", folder]
        first = run(command)
        with Path(folder, "0.txt").open("a") as changed:
            changed.write(NEW_PARAGRAPH)
        second = run(command)
    if not set(first.output.splitlines()) < set(second.output.splitlines()):
        sys.exit("the second check should give all the findings of the first, and the new slip")
    print(f"Checking {count} files again with one changed takes {second.seconds / first.seconds:.3f}", end="")
    print(f" of the first time ({second.seconds:.2f} s, after {first.seconds:.2f} s).")


main(*sys.argv[1:])
