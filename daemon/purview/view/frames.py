"""The frames of fixed phrases that stand around a place in the purview."""

from purview.models.fixed_phrases import MOST_LEFT, MOST_RIGHT
from purview.view.purview import View


def codes_beside(view: View, start: int, end: int) -> tuple[str, str]:
    """The word model's codes for as much as a frame may reach, to each side of these words."""
    words = view.words
    left = "".join([word.code for word in words[start - MOST_LEFT if start > MOST_LEFT else 0 : start]])
    return left, "".join([word.code for word in words[end : end + MOST_RIGHT]])
