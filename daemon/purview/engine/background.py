"""Gets second opinions on another thread, so that nobody who is typing waits for one."""

import os
import threading
import time
from collections import deque
from collections.abc import Hashable
from typing import NamedTuple

from purview.engine.appeal import Appeals
from purview.engine.judge import Opinion
from purview.propose.view import View

_MOST_JOBS, _MOST_OPINIONS = 64, 128
# Past this many seconds the writer has moved on.
_STALE = 20.0


class Job(NamedTuple):
    key: Hashable
    owner: Hashable
    appeals: Appeals
    view: View
    # Whether the first opinion had anything to show. If neither has, the owner need not look again.
    marked: bool
    asked: float
    waited_for: bool


def question(appeals: Appeals, view: View) -> Hashable:
    """What makes two requests for an opinion the same."""
    return appeals, view.focus, tuple(word.gap + word.token.text for word in view.words)


class Background:
    def __init__(self) -> None:
        self._changed = threading.Condition()
        self._jobs: deque[Job] = deque(maxlen=_MOST_JOBS)
        self._running: Job | None = None
        self._opinions: dict[Hashable, Opinion] = {}
        self._news: list[Job] = []
        # Readable when `take_news` has something.
        self.signal, self._signaller = os.pipe()
        os.set_blocking(self.signal, False)
        threading.Thread(target=self._work, daemon=True).start()

    def opinion(
        self, owner: Hashable, appeals: Appeals, view: View, marked: bool, urgent: bool, wait: bool = False
    ) -> Opinion | None:
        """The opinion if it is ready. Otherwise it is asked for, ahead of the rest if `urgent`."""
        key = question(appeals, view)
        with self._changed:
            if key not in self._opinions and not self._is_asked(key):
                job = Job(key, owner, appeals, view, marked, time.monotonic(), wait)
                (self._jobs.appendleft if urgent else self._jobs.append)(job)
                self._changed.notify_all()
            if wait:
                self._changed.wait_for(lambda: not self._is_asked(key))
            return self._opinions.get(key)

    def _is_asked(self, key: Hashable) -> bool:
        return any(job and job.key == key for job in (self._running, *self._jobs))

    def drop(self, owner: Hashable) -> None:
        """Forgets what `owner` has asked for, as its text has changed."""
        with self._changed:
            self._jobs = deque((job for job in self._jobs if job.owner != owner), _MOST_JOBS)

    def take_news(self) -> list[Job]:
        """The finished jobs whose opinions are worth a look."""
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
            if time.monotonic() - job.asked < _STALE and (opinion := job.appeals(job.view, job.marked)):
                self._deliver(job, opinion)

    def _deliver(self, job: Job, opinion: Opinion) -> None:
        with self._changed:
            self._opinions[job.key] = opinion
            if len(self._opinions) > _MOST_OPINIONS:
                del self._opinions[next(iter(self._opinions))]
            if (job.marked or opinion.ruling.marked) and not job.waited_for:
                if not self._news:
                    os.write(self._signaller, b"!")
                self._news.append(job)
