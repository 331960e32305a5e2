"""The language server's delay after an edit, beside Harper's check of the file, and its memory: language_server.py SETS"""

import os
import random
import re
import statistics
import sys
import tempfile
import time
from itertools import cycle
from pathlib import Path

from common import paragraphs, percentile, resident_megabytes
from harper import Language, Linter

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from lsp_client import LanguageClient

WORDS, EDITS, TIMED = 10_000, 10_000, 300


def document(sets):
    parts, words, source = [], 0, enumerate(cycle(paragraphs(sets)))
    while words < WORDS:
        number, paragraph = next(source)
        parts += [f"## Part {number}", "```sh\nmake test\n```", "- See [the notes](notes.md)."] * (number % 10 == 0)
        parts.append(paragraph)
        words += len(paragraph.split())
    return "\n\n".join(parts) + "\n"


def harper_seconds(text):
    """It is warm, but has not seen this text, of which it would remember each sentence."""
    linter = Linter()
    linter.lint("This is a sentence to warm it up.", language=Language.MARKDOWN)
    began = time.perf_counter()
    linter.lint(text, language=Language.MARKDOWN)
    return time.perf_counter() - began


def edits(text):
    """A word gets two letters swapped, and then gets them back."""
    chance, words = random.Random(1), list(re.finditer(r"(?<= )[a-z]{5,}(?= )", text))
    while True:
        old = (word := chance.choice(words))[0]
        at = chance.randrange(1, len(old) - 1)
        yield *word.span(), old[:at] + old[at + 1] + old[at] + old[at + 2 :]
        yield *word.span(), old


def seconds_for(buffer, edit):
    change, began = buffer.change(*edit), time.perf_counter()
    buffer.client.notify("textDocument/didChange", **change)
    buffer.client.until(lambda: buffer.diagnostics is not None)
    return time.perf_counter() - began


def main(sets):
    text = document(sets)
    harper = statistics.median(harper_seconds(text) for _ in range(3))
    client = LanguageClient("--no-neural").start()
    buffer, changes = client.open(text, language="markdown"), edits(text)
    buffer.actions("Part", only=["source.fixAll"])
    delays, marked = [], 0
    for number in range(TIMED):
        delays.append(seconds_for(buffer, edit := next(changes)))
        spans = (buffer.span(found["range"]) for found in buffer.diagnostics)
        marked += number % 2 == 0 and any(start < edit[1] and edit[0] < end for start, end in spans)
        time.sleep(0.05)
    print(
        f"Harper checks the file in {1000 * harper:.0f} ms. Of {TIMED // 2} slips, {marked} were marked in that reply."
    )
    for rank in (50, 95, 99):
        delay = percentile(delays, rank)
        print(f"Percentile {rank}: {1000 * delay:.1f} ms, 1/{harper / delay:.0f} of Harper's time")
    for number in range(EDITS + 1):
        seconds_for(buffer, next(changes))
        if number % (EDITS // 10) == 0:
            print(f"After {number} more edits: {resident_megabytes(client.process.pid):.1f} MB", flush=True)
    client.close()


with tempfile.TemporaryDirectory() as folder:
    os.environ.update(dict.fromkeys(("XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_RUNTIME_DIR"), folder))
    main(*sys.argv[1:])
