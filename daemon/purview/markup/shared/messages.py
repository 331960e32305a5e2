"""What the bodies of mail and of commit messages share: the little Markdown that people write in plain text."""

import re

from purview.markup.annotations import Annotations, Hidden

_MARKUP = re.compile(
    r"""(?P<fence>^[ \t]*```) | (?P<backtick>`+) | (?P<bullet>^[ \t]*[-*]\ ) | (?P<blank>\n[ \t]*\n)
      | (?P<example>^(?:\ {4}|\t|[ \t]*\$\ ).*)""",
    re.MULTILINE | re.VERBOSE,
)
_FENCE = re.compile(r"^[ \t]*```+[ \t]*$", re.MULTILINE)
# The older way to quote code closes it with an apostrophe.
_CODE_END = re.compile(r"`+|'(?!\w)")


def read_body(annotations: Annotations, start: int, end_of_message: re.Pattern[str]) -> None:
    """Reads a message's body from `start`. All from the first match of `end_of_message` on is hidden."""
    text = annotations.text
    ending = end_of_message.search(text, start)
    end = ending.start() if ending else len(text)
    annotations.block(end, len(text))
    position = start
    while markup := _MARKUP.search(text, position, end):
        position = markup.end()
        if markup["blank"]:
            annotations.restart(position)
        elif markup["bullet"]:
            annotations.block(*markup.span())
        elif markup["example"]:
            annotations.protect(*markup.span())
        else:
            position = _read_code(annotations, markup, end)


def _read_code(annotations: Annotations, opener: re.Match[str], end: int) -> int:
    """Hides fenced or inline code, and returns where to go on."""
    limit = annotations.line_end(opener.end()) if opener["backtick"] else end
    closer = annotations.find(_FENCE if opener["fence"] else _CODE_END, opener.end(), limit)
    if closer is None:
        annotations.unclosed(opener.start(), limit)
        return opener.end()
    annotations.hide(opener.start(), closer.end(), Hidden.BLOCK if opener["fence"] else Hidden.CODE)
    return closer.end()
