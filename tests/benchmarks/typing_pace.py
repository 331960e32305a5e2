"""How long a fast typist waits for verdicts from a new daemon, on text full of slips: typing_pace.py SETS [--neural]

With --neural a second daemon, which asks the installed model, is typed into beside the first.
"""

import sys
import time
from contextlib import ExitStack

from common import careless_sentences, percentile, resident_megabytes

from purview.models.neural.folder import description_file
from purview.serve.client import Client
from purview.serve.launch import private_daemon

SENTENCES, SECONDS_A_WORD = 30, 0.3
# From the mode's being turned on until the first word is finished.
SECONDS_TO_BEGIN = 2.0


def word_events(sentences):
    text = ""
    for word in " ".join(sentences).split():
        edit = {"at": len(text), "ins": word + " ", "by": "typed"}
        text += word + " "
        start = max(0, len(text) - 600)
        yield {"type": "word", "buffer": 1, "edits": [edit], "start": start, "text": text[start:]}


def milliseconds_since(began):
    return 1000 * (time.perf_counter() - began)


def main(sets, neural=False):
    if neural and not description_file().exists():
        sys.exit("no model is installed; run `purview model install`")
    with ExitStack() as stack:
        endpoints = {asks: stack.enter_context(private_daemon()) for asks in (False, True)[: 1 + bool(neural)]}
        clients = {asks: stack.enter_context(Client(endpoint)) for asks, endpoint in endpoints.items()}
        first, second = {asks: [] for asks in clients}, []
        for asks, client in clients.items():
            # As Emacs does on opening a buffer. The model loads once, when it is first asked.
            opening = {"type": "region", "buffer": 0, "text": "A wrod." * asks, "wait": True}
            client.request(opening | {"settings": {"neural": asks}})
        time.sleep(SECONDS_TO_BEGIN)
        for event in word_events(careless_sentences(sets)[:SENTENCES]):
            for asks, client in clients.items():
                began = time.perf_counter()
                client.request(event | {"settings": {"neural": asks}})
                first[asks].append(milliseconds_since(began))
            while (left := SECONDS_A_WORD - milliseconds_since(began) / 1000) > 0:
                if client.has_news(left):
                    second.append(milliseconds_since(began))
        megabytes = resident_megabytes(endpoints[bool(neural)].holder())
    for asks, times in first.items():
        name = f"first verdict, {'with' if asks else 'without'} the model"
        print(f"{name:34} median {percentile(times, 50):.2f} ms, 99th percentile {percentile(times, 99):.2f} ms")
    if neural:
        print(f"{len(second)} rescored: median {percentile(second, 50):.0f} ms, 95th {percentile(second, 95):.0f} ms")
    print(f"The daemon holds {megabytes:.0f} MB.")


main(*sys.argv[1:])
