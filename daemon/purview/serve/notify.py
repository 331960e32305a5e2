"""Tells the editors that use the daemon that the writer's words or settings have changed."""

from contextlib import suppress

from purview import paths, system
from purview.errors import PurviewError


def tell_editors() -> None:
    """Has a running daemon tell its clients to check again. Failing that, they learn at their next event."""
    if not system.HAS_UNIX_SOCKETS:
        return
    from purview.serve.client import Client
    from purview.serve.endpoint import Endpoint

    with suppress(PurviewError, OSError):
        endpoint = Endpoint(paths.socket_file())
        endpoint.check_folder()
        if endpoint.is_listening():
            with Client(endpoint, 1.0) as client:
                client.request({"type": "changed"})
