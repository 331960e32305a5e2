"""The words of a buffer on which a second opinion is still to come, and where they are by now."""

from collections.abc import Hashable

from purview.engine.editing.background import MOST_JOBS
from purview.memory.document import put_newest
from purview.text.positions import Edit, Span


class Awaited:
    def __init__(self) -> None:
        # By its place, each word's job, and whether it is marked meanwhile.
        self._jobs: dict[Span, tuple[Hashable, bool]] = {}

    def apply_edit(self, edit: Edit) -> None:
        self._jobs = {(edit.move(start), edit.move(end)): job for (start, end), job in self._jobs.items()}

    def expect(self, place: Span, job: Hashable, is_marked: bool) -> None:
        put_newest(self._jobs, place, (job, is_marked), MOST_JOBS)

    def settle(self, place: Span) -> None:
        self._jobs.pop(place, None)

    def places(self, job: Hashable) -> list[Span]:
        return [place for place, (awaited, _) in self._jobs.items() if awaited == job]

    def starts(self) -> list[int]:
        return [start for start, _ in self._jobs]

    def marked_starts(self) -> list[int]:
        return [start for (start, _), (_, is_marked) in self._jobs.items() if is_marked]
