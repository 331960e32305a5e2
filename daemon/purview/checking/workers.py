"""Shares files among worker processes, which never outlive the command.

The standard pools can hang, or print tracebacks, when a worker is ended in the middle of its work.
"""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from multiprocessing.connection import Connection, wait
from typing import Any, TypeVar, cast

from purview.errors import PurviewError

Result = TypeVar("Result")
_SIGNALS = {signal.SIGINT, signal.SIGTERM}


def results(work: Callable[[str], Result], names: Sequence[str], count: int) -> Iterator[Result]:
    """What `work` gives for each name, in order."""
    with _workers(work, count) as idle:
        busy: dict[Connection, int] = {}
        done: dict[int, Result] = {}
        given = 0
        for wanted in range(len(names)):
            while wanted not in done:
                while idle and given < len(names):
                    busy[worker := idle.pop()] = given
                    # A worker that has gone is noticed when its result is awaited.
                    with suppress(OSError):
                        worker.send(names[given])
                    given += 1
                for worker in cast(list[Connection], wait(busy)):
                    index = busy.pop(worker)
                    done[index] = _receive(worker, names[index])
                    idle.append(worker)
            yield done.pop(wanted)


def _receive(worker: Connection, name: str) -> Any:
    try:
        return worker.recv()
    except (EOFError, OSError):
        raise PurviewError(f"{name}: the process that was checking it has been ended") from None


@contextmanager
def _workers(work: Callable[[str], object], count: int) -> Iterator[list[Connection]]:
    # A signal must wait until each worker has said what it does with one.
    signal.pthread_sigmask(signal.SIG_BLOCK, _SIGNALS)
    handler = signal.signal(signal.SIGTERM, _terminate)
    try:
        try:
            connections = [_start(work) for _ in range(count)]
        finally:
            signal.pthread_sigmask(signal.SIG_UNBLOCK, _SIGNALS)
        yield connections
    finally:
        _end_workers()
        signal.signal(signal.SIGTERM, handler)


def _start(work: Callable[[str], object]) -> Connection:
    ours, theirs = multiprocessing.Pipe()
    multiprocessing.Process(target=_serve, args=(work, theirs), daemon=True).start()
    theirs.close()
    return ours


def _end_workers() -> None:
    """One that is saving a file finishes that first."""
    workers = multiprocessing.active_children()
    for worker in workers:
        worker.terminate()
    for worker in workers:
        worker.join()


def _terminate(*_: object) -> None:
    _end_workers()
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    signal.raise_signal(signal.SIGTERM)


def _serve(work: Callable[[str], object], connection: Connection) -> None:
    # Ctrl-C reaches every process of the job, and is the command's to act on.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    signal.pthread_sigmask(signal.SIG_UNBLOCK, _SIGNALS)
    with suppress(EOFError, ConnectionError):
        while True:
            connection.send(work(connection.recv()))


def _end_with_parent() -> None:
    """For when the command is killed outright."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os.kill(os.getpid(), signal.SIGTERM)
