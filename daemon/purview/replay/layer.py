"""Corrections as a layer over a logged text.

A log's positions refer to the text as its writer saw it, with no corrections. The layer keeps that text, and
beside it the text as it would look with Purview on, which is what the daemon is shown.
"""

from dataclasses import dataclass

from purview.text.positions import Edit


@dataclass
class LayerFinding:
    """A word with its first suggestion, which is `applied` if it was an automatic correction."""

    # In the logged text.
    start: int
    wrong: str
    right: str
    applied: bool

    @property
    def end(self) -> int:
        return self.start + len(self.wrong)

    @property
    def growth(self) -> int:
        """How much longer it makes the shown text."""
        return len(self.right) - len(self.wrong) if self.applied else 0


class Layer:
    """The text as `logged`, the text as `shown` with its corrections, and the findings that relate the two."""

    def __init__(self, text: str) -> None:
        self.logged = self.shown = text
        self._findings: list[LayerFinding] = []
        self._edits: list[Edit] = []

    def take_edits(self) -> list[Edit]:
        """Returns the edits to the shown text since the last call."""
        edits, self._edits = self._edits, []
        return edits

    def shown_offset(self, offset: int) -> int:
        """Converts an offset in the logged text to one in the shown text."""
        return offset + sum(finding.growth for finding in self._findings if finding.end <= offset)

    def _show(self, edit: Edit) -> None:
        self.shown = edit.applied_to(self.shown)
        self._edits.append(edit)

    def edit(self, edit: Edit) -> list[LayerFinding]:
        """Makes an edit to the logged text. Returns the findings that it reached into, which are dropped."""
        logged = edit.applied_to(self.logged)
        dropped = [f for f in self._findings if edit.touches(f.start, f.end) and _is_invalidated(f, edit, logged)]
        for finding in dropped:
            self._findings.remove(finding)
            if finding.applied:
                self._show(Edit.replacing(self.shown_offset(finding.start), finding.right, finding.wrong, "purview"))
        self._show(edit._replace(at=self.shown_offset(edit.at)))
        for finding in self._findings:
            if finding.start >= edit.at:
                finding.start += edit.inserted - edit.removed
        self.logged = logged
        return dropped

    def add(self, shown_start: int, wrong: str, right: str, apply: bool) -> bool:
        """Records a finding in the shown text, unless it overlaps a correction. Returns whether it did."""
        start = shown_start
        for finding in sorted(self._findings, key=lambda finding: finding.start):
            if finding.applied and finding.start < start + len(wrong):
                if start < finding.start + len(finding.right):
                    return False
                start -= finding.growth
        new = LayerFinding(start, wrong, right, apply)
        self._findings = [f for f in self._findings if f.end <= new.start or new.end <= f.start] + [new]
        if apply:
            self._show(Edit.replacing(shown_start, wrong, right, "purview"))
        return True


def _is_invalidated(finding: LayerFinding, edit: Edit, after: str) -> bool:
    """Whether the edit lies inside the finding, or joins more letters to it."""
    if edit.at < finding.end and finding.start < edit.at + edit.removed:
        return True
    if edit.at == finding.end:
        return after[edit.at : edit.at + 1].isalnum()
    joint = edit.at + edit.inserted
    return after[joint - 1 : joint].isalnum()
