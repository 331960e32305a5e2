"""Runs the rescorer on another thread, so that nobody who is typing waits for it."""

import os
import threading
import time
from collections import deque
from collections.abc import Hashable
from dataclasses import dataclass, field, replace
from functools import cached_property

from purview.engine.judge import Ranking
from purview.engine.rescorer import Rescore
from purview.memory.document import remember
from purview.view import View

_MOST_JOBS, _MOST_DONE = 64, 128
# Past this many seconds the writer has moved on.
_STALE = 20.0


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
        return self.rescore, self.view.focus, tuple(word.gap + word.token.text for word in self.view.words)


class Background:
    def __init__(self) -> None:
        self._changed = threading.Condition()
        self._jobs: deque[Job] = deque(maxlen=_MOST_JOBS)
        self._running: Job | None = None
        self._done: dict[Hashable, Job] = {}
        self._news: list[Job] = []
        # Readable when `take_news` has something.
        self.signal, self._signaller = os.pipe()
        os.set_blocking(self.signal, False)
        threading.Thread(target=self._work, daemon=True).start()

    def ask(self, job: Job, urgent: bool) -> Job:
        """The same job if it has been done. Otherwise this one is queued, ahead of the rest if `urgent`."""
        with self._changed:
            if job.key not in self._done and not self._is_asked(job.key):
                (self._jobs.appendleft if urgent else self._jobs.append)(job)
                self._changed.notify_all()
            if job.waited_for:
                self._changed.wait_for(lambda: not self._is_asked(job.key))
            # A copy, since the other thread may finish the job while its owner is still acting on this answer.
            return self._done.get(job.key) or replace(job)

    def _is_asked(self, key: Hashable) -> bool:
        return any(job and job.key == key for job in (self._running, *self._jobs))

    def drop(self, owner: Hashable) -> None:
        """Forgets what `owner` has asked for, as its text has changed."""
        with self._changed:
            self._jobs = deque((job for job in self._jobs if job.owner != owner), _MOST_JOBS)

    def take_news(self) -> list[Job]:
        """The finished jobs that are worth a look."""
        with self._changed:
            news, self._news = self._news, []
            if news:
                os.read(self.signal, 1)
            return news

    def _work(self) -> None:
        while True:
            with self._changed:
                self._running = None
                self._changed.notify_all()
                self._changed.wait_for(lambda: self._jobs)
                self._running = job = self._jobs.popleft()
            if time.monotonic() - job.asked < _STALE:
                self._deliver(job, job.rescore(job.view, job.first))

    def _deliver(self, job: Job, ranking: Ranking | None) -> None:
        with self._changed:
            job.is_done, job.rescored = True, None if ranking is job.first else ranking
            remember(self._done, job.key, job, _MOST_DONE)
            # If neither ranking has anything to show, the owner need not look again.
            if any(one and one.marked for one in (job.first, ranking)) and not job.waited_for:
                if not self._news:
                    os.write(self._signaller, b"!")
                self._news.append(job)
