"""The findings in a text that is being edited."""

from collections.abc import Iterable, Iterator

from purview.text.positions import Edit
from purview.view.verdicts import Verdict


class Findings:
    """Verdicts that move with the edits to their text. They are kept in order, and never overlap."""

    def __init__(self) -> None:
        self._findings: list[Verdict] = []

    def __iter__(self) -> Iterator[Verdict]:
        return iter(self._findings)

    def apply_edit(self, edit: Edit) -> None:
        """Drops the findings that the edit alters or lengthens, and moves the rest."""
        growth = edit.inserted - edit.removed
        kept = (finding for finding in self._findings if not _is_altered(finding, edit))
        self._findings = [f.shifted(growth) if f.start >= edit.at and growth else f for f in kept]

    def touching(self, low: int, high: int) -> list[Verdict]:
        return [finding for finding in self._findings if low <= finding.end and finding.start <= high]

    def apart_from(self, low: int, high: int) -> list[Verdict]:
        return [finding for finding in self._findings if finding.end < low or high < finding.start]

    def replace(self, low: int, high: int, findings: Iterable[Verdict]) -> None:
        """Puts `findings` in the place of all that touch `low` to `high`, or that they overlap."""
        new = list(findings)
        low, high = min([low, *(f.start + 1 for f in new)]), max([high, *(f.end - 1 for f in new)])
        self._findings = sorted([*self.apart_from(low, high), *new], key=lambda finding: finding.start)

    def clear(self) -> None:
        self._findings = []


def _is_altered(finding: Verdict, edit: Edit) -> bool:
    end = edit.at + edit.removed
    is_prefixed = end == finding.start and edit.new[-1:].isalnum()
    is_suffixed = edit.at == finding.end and edit.new[:1].isalnum()
    return is_prefixed or is_suffixed or (edit.at < finding.end and finding.start < end)
