"""The piece of a buffer that an event carries, and the reading of its markup."""

from typing import NamedTuple

from purview.markup.cover import Declared
from purview.markup.layout import Layout, RestartPoint
from purview.markup.syntaxes import PLAIN, Part, Syntaxes
from purview.text.positions import Span

# A client is told of every restart so near to its subject, and further back of one in so many characters.
_NEAR, _APART = 1000, 2000


class Stretch(NamedTuple):
    """Its spans, like all offsets in events, count from the buffer's start."""

    start: int
    text: str
    opaque: tuple[Span, ...] = ()
    syntax: str = PLAIN
    protected: tuple[Span, ...] = ()
    # Whether the buffer goes on after it.
    more: bool = False
    # Whether a comment before it has switched checking off.
    muted: bool = False
    # If it begins deep within a construct, the first lines of that.
    lead: str = ""
    # Its markup, if that has been read already.
    layout: Layout | None = None

    def part(self) -> Part:
        """How the lead and the text together stand in the buffer."""
        opaque, protected = map(self._after_lead, (self.opaque, self.protected))
        return Part(self.start == 0, self.more, self.muted, opaque, protected)

    def _after_lead(self, spans: tuple[Span, ...]) -> tuple[Span, ...]:
        def place(offset: int) -> int:
            return len(self.lead) + max(0, min(offset - self.start, len(self.text)))

        return tuple((place(start), place(end)) for start, end in spans)


class StretchReader:
    """Keeps the last layout, which one event needs several times."""

    def __init__(self, syntaxes: Syntaxes) -> None:
        self._syntaxes = syntaxes
        self._last: tuple[Stretch, Declared, Layout] | None = None

    def read(self, stretch: Stretch, declared: Declared) -> Layout:
        if stretch.layout:
            return stretch.layout
        if self._last and self._last[:2] == (stretch, declared):
            return self._last[2]
        layout = self._syntaxes[stretch.syntax].read(stretch.lead + stretch.text, declared, stretch.part())
        layout = layout.after(len(stretch.lead)) if stretch.lead else layout
        self._last = stretch, declared, layout
        return layout


def useful_restart_points(layout: Layout, limit: int) -> list[RestartPoint]:
    """Those up to `limit`, thinned where they are far from it."""
    chosen: list[RestartPoint] = []
    for restart in reversed(layout.restart_points):
        if restart.offset <= limit and (
            not chosen or restart.offset > limit - _NEAR or restart.offset <= chosen[-1].offset - _APART
        ):
            chosen.append(restart)
    return chosen
