"""`purview replay`: sends keystroke logs through a private daemon, and prints the outcome."""

import json
import sys
from argparse import ArgumentParser, Namespace
from functools import partial

from purview.cli import options
from purview.cli.terminal import escaped
from purview.errors import PurviewError
from purview.replay import summary
from purview.replay.keylog import Log
from purview.replay.logs import READERS, read_logs
from purview.replay.replay import Replay
from purview.serve.client import Client
from purview.serve.launch import private_daemon
from purview.serve.wire import Message


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("logs", nargs="+", metavar="LOG", help="a .keylog, an Aalto TSV file or an Emacs dribble file")
    parser.add_argument("--json", action="store_true", help="print one line of JSON for each log")
    parser.add_argument("--speed", type=float, metavar="FACTOR", help="keep to the log's times: 1 is real time")
    parser.add_argument("--format", choices=READERS, help="the logs' format (default: by their contents)")
    options.add_settings(parser)


def run(arguments: Namespace) -> int:
    options.settings(arguments)  # This raises for a bad flag.
    if arguments.speed is not None and not arguments.speed > 0:
        raise PurviewError("--speed must be more than 0")
    logs = [log for name in arguments.logs for log in read_logs(name, arguments.format)]
    outcomes = []
    with private_daemon() as endpoint, Client(endpoint) as client:
        for log in logs:
            if log.skipped:
                keys = ", ".join(f"{key} ({count})" for key, count in log.skipped.most_common())
                print(escaped(f"{log.name}: skipped {keys}"), file=sys.stderr)
            report = (lambda *_: None) if arguments.json else partial(_print_verdict, log)
            outcome = Replay(client, log, options.changes(arguments), arguments.speed, report).run()
            outcomes.append(outcome)
            if arguments.json:
                result = {"log": log.name, "text": outcome.text, "corrections": outcome.corrections}
                print(json.dumps(result | summary.figures([outcome]) | {"skipped": log.skipped}), flush=True)
    if not arguments.json:
        print(f"\n{summary.describe(outcomes)}")
    return 0


def _print_verdict(log: Log, milliseconds: float, verdict: Message) -> None:
    name = "auto" if verdict["auto"] else verdict["verdict"]
    offered = f" -> {verdict['suggestions'][0]} ({verdict['probability']:.0%})" if verdict["suggestions"] else ""
    print(f"{log.name} {milliseconds / 1000:7.1f}s  {name:8}{verdict['text']}{offered}", flush=True)
