"""Shares files among worker processes, which never outlive the command.

The standard pools can hang, or print tracebacks, when a worker is ended in the middle of its work.
"""

import multiprocessing
import signal
import threading
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from multiprocessing.connection import Connection, wait
from typing import Any, TypeVar, cast

from purview import system
from purview.checking.progress import Progress
from purview.errors import PurviewError

Result = TypeVar("Result")
# Takes a file's name, and a function to tell of its progress.
Work = Callable[[str, Callable[[Progress], object]], Iterable[Result]]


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
    started: list[_Worker] = []

    def terminate(*_: object) -> None:
        _end(started)
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
        signal.raise_signal(signal.SIGTERM)

    # A signal must wait until each worker has said what it does with one.
    system.hold_interrupts(True)
    handler = signal.signal(signal.SIGTERM, terminate)
    try:
        try:
            started.extend(_Worker(work) for _ in range(count))
        finally:
            system.hold_interrupts(False)
        yield [worker.connection for worker in started]
    finally:
        _end(started)
        signal.signal(signal.SIGTERM, handler)


class _Worker:
    def __init__(self, work: Work[object]) -> None:
        self.connection, theirs = multiprocessing.Pipe()
        stop_receiver, self.stop_sender = multiprocessing.Pipe(duplex=False)
        self.process = multiprocessing.Process(target=_serve, args=(work, theirs, stop_receiver), daemon=True)
        self.process.start()
        theirs.close()
        stop_receiver.close()


def _end(workers: list[_Worker]) -> None:
    """They are asked, so that one that is saving a file finishes that first. On Windows `terminate` would not wait."""
    for worker in workers:
        with suppress(OSError):
            worker.stop_sender.send(None)
    for worker in workers:
        worker.process.join()


def _serve(work: Work[object], connection: Connection, stop_receiver: Connection) -> None:
    """For each name that it is sent, sends the progress and the results, and then None."""
    # Ctrl-C reaches every process of the job, and is the command's to act on.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    system.hold_interrupts(False)
    threading.Thread(target=_end_when_asked, args=[stop_receiver], daemon=True).start()
    with suppress(EOFError, ConnectionError):
        while True:
            for result in work(connection.recv(), connection.send):
                connection.send(result)
            connection.send(None)


def _end_when_asked(stop_receiver: Connection) -> None:
    """Or when the command is killed outright."""
    if parent := multiprocessing.parent_process():
        wait([stop_receiver, parent.sentinel])
        signal.raise_signal(signal.SIGTERM)
