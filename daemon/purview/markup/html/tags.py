"""Tags and character references, which HTML and Markdown share."""

import re
from html import unescape
from typing import Any

from purview.markup.annotations import Annotations, Hidden
from purview.text.letters import APOSTROPHES

_ATTRIBUTE = re.compile(r"""(?<=\s)([^\s"'<>=]++)\s*+=\s*+(?:"([^"]*+)"|'([^']*+)')""")
_NOT_TO_BE_CHECKED = re.compile(r"""\s(?:translate\s*=\s*["']?no|spellcheck\s*=\s*["']?false)\b""", re.IGNORECASE)
# Other attributes' values are matched too, so that nothing in them is taken for this one.
_LANGUAGE = re.compile(
    r"""(?<![^\s{:])lang\s*+=\s*+["']?(?P<code>[a-z][\w-]*+)["']?|=\s*+(?:"[^"]*+"|'[^']*+')""", re.IGNORECASE
)
REFERENCE = r"&(?:[A-Za-z][A-Za-z0-9]{1,31}|\#[0-9]{1,7}|\#[xX][0-9A-Fa-f]{1,6});"


class Tags:
    """What html.toml says of each element, and how its tags are hidden."""

    def __init__(self, table: dict[str, Any]) -> None:
        self.inline_code = frozenset(table["inline-code"].split())
        self.block_code = frozenset(table["block-code"].split())
        self.protected = frozenset(table["protected"].split())
        self.italic = frozenset(table["italic"].split())
        self.void = frozenset(table["void"].split())
        self.implied_ends = {name: frozenset(after.split()) for name, after in table["implied-ends"].items()}
        self._phrasing = frozenset(table["phrasing"].split())
        self._prose_attributes = frozenset(table["prose-attributes"].split())

    def holds_no_prose(self, name: str, tag: str) -> bool:
        return name in self.inline_code or name in self.block_code or bool(_NOT_TO_BE_CHECKED.search(tag))

    def is_inline(self, name: str) -> bool:
        return name in self.inline_code or name in self._phrasing

    def hide_element(self, annotations: Annotations, name: str, start: int, end: int) -> None:
        annotations.hide(start, end, Hidden.CODE if self.is_inline(name) else Hidden.BLOCK)

    def hide_tag(self, annotations: Annotations, name: str, start: int, end: int) -> None:
        """Hides a tag, except for the values of attributes that a reader sees, which are protected."""
        position = start
        for attribute in _ATTRIBUTE.finditer(annotations.text, start, end):
            if attribute[1].lower() in self._prose_attributes:
                low, high = attribute.span(attribute.lastindex or 0)
                annotations.block(position, low)
                annotations.protect(low, high)
                position = high
        sentence_goes_on = name in self._phrasing and position == start
        annotations.hide(position, end, Hidden.MARK if sentence_goes_on else Hidden.BLOCK)


def language_in(attributes: str) -> str | None:
    """Returns the value of `lang` or `xml:lang` in a tag, or in Markdown's attributes in braces."""
    return next((match["code"] for match in _LANGUAGE.finditer(attributes) if match["code"]), None)


def hide_reference(annotations: Annotations, start: int, end: int) -> None:
    """Hides a character reference. One for a letter, or for what may be part of a word, makes that word unknown."""
    character = unescape(annotations.text[start:end])
    separates_words = not character.isalnum() and character not in f"{APOSTROPHES}<>&_\u00ad"
    annotations.hide(start, end, Hidden.SPACE if separates_words and len(character) == 1 else Hidden.CODE)
