"""What the installed model costs, beside the same work without it: neural.py SETS"""

import os
import sys
import tempfile
import time
from pathlib import Path

from common import (
    PURVIEW,
    careless_sentences,
    cpu_time,
    paragraphs,
    percentile,
    records,
    resident_megabytes,
    run,
    word_events,
)

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from lsp_client import LanguageClient
from purview import paths
from purview.neural.folder import description_file
from purview.serve.client import Client
from purview.serve.launch import private_daemon
from purview.serve.shared_model import model_endpoint

EVERY, SENTENCES, SECONDS_A_WORD, IDLE_SECONDS, SERVERS = 6, 40, 0.3, 5, 3
MOST_SECONDS_BUSY = 120


def rates(texts):
    """The run without the model is made twice, as the machine's speed drifts."""
    check, given, words = [PURVIEW, "check", "--jsonl"], records(texts), len(" ".join(texts).split())
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {min(cores)})
    before, with_it, after = (run([*check, flag], given).seconds for flag in ("--no-neural", "--neural", "--no-neural"))
    os.sched_setaffinity(0, cores)
    without = (before + after) / 2
    print(f"check, on one core: {words / without:.0f} words a second without the model, {words / with_it:.0f} with it")
    print(f"  the ratio is {without / with_it:.3f}")
    print(f"check, on {len(cores)} cores: {words / run(check, given).seconds:.0f} words a second with it")


def megabytes(*pids):
    """Of the processes and the model's own together."""
    model = model_endpoint(paths.model_folder()).holder()
    return sum(resident_megabytes(pid) for pid in (*pids, model) if pid)


def wait_until_model_rests():
    """Returns once the model's process has started, and has then used no processor time for a second."""
    endpoint = model_endpoint(paths.model_folder())
    for _ in range(MOST_SECONDS_BUSY):
        pid = endpoint.holder()
        before = cpu_time(pid) if pid else None
        time.sleep(1)
        if pid and cpu_time(pid) == before:
            return
    sys.exit("the model's process did not start, or did not come to rest")


def language_servers(text):
    clients, sizes = [], []
    for _ in range(SERVERS):
        clients.append(client := LanguageClient().start())
        client.open(text).actions(text.split()[0], only=["source.fixAll"])
        wait_until_model_rests()
        sizes.append(megabytes(*(one.process.pid for one in clients)))
    for client in clients:
        client.close()
    more = (sizes[-1] - sizes[0]) / (SERVERS - 1)
    print(f"one language server and the model hold {sizes[0]:.0f} MB, and each further server adds {more:.0f} MB")
    print(f"  the ratio is {more / sizes[0]:.2f}")


def typing(sentences):
    first, second = {False: [], True: []}, []
    with (
        private_daemon() as plain,
        private_daemon("--model-idle", str(IDLE_SECONDS)) as neural,
        Client(plain) as plain_client,
        Client(neural) as client,
    ):
        # As Emacs does on opening a buffer.
        client.request({"type": "region", "buffer": 0, "text": " ".join(sentences[-40:]), "wait": True})
        time.sleep(2)
        for event in word_events(sentences[:SENTENCES]):
            for asks, one in ((False, plain_client), (True, client)):
                began = time.perf_counter()
                one.request(event | {"settings": {"neural": asks}})
                first[asks].append(1000 * (time.perf_counter() - began))
            while (left := began + SECONDS_A_WORD - time.perf_counter()) > 0:
                if client.has_news(left):
                    second.append(1000 * (time.perf_counter() - began))
        in_use = megabytes(neural.holder())
        time.sleep(IDLE_SECONDS + 1)
        print(f"the daemon holds {in_use:.0f} MB in use, and {megabytes(neural.holder()):.0f} MB after idling")
    for asks, times in first.items():
        name = f"first verdict, {'with' if asks else 'without'} the model"
        print(f"{name}: median {percentile(times, 50):.1f} ms, 99th percentile {percentile(times, 99):.1f} ms")
    print(f"{len(second)} rescorings: median {percentile(second, 50):.0f} ms, 95th {percentile(second, 95):.0f} ms")


def main(sets):
    if not description_file().exists():
        sys.exit("no model is installed; run `purview model install`")
    rates(paragraphs(sets)[::EVERY])
    # So that the model's process is not one that an editor of the user's is using.
    with tempfile.TemporaryDirectory() as private:
        os.environ["XDG_RUNTIME_DIR"] = private
        typing(careless_sentences(sets))
        language_servers(" ".join(careless_sentences(sets)[:10]))


main(*sys.argv[1:])
