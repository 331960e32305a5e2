"""What the installed neural model costs a fast typist, beside a daemon that does not ask it: neural.py SETS"""

import json
import sys
import time
from pathlib import Path

from common import percentile, resident_megabytes

from purview.models.neural.folder import description_file
from purview.serve.client import Client
from purview.serve.launch import private_daemon

SENTENCES, SECONDS_A_WORD = 30, 0.3


def word_events(sentences):
    text = ""
    for word in " ".join(sentences).split():
        edit = {"at": len(text), "ins": word + " ", "by": "typed"}
        text += word + " "
        start = max(0, len(text) - 600)
        yield {"type": "word", "buffer": 1, "edits": [edit], "start": start, "text": text[start:]}


def milliseconds_since(began):
    return 1000 * (time.perf_counter() - began)


def main(sets):
    if not description_file().exists():
        sys.exit("no model is installed; run `purview model install`")
    lines = Path(sets, "typing.jsonl").read_text().splitlines()[:SENTENCES]
    first, second = {False: [], True: []}, []
    with private_daemon() as plain, private_daemon() as neural, Client(plain) as without, Client(neural) as with_it:
        # The model loads once, when it is first asked.
        with_it.request({"type": "region", "buffer": 0, "text": "A wrod.", "wait": True})
        without.request({"type": "region", "buffer": 0, "text": "A wrod.", "settings": {"neural": False}})
        for event in word_events(json.loads(line)["text"] for line in lines):
            for asks, client in ((False, without), (True, with_it)):
                began = time.perf_counter()
                client.request(event | {"settings": {"neural": asks}})
                first[asks].append(milliseconds_since(began))
            while (left := SECONDS_A_WORD - milliseconds_since(began) / 1000) > 0:
                if with_it.has_news(left):
                    second.append(milliseconds_since(began))
        megabytes = resident_megabytes(neural.holder())
    for name, times in (("first verdict, without", first[False]), ("first verdict, with", first[True])):
        print(f"{name:24} median {percentile(times, 50):.2f} ms, 99th percentile {percentile(times, 99):.2f} ms")
    print(
        f"{len(second)} second opinions: median {percentile(second, 50):.0f} ms, 95th {percentile(second, 95):.0f} ms"
    )
    print(f"The daemon holds {megabytes:.0f} MB with the model.")


main(sys.argv[1])
