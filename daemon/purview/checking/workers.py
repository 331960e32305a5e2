"""Shares files among worker processes, which never outlive the command.

The standard pools can hang, or print tracebacks, when a worker is ended in the middle of its work.
"""

import multiprocessing
import os
import signal
import threading
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from multiprocessing.connection import Connection, wait
from typing import Any, TypeVar, cast

from purview.checking.progress import Progress
from purview.errors import PurviewError

Result = TypeVar("Result")
# Takes a file's name, and a function to tell of its progress.
Work = Callable[[str, Callable[[Progress], object]], Iterable[Result]]
_SIGNALS = {signal.SIGINT, signal.SIGTERM}


def results(
    work: Work[Result], names: Sequence[str], count: int, advance: Callable[[Progress], object]
) -> Iterator[Result]:
    """All that `work` gives for each name, in order. Those of the first unfinished name come as they are found."""
    with _workers(work, count) as idle:
        busy: dict[Connection, int] = {}
        found: dict[int, list[Result]] = defaultdict(list)
        given = 0
        for wanted in range(len(names)):
            yield from found.pop(wanted, ())
            while wanted >= given or wanted in busy.values():
                while idle and given < len(names):
                    busy[worker := idle.pop()] = given
                    # A worker that has gone is noticed when its result is awaited.
                    with suppress(OSError):
                        worker.send(names[given])
                    given += 1
                for worker in cast(list[Connection], wait(busy)):
                    message = _receive(worker, names[busy[worker]])
                    if message is None:
                        del busy[worker]
                        idle.append(worker)
                    elif isinstance(message, Progress):
                        advance(message)
                    else:
                        found[busy[worker]].append(message)
                yield from found.pop(wanted, ())


def _receive(worker: Connection, name: str) -> Any:
    try:
        return worker.recv()
    except (EOFError, OSError):
        raise PurviewError(f"{name}: the process that was checking it has been ended") from None


@contextmanager
def _workers(work: Work[object], count: int) -> Iterator[list[Connection]]:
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


def _start(work: Work[object]) -> Connection:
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


def _serve(work: Work[object], connection: Connection) -> None:
    """For each name that it is sent, sends the progress and the results, and then None."""
    # Ctrl-C reaches every process of the job, and is the command's to act on.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    signal.pthread_sigmask(signal.SIG_UNBLOCK, _SIGNALS)
    with suppress(EOFError, ConnectionError):
        while True:
            for result in work(connection.recv(), connection.send):
                connection.send(result)
            connection.send(None)


def _end_with_parent() -> None:
    """For when the command is killed outright."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os.kill(os.getpid(), signal.SIGTERM)
