"""Shares files among worker processes, which never outlive the command.

The standard pools can hang, or print tracebacks, when a worker is ended in the middle of its work.
"""

import multiprocessing
import signal
import threading
from collections import defaultdict, deque
from collections.abc import Callable, Container, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from multiprocessing import resource_tracker
from multiprocessing.connection import Connection, wait
from typing import Any, TypeVar, cast

from purview import system
from purview.checking.progress import Progress, ProgressCallback
from purview.errors import PurviewError

Result = TypeVar("Result")
# What a worker does with each file. It takes the file's name.
Work = Callable[[str, ProgressCallback], Iterable[Result]]


def results(
    work: Work[Result], names: Sequence[str], count: int, on_progress: ProgressCallback, local: Container[str] = ()
) -> Iterator[Result]:
    """Yields all that `work` gives for each name, in order, using `count` workers for the names that are not `local`.

    The results for the first unfinished name come as they are found. Those for later names are held back.
    """
    with _workers(work, count) as idle:
        # Files are known by their index in `names`.
        busy: dict[Connection, int] = {}
        found: dict[int, list[Result]] = defaultdict(list)
        unsent = deque(index for index, name in enumerate(names) if name not in local)
        for current, name in enumerate(names):
            yield from work(name, on_progress) if name in local else found.pop(current, ())
            while (unsent and unsent[0] == current) or current in busy.values():
                while idle and unsent:
                    worker = idle.pop()
                    busy[worker] = unsent.popleft()
                    # A worker that has gone is noticed when its result is awaited.
                    with suppress(OSError):
                        worker.send(names[busy[worker]])
                for worker in cast(list[Connection], wait(busy)):
                    message = _receive(worker, names[busy[worker]])
                    if message is None:
                        del busy[worker]
                        idle.append(worker)
                    elif isinstance(message, Progress):
                        on_progress(message)
                    else:
                        found[busy[worker]].append(message)
                yield from found.pop(current, ())


def _receive(worker: Connection, name: str) -> Any:
    try:
        return worker.recv()
    except (EOFError, OSError):
        raise PurviewError(f"{name}: the process that was checking it has been ended") from None


@contextmanager
def _workers(work: Work[object], count: int) -> Iterator[list[Connection]]:
    """Starts the workers and gives their connections. Stops them on leaving, and on SIGTERM."""
    started: list[_Worker] = []

    def terminate(*_: object) -> None:
        _stop(started)
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
        signal.raise_signal(signal.SIGTERM)

    if not system.IS_WINDOWS and multiprocessing.get_start_method() != "fork":
        # The first worker would start this helper of Python's, and that unblocks the signals.
        resource_tracker.ensure_running()
    # A signal must wait until each worker has set its own handlers.
    system.hold_interrupts(True)
    handler = signal.signal(signal.SIGTERM, terminate)
    try:
        try:
            started.extend(_Worker(work) for _ in range(count))
        finally:
            system.hold_interrupts(False)
        yield [worker.connection for worker in started]
    finally:
        _stop(started)
        signal.signal(signal.SIGTERM, handler)


class _Worker:
    """A worker process, with one pipe for its work and another by which it is asked to stop."""

    def __init__(self, work: Work[object]) -> None:
        self.connection, theirs = multiprocessing.Pipe()
        stop_receiver, self.stop_sender = multiprocessing.Pipe(duplex=False)
        self.process = multiprocessing.Process(target=_serve, args=(work, theirs, stop_receiver), daemon=True)
        self.process.start()
        theirs.close()
        stop_receiver.close()


def _stop(workers: list[_Worker]) -> None:
    """Asks the workers to stop, and waits for them."""
    # Asking lets one that is saving a file finish first. On Windows `terminate` would not wait.
    for worker in workers:
        with suppress(OSError):
            worker.stop_sender.send(None)
    for worker in workers:
        worker.process.join()


def _serve(work: Work[object], connection: Connection, stop_receiver: Connection) -> None:
    """Runs a worker. For each name that it receives, it sends the progress and the results, and then None."""
    # Ctrl-C reaches every process of the job, and is the command's to act on.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    system.hold_interrupts(False)
    threading.Thread(target=_exit_when_asked, args=[stop_receiver], daemon=True).start()
    with suppress(EOFError, ConnectionError):
        while True:
            for result in work(connection.recv(), connection.send):
                connection.send(result)
            connection.send(None)


def _exit_when_asked(stop_receiver: Connection) -> None:
    """Ends this worker when it is asked to stop, or when the command is killed outright."""
    if parent := multiprocessing.parent_process():
        wait([stop_receiver, parent.sentinel])
        signal.raise_signal(signal.SIGTERM)
