"""How long a fast typist waits for verdicts from a new daemon, on text full of slips: typing_pace.py SETS"""

import sys
import time

from common import careless_sentences, percentile, word_events

from purview.serve.client import Client
from purview.serve.launch import private_daemon

SENTENCES, SECONDS_A_WORD = 30, 0.3
# From the mode's being turned on until the first word is finished.
SECONDS_TO_BEGIN = 2.0


def main(sets):
    times, settings = [], {"settings": {"neural": False}}
    with private_daemon() as endpoint, Client(endpoint) as client:
        # As Emacs does on opening a buffer.
        client.request({"type": "region", "buffer": 0, "text": ""} | settings)
        time.sleep(SECONDS_TO_BEGIN)
        for event in word_events(careless_sentences(sets)[:SENTENCES]):
            began = time.perf_counter()
            client.request(event | settings)
            times.append(1000 * (time.perf_counter() - began))
            time.sleep(max(0, began + SECONDS_A_WORD - time.perf_counter()))
    print(f"first verdict: median {percentile(times, 50):.2f} ms, 99th percentile {percentile(times, 99):.2f} ms")


main(*sys.argv[1:])
