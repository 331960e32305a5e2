"""The queue of words for the neural rescorer, which runs on a thread of its own so that typing never waits for it."""

import socket
import threading
import time
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from enum import Flag, auto
from functools import cached_property
from typing import NamedTuple, Protocol

from purview.memory.bounded import put_newest
from purview.text.positions import Span
from purview.view import View
from purview.view.ranking import Pending, Ranking, Rescore

# Every word is a job, so this is enough for a tall window's worth of text.
MOST_JOBS = 2048
# How many results are kept. Few change a ranking, and only those take much memory.
_MOST_UNCHANGED, _MOST_RESCORED = 4096, 256
# A job that has waited so many seconds is dropped, since the writer has moved on.
_STALE = 30.0


class Priority(Flag):
    """How soon words are rescored."""

    # Not at all, for now.
    SKIP = auto()
    # After the others: text that was there already.
    LOW = auto()
    # Before the others: the words that are being typed.
    HIGH = auto()
    # Added to one of those, it has the caller wait for the result. That is for a daemon with no other client to serve.
    BLOCKING = auto()


class JobOwner(Protocol):
    """The document that a job's word is in."""

    def on_rescored(self, key: Hashable, affects_marks: bool) -> list[Span]:
        """Takes note that a job is done. Returns where the words are that must be judged again."""


@dataclass
class Job:
    """One word to be rescored."""

    owner: JobOwner
    # No other place in any document has this id, so a job has one owner and one earlier text.
    word_id: int
    rescore: Rescore
    view: View
    first: Ranking | None
    priority: Priority
    queued_at: float = field(default_factory=time.monotonic)

    @cached_property
    def key(self) -> Hashable:
        """What makes two jobs the same: the same rescorer, on the same word or gap, with the same purview."""
        # A ranking refers to words by their indexes in the purview, and so fits no other.
        purview = hash((self.view.focus, *(word.gap + word.token.text for word in self.view.words)))
        return self.rescore, self.word_id, self.view.word.status, purview


class _Finished(NamedTuple):
    """A job of which its owner has yet to be told."""

    owner: JobOwner
    key: Hashable
    # False if neither the first ranking nor the new one marks the word, or the owner has the result already.
    affects_marks: bool


class RescoringQueue:
    """The jobs of all of a server's documents, and their results. Only the server's main thread calls it."""

    def __init__(self, when_idle: Callable[[], None], idle_seconds: float | None) -> None:
        """The worker calls `when_idle` once it has had no job for `idle_seconds`."""
        self._when_idle, self._idle_seconds = when_idle, idle_seconds
        self._changed = threading.Condition()
        # Each is done in order, as the model reads best from left to right.
        self._high: dict[Hashable, Job] = {}
        self._low: dict[Hashable, Job] = {}
        self._running: Hashable | None = None
        self._unchanged: dict[Hashable, None] = {}
        self._rescored: dict[Hashable, Ranking | None] = {}
        self._finished: list[_Finished] = []
        # `signal` is a file descriptor for the server to poll. It is readable when `deliver` has something to return.
        self._signal_reader, self._signal_writer = socket.socketpair()
        self.signal = self._signal_reader.fileno()
        self._is_signalled = False
        threading.Thread(target=self._work, daemon=True).start()

    def request(self, job: Job) -> Ranking | Pending | None:
        """Returns the job's ranking if it has been done. Otherwise it queues the job, and returns `Pending`."""
        with self._changed:
            if not self._is_done(job.key) and job.key != self._running and job.key not in self._high:
                self._low.pop(job.key, None)
                put_newest(self._high if Priority.HIGH in job.priority else self._low, job.key, job, MOST_JOBS)
                self._changed.notify_all()
            if Priority.BLOCKING in job.priority:
                self._changed.wait_for(lambda: not self._is_in_hand(job.key))
            if not self._is_done(job.key):
                return Pending()
            return self._rescored.get(job.key) or job.first

    @property
    def backlog(self) -> int:
        """How many jobs are waiting."""
        with self._changed:
            return len(self._high) + len(self._low)

    def cancel_typed(self, owner: JobOwner) -> None:
        """Drops the owner's jobs for the words being typed, since those have changed."""
        with self._changed:
            self._high = {key: job for key, job in self._high.items() if job.owner is not owner}

    def deliver(self) -> list[tuple[JobOwner, Span]]:
        """Tells the owners of the jobs that are done. Returns each word that must now be judged again."""
        with self._changed:
            finished, self._finished = self._finished, []
            if self._is_signalled:
                self._is_signalled = False
                self._signal_reader.recv(1)
        return [(job.owner, span) for job in finished for span in job.owner.on_rescored(job.key, job.affects_marks)]

    def _is_done(self, key: Hashable) -> bool:
        return key in self._unchanged or key in self._rescored

    def _is_in_hand(self, key: Hashable) -> bool:
        return key == self._running or key in self._high or key in self._low

    def _work(self) -> None:
        while True:
            if (job := self._next_job(self._idle_seconds)) is None:
                self._when_idle()
                job = self._next_job(None)
            if job and time.monotonic() - job.queued_at < _STALE:
                self._store(job, job.rescore(job.view, job.first))

    def _next_job(self, timeout: float | None) -> Job | None:
        with self._changed:
            self._running = None
            self._changed.notify_all()
            if not (queue := self._changed.wait_for(lambda: self._high or self._low, timeout)):
                self._rescored.clear()
                return None
            self._running = next(iter(queue))
            return queue.pop(self._running)

    def _store(self, job: Job, ranking: Ranking | None) -> None:
        is_marked = any(one and one.is_likely_enough_to_mark for one in (job.first, ranking))
        affects_marks = is_marked and Priority.BLOCKING not in job.priority
        with self._changed:
            if is_marked and ranking is not job.first:
                put_newest(self._rescored, job.key, ranking, _MOST_RESCORED)
            else:
                put_newest(self._unchanged, job.key, None, _MOST_UNCHANGED)
            self._finished.append(_Finished(job.owner, job.key, affects_marks))
            if affects_marks and not self._is_signalled:
                self._is_signalled = True
                self._signal_writer.send(b"!")
