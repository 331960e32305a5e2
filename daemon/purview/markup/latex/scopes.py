"""What holds until the end of the LaTeX group or environment in which it was set, such as italics."""

from collections.abc import Callable
from typing import NamedTuple

# Is given the start and the end of the text for which a setting held.
Record = Callable[[int, int], None]


class _Setting(NamedTuple):
    """A setting that still holds."""

    start: int
    # How many groups and environments were open there.
    groups: int
    environments: int
    record: Record


class Scopes:
    """The settings that hold at the scanner's place. Each is recorded when it ends."""

    def __init__(self) -> None:
        self._settings: list[_Setting] = []
        # It falls below 0 in a text that begins within an environment.
        self._environments = 0

    def set(self, start: int, groups: int, record: Record) -> None:
        """Begins a setting, within so many groups."""
        self._settings.append(_Setting(start, groups, self._environments, record))

    def unset(self, end: int, groups: int, record: Record) -> None:
        """Ends the last setting, if it has this `record` and was made in the group that is open."""
        if self._settings and self._settings[-1][1:] == (groups, self._environments, record):
            self._end_last(end)

    def begin_environment(self) -> None:
        self._environments += 1

    def end_environment(self, end: int) -> None:
        self._environments -= 1
        while self._settings and self._settings[-1].environments > self._environments:
            self._end_last(end)

    def end_group(self, end: int, groups: int) -> None:
        """Ends the settings of a group, after which so many are left open."""
        while self._settings and self._settings[-1].groups > groups:
            self._end_last(end)

    def finish(self, end: int) -> None:
        while self._settings:
            self._end_last(end)

    def _end_last(self, end: int) -> None:
        setting = self._settings.pop()
        setting.record(setting.start, end)
