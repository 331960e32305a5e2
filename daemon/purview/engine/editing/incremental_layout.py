"""Keeps the layout of a text that is being edited up to date, by parsing only the blocks around each edit.

Some markup has effects far away, such as a link's definition. Those show when the whole text is next parsed.
"""

from bisect import bisect_left, bisect_right
from operator import attrgetter

from purview.markup.annotations import Declared, LanguageSpan
from purview.markup.layout import Layout, RestartPoint, clipped, clipped_languages
from purview.markup.shared.languages import coalesced
from purview.markup.syntaxes import Part, Syntax
from purview.text.positions import Edit, Span, merged, shifted

_OFFSET = attrgetter("offset")
# In characters: how far parsing goes beyond its last restart point, and the size of the pieces that are compared.
_BEYOND, _PIECE = 300, 64


class IncrementalLayout:
    """The layout of one whole text. Tell it of each edit, and later have it parse around them."""

    def __init__(self, syntax: Syntax, declared: Declared, text: str) -> None:
        self._syntax, self.declared = syntax, declared
        self.layout = syntax.read(text, declared)

    def apply_edit(self, edit: Edit) -> None:
        """Moves the layout over the edit. What is inserted passes for prose until it has been parsed."""
        old, points = self.layout, self.layout.restart_points
        end, growth = edit.at + edit.removed, edit.inserted - edit.removed
        before = points[: bisect_right(points, edit.at, key=_OFFSET)]
        after = points[bisect_right(points, end, key=_OFFSET) :]
        self.layout = Layout(
            edit.applied_to(old.prose),
            merged((edit.move(low), edit.move(high)) for low, high in old.protected),
            before + _shifted(after, growth),
            italic=merged((edit.move(low), edit.move(high)) for low, high in old.italic),
            languages=coalesced(
                LanguageSpan(edit.move(low), edit.move(high), code) for low, high, code in old.languages
            ),
        )

    def parse_whole(self, text: str) -> list[Span]:
        """Parses the whole text again. Returns where the layout has changed."""
        old, self.layout = self.layout, self._syntax.read(text, self.declared)
        regraded = {*old.protected} ^ {*self.layout.protected} | {*old.italic} ^ {*self.layout.italic}
        return _differences(old.prose, self.layout.prose, 0) + list(regraded)

    def parse_around(self, text: str, low: int, high: int) -> list[Span]:
        """Parses from the restart point before `low` to the one after `high`. Returns where the layout has changed.

        If the second is a restart point no longer, or is in another language, the edits have altered how the rest is
        read, and it parses all.
        """
        old, points = self.layout, self.layout.restart_points
        # A restart point holds only until its own line is edited.
        before = points[: bisect_left(points, text.rfind("\n", 0, low), key=_OFFSET)]
        after = points[bisect_right(points, high, key=_OFFSET) :]
        first = before[-1] if before else RestartPoint(0, muted=False)
        last = after[0] if after else RestartPoint(len(text), muted=False)
        start, stop = first.offset, last.offset
        end = text.find("\n", stop + _BEYOND) + 1 or len(text)
        if end - start == len(text):
            return self.parse_whole(text)

        place = Part(start == 0, end < len(text), first.muted, language=old.language_at(start))
        part = self._syntax.read(text[start:end], self.declared, place)
        found = _shifted(part.restart_points, start)
        if stop < len(text) and (last not in found or part.language_at(stop - start) != old.language_at(stop)):
            return self.parse_whole(text)

        prose = part.prose[: stop - start]
        protected, italic = (shifted(clipped(spans, 0, stop - start), start) for spans in (part.protected, part.italic))
        self.layout = Layout(
            old.prose[:start] + prose + old.prose[stop:],
            # What was protected stays so, as the cause may lie elsewhere.
            merged(old.protected + protected),
            before + [point for point in found if start < point.offset < stop] + after,
            italic=merged(clipped(old.italic, 0, start) + italic + shifted(clipped(old.italic, stop, len(text)), stop)),
            languages=coalesced(
                clipped_languages(old.languages, 0, start)
                + clipped_languages(part.languages, 0, stop - start, start)
                + clipped_languages(old.languages, stop, len(text), stop)
            ),
        )
        return _differences(old.prose[start:stop], prose, start) + list({*old.italic} ^ {*self.layout.italic})

    def between(self, start: int, end: int) -> Layout:
        """Returns the layout of this part of the text, without restart points."""
        whole = self.layout
        protected, italic = clipped(whole.protected, start, end), clipped(whole.italic, start, end)
        languages = clipped_languages(whole.languages, start, end)
        opens_with_subject = whole.opens_with_subject and start == 0
        return Layout(whole.prose[start:end], protected, [], None, italic, languages, opens_with_subject)


def _shifted(points: list[RestartPoint], distance: int) -> list[RestartPoint]:
    return [RestartPoint(offset + distance, muted) for offset, muted in points]


def _differences(old: str, new: str, offset: int) -> list[Span]:
    """Returns roughly where two texts of one length differ. Both begin at `offset`."""
    pieces = (at for at in range(0, len(new), _PIECE) if old[at : at + _PIECE] != new[at : at + _PIECE])
    return merged((offset + at, offset + min(at + _PIECE, len(new))) for at in pieces)
