"""Purview beside its peers, in one run: peers.py SETS [PEER-SCRIPT]

PEER-SCRIPT takes a peer's name, and answers records as `purview check --jsonl` does, adding its time as "ms".
"""

import json
import re
import statistics
import sys
import time
from pathlib import Path

from common import PURVIEW, cpu_time, paragraphs, percentile, records, resident_megabytes, run

from purview.replay.keylog import Typist
from purview.replay.replay import Replay
from purview.serve.client import Client
from purview.serve.launch import private_daemon

PEERS = ("harper", "lingotweaker")


def cold_starts(commands):
    """The median seconds to a first verdict. The programs take turns, since the machine's speed drifts."""
    turns = [
        [run(command, records(["I recieve the mail."])).seconds for command in commands.values()] for _ in range(7)
    ]
    return dict(zip(commands, map(statistics.median, zip(*turns, strict=True)), strict=True))


def measure(command, texts, start):
    whole = run(command, records(texts))
    return {"words/s": len(" ".join(texts).split()) / whole.seconds, "cold start s": start, "peak MB": whole.megabytes}


def type_through_the_socket(texts):
    """Each word event's round trip in milliseconds, the daemon's memory, and whether it then lies idle."""
    typist = Typist("bench")
    for key in "\n\n".join(texts):
        typist.insert(key)
    with private_daemon() as endpoint, Client(endpoint) as client:
        latencies = [1000 * seconds for seconds in Replay(client, typist.log, {"neural": False}).run().latencies]
        # It has had no pause in which to warm up.
        time.sleep(3)
        before = cpu_time(endpoint.holder())
        time.sleep(3)
        return latencies, resident_megabytes(endpoint.holder()), cpu_time(endpoint.holder()) == before


def main(sets, peer_script=""):
    texts = paragraphs(sets)
    sample = texts[::8]
    peers = {peer: [sys.executable, peer_script, peer] for peer in PEERS if Path(peer_script).is_file()}
    commands = {"purview": [PURVIEW, "check", "--jsonl", "--no-neural"]} | peers
    starts = cold_starts(commands)
    rows = {name: measure(command, texts, starts[name]) for name, command in commands.items()}
    latencies, megabytes, idle = type_through_the_socket(sample)
    timings = {"purview": latencies}
    sentences = [sentence for text in sample for sentence in re.split(r"(?<=[.!?]) ", text)]
    for peer, command in peers.items():
        timings[peer] = [json.loads(line)["ms"] for line in run(command, records(sentences)).output.splitlines()]
    for name, row in rows.items():
        row |= {"median ms": percentile(timings[name], 50), "p99 ms": percentile(timings[name], 99)}
    if "harper" in rows:
        rows["purview / harper"] = {column: value / rows["harper"][column] for column, value in rows["purview"].items()}
    print(f"{'':18}" + "".join(f"{column:>14}" for column in rows["purview"]))
    for name, row in rows.items():
        print(f"{name:18}" + "".join(f"{value:14.{0 if value > 99 else 2}f}" for value in row.values()))
    print(f"The daemon holds {megabytes:.0f} MB, and used {'no' if idle else 'some'} CPU time in 3 idle seconds.")


main(*sys.argv[1:])
