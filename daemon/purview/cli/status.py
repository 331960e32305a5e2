"""`purview status`: says whether the daemon is running, and the state of its neural model."""

import json
from argparse import ArgumentParser, Namespace

from purview.cli.serve import add_socket
from purview.serve.client import Client
from purview.serve.endpoint import Endpoint

# How many seconds to wait for the daemon.
TIMEOUT = 5.0
_RUNNING = "running: pid {pid}, version {version}, {buffers} buffers, up {uptime} s, at {socket}"
_MODEL_STATES = {
    "absent": "not installed; `purview model install` adds it",
    "off": "{} is switched off by the setting `neural`",
    "resting": "{} is in use, and will be loaded when it is needed",
    "loaded": "{} is in use",
    "failed": "not in use: {}",
}


def configure(parser: ArgumentParser) -> None:
    add_socket(parser)
    parser.add_argument("--json", action="store_true")


def run(arguments: Namespace) -> int:
    endpoint = Endpoint(arguments.socket)
    status = {"running": endpoint.is_listening(), "pid": None, "socket": str(endpoint.path)}
    description = "not running"
    if status["running"]:
        with Client(endpoint, TIMEOUT) as client:
            reply = client.request({"type": "status"})
        status |= {name: reply[name] for name in ("pid", "version", "buffers", "uptime")} | {"protocol": reply["v"]}
        description = _RUNNING.format(**status)
        if "model" in reply:
            status |= {name: reply[name] for name in ("model", "model_detail")}
            description += "\nneural model: " + _MODEL_STATES[reply["model"]].format(reply["model_detail"])
    print(json.dumps(status) if arguments.json else description)
    return 0 if status["running"] else 1
