"""The prose that a buffer's last events have shown, so that the neural model can read further back than one carries."""

from purview.text.positions import Edit
from purview.view.surroundings import MOST_BEFORE

# What is kept of the end of an event's own prose.
_MOST_OF_EVENT = 8000


class EarlierProse:
    def __init__(self) -> None:
        self._origin, self._prose = 0, ""

    def apply_edit(self, edit: Edit) -> None:
        self._prose = self._prose[: max(0, edit.at - self._origin)]

    def before(self, offset: int, prose: str) -> tuple[str, int]:
        """What leads up to `offset`, and where that begins. `prose` is what stands there now."""
        adjoins = self._origin <= offset <= self._origin + len(self._prose)
        earlier = self._prose[: offset - self._origin][-MOST_BEFORE:] if adjoins else ""
        self._prose = (earlier + prose)[-MOST_BEFORE - _MOST_OF_EVENT :]
        self._origin = offset + len(prose) - len(self._prose)
        return earlier, offset - len(earlier)
