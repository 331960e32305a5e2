"""What holds until the end of the LaTeX group or environment in which it was set: italics, or a language."""

from typing import NamedTuple

from purview.markup.annotations import Annotations


class _Setting(NamedTuple):
    """A setting that still holds."""

    start: int
    # How many groups and environments were open there.
    groups: int
    environments: int
    # None for italics.
    language: str | None


class Scopes:
    """The settings that hold at the scanner's place. Each is recorded when it ends."""

    def __init__(self, annotations: Annotations) -> None:
        self._annotations = annotations
        self._settings: list[_Setting] = []
        self._environments = 0

    def set_italic(self, start: int, groups: int) -> None:
        """Begins italics, within so many groups."""
        self._settings.append(_Setting(start, groups, self._environments, None))

    def set_upright(self, end: int, groups: int) -> None:
        """Ends italics, if they were the last thing to be set, and in the group that is open."""
        if self._settings and self._settings[-1][1:] == (groups, self._environments, None):
            self._end_last(end)

    def set_language(self, start: int, groups: int, language: str) -> None:
        self._settings.append(_Setting(start, groups, self._environments, language))

    def begin_environment(self) -> None:
        self._environments += 1

    def end_environment(self, end: int) -> None:
        # A part of a document may have begun within the environment. In a whole one, the end is a stray.
        if self._environments or not self._annotations.at_start:
            while self._settings and self._settings[-1].environments >= self._environments:
                self._end_last(end)
        self._environments = max(0, self._environments - 1)

    def end_group(self, end: int, groups: int) -> None:
        """Ends the settings of a group, after which so many are left open."""
        while self._settings and self._settings[-1].groups > groups:
            self._end_last(end)

    def finish(self, end: int) -> None:
        while self._settings:
            start, groups, environments, language = self._settings[-1]
            if language is None or groups or environments:
                self._end_last(end)
            else:
                # Nothing will end it but another switch.
                self._annotations.switch_language(start, language)
                self._settings.pop()

    def _end_last(self, end: int) -> None:
        setting = self._settings.pop()
        if setting.language is None:
            self._annotations.italic(setting.start, end)
        else:
            self._annotations.language(setting.start, end, setting.language)
