"""A stretch: the piece of a buffer that an event carries. Also the parsing of its markup, and the prose before it."""

from typing import NamedTuple

from purview.markup.annotations import Declared
from purview.markup.layout import Layout, RestartPoint
from purview.markup.syntaxes import PLAIN, Part, Syntaxes
from purview.text.positions import Edit, Span
from purview.view.surroundings import MOST_BEFORE

# A client is told of every restart point so near to its event, and further back of one in so many characters.
_NEAR, _APART = 1000, 2000
# How much is kept of the end of an event's own prose.
_MOST_OF_EVENT = 8000


class Stretch(NamedTuple):
    """A piece of a buffer, with what the editor knows of it. Its spans count from the buffer's start."""

    start: int
    text: str
    opaque: tuple[Span, ...] = ()
    syntax: str = PLAIN
    protected: tuple[Span, ...] = ()
    # Whether the buffer goes on after it.
    more: bool = False
    # Whether a comment before it has switched checking off.
    muted: bool = False
    # If it begins deep within a construct, such as a long code block, the first lines of that.
    lead: str = ""
    # Its markup, if that has been parsed already.
    layout: Layout | None = None
    # The code of the language that the text before it has declared, if any.
    language: str = ""

    @property
    def end(self) -> int:
        return self.start + len(self.text)

    def part(self) -> Part:
        """Returns what the parser of markup must know of the lead and the text, taken together."""
        opaque, protected = self._moved(self.opaque), self._moved(self.protected)
        return Part(self.start == 0, self.more, self.muted, opaque, protected, self.language)

    def _moved(self, spans: tuple[Span, ...]) -> tuple[Span, ...]:
        """Returns the spans cut to the text, and counted from the start of the lead."""

        def moved(offset: int) -> int:
            return len(self.lead) + max(0, min(offset - self.start, len(self.text)))

        return tuple((moved(start), moved(end)) for start, end in spans)


class StretchReader:
    """Parses the markup of stretches. It keeps the last layout, since one event needs that several times."""

    def __init__(self, syntaxes: Syntaxes) -> None:
        self._syntaxes = syntaxes
        self._last_request: tuple[Stretch, Declared] | None = None
        self._last_layout = Layout("", [], [])

    def read(self, stretch: Stretch, declared: Declared) -> Layout:
        if stretch.layout:
            return stretch.layout
        if (stretch, declared) != self._last_request:
            layout = self._syntaxes[stretch.syntax].read(stretch.lead + stretch.text, declared, stretch.part())
            self._last_layout = layout.after(len(stretch.lead)) if stretch.lead else layout
            self._last_request = stretch, declared
        return self._last_layout


class EarlierProse:
    """The prose of a buffer's last events, so that the neural model can read further back than one stretch goes."""

    def __init__(self) -> None:
        self._start, self._prose = 0, ""

    def apply_edit(self, edit: Edit) -> None:
        self._prose = self._prose[: max(0, edit.at - self._start)]

    def before(self, offset: int, prose: str) -> tuple[str, int]:
        """Returns the prose that leads up to `offset`, and where that begins. Keeps `prose`, which stands there now."""
        adjoins = self._start <= offset <= self._start + len(self._prose)
        earlier = self._prose[: offset - self._start][-MOST_BEFORE:] if adjoins else ""
        self._prose = (earlier + prose)[-MOST_BEFORE - _MOST_OF_EVENT :]
        self._start = offset + len(prose) - len(self._prose)
        return earlier, offset - len(earlier)


def useful_restart_points(layout: Layout, limit: int) -> list[RestartPoint]:
    """Returns the layout's restart points up to `limit`, last first, thinned out where they are far from it."""
    chosen: list[RestartPoint] = []
    for point in reversed(layout.restart_points):
        is_wanted = not chosen or point.offset > limit - _NEAR or point.offset <= chosen[-1].offset - _APART
        if point.offset <= limit and is_wanted:
            chosen.append(point)
    return chosen
