"""Runs the rescorer on another thread, so that nobody who is typing waits for it."""

import socket
import threading
import time
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from purview.engine.ranking.judge import Ranking
from purview.engine.ranking.rescorer import Rescore
from purview.memory.document import put_newest
from purview.view import View

# Every word is a job, so there is room for a tall window's worth. Few change a ranking, and only those take much room.
MOST_JOBS, _MOST_UNCHANGED, _MOST_RESCORED = 2048, 4096, 256
# Past this many seconds the writer has moved on.
_STALE = 30.0


@dataclass
class Job:
    owner: Hashable
    rescore: Rescore
    view: View
    first: Ranking | None
    waited_for: bool
    asked: float = field(default_factory=time.monotonic)
    is_done: bool = False
    # None if the first ranking stands.
    rescored: Ranking | None = None

    @cached_property
    def key(self) -> Hashable:
        """What makes two jobs the same."""
        return self.rescore, hash((self.view.focus, *(word.gap + word.token.text for word in self.view.words)))


class Finished(NamedTuple):
    owner: Hashable
    key: Hashable
    # If neither ranking has anything to show, the owner need not look again.
    is_news: bool


class Background:
    def __init__(self, when_idle: Callable[[], None], idle_seconds: float | None) -> None:
        self._when_idle, self._idle_seconds = when_idle, idle_seconds
        self._changed = threading.Condition()
        # Each is done in order, as the model reads best from left to right.
        self._urgent: dict[Hashable, Job] = {}
        self._others: dict[Hashable, Job] = {}
        self._running: Hashable | None = None
        self._unchanged: dict[Hashable, None] = {}
        self._rescored: dict[Hashable, Ranking | None] = {}
        self._finished: list[Finished] = []
        # Readable when `take_finished` has news.
        self._signal_reader, self._signaller = socket.socketpair()
        self.signal = self._signal_reader.fileno()
        self._is_signalled = False
        threading.Thread(target=self._work, daemon=True).start()

    def ask(self, job: Job, urgent: bool) -> Job:
        """The job with its answer if it has been done. Otherwise it is queued, ahead of the rest if `urgent`."""
        with self._changed:
            if not self._is_done(job.key) and job.key != self._running and job.key not in self._urgent:
                self._others.pop(job.key, None)
                put_newest(self._urgent if urgent else self._others, job.key, job, MOST_JOBS)
                self._changed.notify_all()
            if job.waited_for:
                self._changed.wait_for(lambda: not self._is_asked(job.key))
            return replace(job, is_done=self._is_done(job.key), rescored=self._rescored.get(job.key))

    @property
    def backlog(self) -> int:
        with self._changed:
            return len(self._urgent) + len(self._others)

    def _is_done(self, key: Hashable) -> bool:
        return key in self._unchanged or key in self._rescored

    def _is_asked(self, key: Hashable) -> bool:
        return key == self._running or key in self._urgent or key in self._others

    def drop(self, owner: Hashable) -> None:
        """Forgets what `owner` has asked about the words being typed, as they have changed."""
        with self._changed:
            self._urgent = {key: job for key, job in self._urgent.items() if job.owner != owner}

    def take_finished(self) -> list[Finished]:
        with self._changed:
            finished, self._finished = self._finished, []
            if self._is_signalled:
                self._is_signalled = False
                self._signal_reader.recv(1)
            return finished

    def _work(self) -> None:
        while True:
            if (job := self._next_job(self._idle_seconds)) is None:
                self._when_idle()
                job = self._next_job(None)
            if job and time.monotonic() - job.asked < _STALE:
                self._deliver(job, job.rescore(job.view, job.first))

    def _next_job(self, patience: float | None) -> Job | None:
        with self._changed:
            self._running = None
            self._changed.notify_all()
            if not (queue := self._changed.wait_for(lambda: self._urgent or self._others, patience)):
                self._rescored.clear()
                return None
            self._running = next(iter(queue))
            return queue.pop(self._running)

    def _deliver(self, job: Job, ranking: Ranking | None) -> None:
        is_marked = any(one and one.is_likely_enough_to_mark for one in (job.first, ranking))
        with self._changed:
            if is_marked and ranking is not job.first:
                put_newest(self._rescored, job.key, ranking, _MOST_RESCORED)
            else:
                put_newest(self._unchanged, job.key, None, _MOST_UNCHANGED)
            self._finished.append(Finished(job.owner, job.key, is_marked and not job.waited_for))
            if self._finished[-1].is_news and not self._is_signalled:
                self._is_signalled = True
                self._signaller.send(b"!")
