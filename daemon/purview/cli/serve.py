"""`purview serve`: runs the daemon, or starts it in the background."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from purview import paths
from purview.errors import PurviewError
from purview.serve.endpoint import Endpoint

_MAX_IDLE_SECONDS = 10**7


def add_socket(parser: ArgumentParser) -> None:
    parser.add_argument("--socket", type=Path, default=paths.socket_file(), help="default: %(default)s")


def configure(parser: ArgumentParser) -> None:
    add_socket(parser)
    mode = parser.add_mutually_exclusive_group()
    mode.add_argument("--detach", action="store_true", help="start it in the background if need be; print its socket")
    mode.add_argument("--private", action="store_true", help="use no words or habits of yours; end with standard input")
    parser.add_argument("--model-idle", type=float, default=600, metavar="SECONDS", help="unload the model after this")


def run(arguments: Namespace) -> int:
    # Each branch imports only what it needs: Emacs waits for the first at every start.
    endpoint = Endpoint(arguments.socket)
    if not 0 <= arguments.model_idle <= _MAX_IDLE_SECONDS:
        raise PurviewError(f"--model-idle takes 0 to {_MAX_IDLE_SECONDS} seconds")
    if arguments.detach:
        from purview.serve.launch import ensure_daemon

        ensure_daemon(endpoint, "--model-idle", str(arguments.model_idle))
        print(endpoint.path)
    else:
        from purview.engine.checker import Checker
        from purview.engine.settings import Settings
        from purview.serve.requests import Requests
        from purview.serve.server import Server

        checker = Checker(personal=not arguments.private)
        checker.pipeline(Settings())
        Server(endpoint, Requests(checker, Settings(), arguments.model_idle)).run(arguments.private)
    return 0
