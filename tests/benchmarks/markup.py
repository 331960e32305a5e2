"""What reading markup adds to a check, and how that grows: markup.py FILE_OR_FOLDER..."""

import sys
import time
from collections import defaultdict
from pathlib import Path

from purview.engine.checker import Checker
from purview.engine.settings import Settings
from purview.text.files import read_text
from purview.view.passage import Passage

MOST_CHARACTERS = 300_000


def seconds(work, times=3):
    def once():
        began = time.process_time()
        work()
        return time.process_time() - began

    return min(once() for _ in range(times))


def measure(checker, name, texts):
    syntax, settings = checker.syntaxes[name], Settings(neural=False)
    passages = [Passage(text, syntax.read(text), syntax.subwords) for text in texts]
    reading = seconds(lambda: [syntax.read(text) for text in texts])
    checking = seconds(lambda: [list(checker.window(settings).verdicts(passage)) for passage in passages], 1)
    longest = max(texts, key=len)
    growth = seconds(lambda: syntax.read(longest * 10)) / seconds(lambda: syntax.read(longest))
    print(f"{name:10}{len(texts):7}{reading / checking:13.1%}{growth:15.1f}", flush=True)


def main(*places):
    checker, texts = Checker(personal=False), defaultdict(list)
    paths = [path for place in map(Path, places) for path in (sorted(place.rglob("*")) if place.is_dir() else [place])]
    for path in filter(Path.is_file, paths):
        name = checker.syntaxes.name_for(path) or checker.syntaxes.language_for(path)
        if name and sum(map(len, texts[name])) < MOST_CHARACTERS:
            texts[name].append(read_text(path))
    list(checker.window(Settings(neural=False)).read("This loads the modles."))
    print(f"{'':10}{'files':>7}{'markup adds':>13}{'10 times, time':>15}")
    for name, some in texts.items():
        measure(checker, name, some)


main(*sys.argv[1:])
