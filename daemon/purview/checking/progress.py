"""The progress of a check, and the bar that shows it on a terminal."""

import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

from purview.text.files import STANDARD_INPUT

# In seconds: how often progress is reported, and how long a check runs before it gets a bar.
_INTERVAL, _DELAY = 0.1, 1.0
_LAYOUT = "{percentage:3.0f}% {bar} {desc}, {remaining} left"


class Progress(NamedTuple):
    """What has been checked of a file since the last report."""

    name: str
    words: int
    characters: int
    # The length of its whole text.
    length: int


ProgressCallback = Callable[[Progress], object]


def ignore_progress(progress: Progress) -> None:
    """Does nothing: the callback for a check that has no bar."""


class ProgressMeter:
    """Counts the words of one file as they are checked, and reports several times a second."""

    def __init__(self, name: str, length: int, report: ProgressCallback) -> None:
        self._name, self._length, self._report = name, length, report
        self.words = self._reported_words = self._reported_end = 0
        self._due = 0.0

    def count_word(self, end: int) -> None:
        """Counts a word that ends at offset `end`."""
        self.words += 1
        if (now := time.monotonic()) >= self._due:
            self._due = now + _INTERVAL
            self._report_up_to(end)

    def finish(self) -> None:
        self._report_up_to(self._length)

    def _report_up_to(self, end: int) -> None:
        self._report(Progress(self._name, self.words - self._reported_words, end - self._reported_end, self._length))
        self._reported_words, self._reported_end = self.words, end


class ProgressBar:
    """A bar that shows the words checked so far, their share of all the text, and the time left."""

    def __init__(self, names: Sequence[str]) -> None:
        from tqdm import tqdm  # Kept off the start-up path.

        # A file's size in bytes stands for its length until it has been read.
        self._lengths = {name: _size(name) for name in names}
        self._words, self._is_shown = 0, False
        self._total = sum(self._lengths[name] for name in names)
        # Its monitor's thread would take the signals that are held while workers start. Where they are spawned, its own
        # lock is a semaphore, of which Python warns after SIGTERM.
        tqdm.monitor_interval = 0
        tqdm.set_lock(threading.RLock())
        self._bar = tqdm(total=self._total, bar_format=_LAYOUT, delay=_DELAY, leave=False, miniters=0, smoothing=0)

    def advance(self, progress: Progress) -> None:
        bar = self._bar
        self._total += progress.length - self._lengths[progress.name]
        bar.total = self._total
        self._lengths[progress.name] = progress.length
        self._words += progress.words
        bar.set_description_str(f"{self._words:,} words", refresh=False)
        if bar.update(min(progress.characters, self._total - bar.n)):
            self._is_shown = True

    @contextmanager
    def hidden(self) -> Iterator[None]:
        """Takes the bar off the screen while something is printed."""
        if self._is_shown:
            self._bar.clear()
        yield
        if self._is_shown:
            self._bar.refresh()

    def close(self) -> None:
        self._bar.close()


def _size(name: str) -> int:
    with suppress(OSError, ValueError):
        return 0 if name == STANDARD_INPUT else Path(name).stat().st_size
    return 0
