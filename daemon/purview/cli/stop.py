"""`purview stop`: stops the daemon, and waits until it has gone."""

from argparse import ArgumentParser, Namespace

from purview.cli.serve import add_socket
from purview.cli.status import TIMEOUT
from purview.serve.client import Client
from purview.serve.endpoint import Endpoint
from purview.serve.launch import ensure_daemon, wait_until


def configure(parser: ArgumentParser) -> None:
    add_socket(parser)


def run(arguments: Namespace) -> int:
    endpoint = Endpoint(arguments.socket)
    endpoint.check_folder()
    # Either the lock's file or the socket's may have been deleted.
    if not endpoint.holder() and not endpoint.is_listening():
        print("not running")
        return 0
    # A daemon that has lost its socket file must make another before it can be told.
    ensure_daemon(endpoint)
    with Client(endpoint, TIMEOUT) as client:
        pid = client.request({"type": "status"})["pid"]
        client.request({"type": "stop"})
    wait_until(lambda: endpoint.holder() != pid, f"the daemon (process {pid}) has not stopped", TIMEOUT)
    print("stopped")
    return 0
