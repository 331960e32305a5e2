"""The latency and the memory of added languages: languages.py SETS

SETS has clean-CODE.jsonl and slips-CODE.jsonl, and those languages must have been added.
"""

import json
import sys
import tempfile
import time
from pathlib import Path
from unittest.mock import patch

from common import percentile, resident_megabytes, word_events

from purview.serve.client import Client
from purview.serve.launch import private_daemon

RECORDS = 40
SETTINGS = {"settings": {"neural": False}}
ENGLISH = ["We did not recieve the parcel, and it came form Spain."]
# In which a new daemon warms up, and a writer finishes a first word.
SECONDS_TO_BEGIN = 4


def texts_in(sets, code):
    lines = (Path(sets, f"{kind}-{code}.jsonl").read_text().splitlines()[:RECORDS] for kind in ("slips", "clean"))
    return [json.loads(line)["text"] for pair in zip(*lines, strict=False) for line in pair]


def typed(client, texts, buffer):
    """The milliseconds to each word's first verdict."""
    times = []
    for event in word_events(texts):
        began = time.perf_counter()
        client.request(event | SETTINGS | {"buffer": buffer})
        times.append(1000 * (time.perf_counter() - began))
    return times


def measure(texts_by_name):
    """Types each text in turn into one daemon, and prints how it has grown."""
    with private_daemon() as endpoint, Client(endpoint) as client:
        client.request({"type": "region", "buffer": 0, "text": ""} | SETTINGS)
        time.sleep(SECONDS_TO_BEGIN)
        for buffer, (name, texts) in enumerate(texts_by_name.items(), 1):
            times, megabytes = typed(client, texts, buffer), resident_megabytes(endpoint.holder())
            print(
                f"{name:28}{percentile(times, 50):10.1f}{percentile(times, 99):10.1f}{max(times):10.0f}{megabytes:10.0f}"
            )


def main(sets):
    print(f"{'':28}{'median ms':>10}{'p99 ms':>10}{'most ms':>10}{'daemon MB':>10}")
    with tempfile.TemporaryDirectory() as empty, patch.dict("os.environ", XDG_DATA_HOME=empty):
        measure({"English, with none added": ENGLISH * RECORDS})
    codes = [path.stem.removeprefix("slips-") for path in sorted(Path(sets).glob("slips-*.jsonl"))]
    measure({"English, with all added": ENGLISH * RECORDS} | {f"then {code}": texts_in(sets, code) for code in codes})


main(*sys.argv[1:])
