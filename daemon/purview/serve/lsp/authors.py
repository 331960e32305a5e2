"""Works out who made a change, which the protocol does not say.

One character that is inserted was typed, and the correction that was just offered is Purview's. Any other change
counts as pasted, and so is never corrected unasked.
"""

from collections.abc import Iterator

from rapidfuzz.distance import Postfix, Prefix

from purview.engine.verdicts import Verdict
from purview.text.positions import Edit


def edits_in(text: str, start: int, end: int, new: str, offered: list[Verdict]) -> Iterator[Edit]:
    """The edits by which `new` replaces `start` to `end`. A client may join the corrections and keys in one change."""
    goal, growth, is_mended = text[:start] + new + text[end:], 0, False
    for mend in offered:
        low, high, meant = mend.start + growth, mend.end + growth, mend.suggestions[0]
        if goal.startswith(text[:low] + meant + text[high : high + 1]):
            yield Edit.replacing(low, mend.text, meant, "purview")
            text, growth, is_mended = text[:low] + meant + text[high:], growth + len(meant) - len(mend.text), True
    edit = _least_edit(0, text, goal) if is_mended else _least_edit(start, text[start:end], new)
    if edit.removed or edit.inserted:
        yield edit


def _least_edit(at: int, old: str, new: str) -> Edit:
    head = Prefix.similarity(old, new)
    old, new = old[head:], new[head:]
    tail = Postfix.similarity(old, new)
    old, new = old[: len(old) - tail], new[: len(new) - tail]
    return Edit.replacing(at + head, old, new, "typed" if len(new) == 1 and not old else "paste")
