"""How time and memory grow with the text, and with a daemon's age: scaling.py SETS"""

import sys
import tempfile
from itertools import cycle, islice
from pathlib import Path

from common import PURVIEW, paragraphs, resident_megabytes, run

from purview.serve.client import Client
from purview.serve.launch import private_daemon


def long_texts(words):
    for layout, separator in (("in lines", "\n"), ("on one line", " ")):
        runs = []
        for size in (100_000, 1_000_000):
            chosen = list(islice(cycle(words), size))
            text = separator.join(" ".join(chosen[start : start + 12]) for start in range(0, size, 12))
            with tempfile.NamedTemporaryFile("w", suffix=".txt") as file:
                Path(file.name).write_text(text)
                runs.append(run([PURVIEW, "check", "--no-neural", "--no-cache", file.name]))
        small, large = runs
        print(
            f"10 times the words, {layout}: {large.seconds / small.seconds:.1f} times the time, "
            f"{small.megabytes:.0f} MB to {large.megabytes:.0f} MB",
            flush=True,
        )


def long_life(words):
    """A million events: a keystroke event for each key, a word event for each word, a new buffer every 50 words."""
    with private_daemon() as endpoint, Client(endpoint) as client:
        events, text = 0, ""
        for number, word in enumerate(cycle(words)):
            buffer, text = number // 50, text if number % 50 else ""
            for key in word + " ":
                client.request({"type": "keystroke", "buffer": buffer, "edits": [{"at": len(text), "ins": key}]})
                text += key
            client.request({"type": "word", "buffer": buffer, "text": text, "settings": {"neural": False}})
            before, events = events, events + len(word) + 2
            if before // 250_000 < events // 250_000:
                print(
                    f"{events:,} events in {buffer + 1:,} buffers: {resident_megabytes(endpoint.holder()):.0f} MB",
                    flush=True,
                )
            if events >= 1_000_000:
                return


all_words = " ".join(paragraphs(sys.argv[1])).split()
long_life(all_words)
long_texts(all_words)
