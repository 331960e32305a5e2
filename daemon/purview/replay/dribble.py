"""Reads an Emacs dribble file (`open-dribble-file`), as well as can be done.

The file records keys, but neither their times nor the commands that they ran. Typing, deleting and simple motion are
taken to have their default bindings, in one buffer that starts empty. Every other command is skipped and counted.
"""

import re
from collections.abc import Callable, Iterator

from purview.replay.keylog import Log, Typist

_MILLISECONDS_PER_KEY = 150
_META = 1 << 27
_CHARACTER_BITS = (1 << 22) - 1
_EVENT = re.compile(
    r"""\x1b(?P<sequence>(?:\[[\d;?>]*|O)[A-Za-z~])
      | <(?P<symbol>(?:[A-Za-z]+-)+[\w-]+|f\d+|backspace|delete(?:char)?|return|tab|escape|insert|menu
                   |left|right|up|down|home|end|next|prior)>
      | \ 0x(?P<code>[89a-f][0-9a-f]{6}|[1-7][0-9a-f]{6}|1f[0-9a-f]{3}|(?:1e|2[0-9a-f])[0-9a-f]{2}|[0-9a-f]{3})
      | (?P<character>.)""",
    re.VERBOSE | re.DOTALL,
)
_SYNONYMS = {
    "backspace": "DEL", "C-?": "DEL", "return": "RET", "C-m": "RET", "C-j": "RET", "tab": "TAB", "C-i": "TAB",
    "delete": "C-d", "deletechar": "C-d", "[3~": "C-d", "escape": "C-[", "M-backspace": "M-DEL", "M-C-?": "M-DEL",
    "C-backspace": "M-DEL", "left": "C-b", "[D": "C-b", "OD": "C-b", "right": "C-f", "[C": "C-f", "OC": "C-f",
    "home": "C-a", "OH": "C-a", "end": "C-e", "OF": "C-e",
}  # fmt: skip
_PREFIXES = {"C-x", "C-c", "C-h", "M-g", "M-s"}
# What is typed after these goes to the minibuffer.
_PROMPTS = {"M-x", "M-:", "M-!", "C-s", "C-r", "C-x C-f", "C-x C-w", "C-x b", "C-x k", "C-x d", "C-h f", "C-h v"}


def _word_back(typist: Typist) -> int:
    return typist.point - _word_length(typist.text[: typist.point][::-1])


def _word_forward(typist: Typist) -> int:
    return typist.point + _word_length(typist.text[typist.point :])


def _word_length(text: str) -> int:
    """Returns the distance to the end of the text's first word."""
    match = re.match(r"\W*\w*", text)
    return match.end() if match else 0


def _line_end(typist: Typist) -> int:
    return (typist.text + "\n").index("\n", typist.point)


_COMMANDS: dict[str, Callable[[Typist], None]] = {
    "RET": lambda typist: typist.insert("\n"),
    "TAB": lambda typist: typist.insert("\t"),
    "DEL": lambda typist: typist.delete_to(typist.point - 1),
    "C-d": lambda typist: typist.delete_to(typist.point + 1),
    "M-DEL": lambda typist: typist.delete_to(_word_back(typist)),
    "M-d": lambda typist: typist.delete_to(_word_forward(typist)),
    "C-k": lambda typist: typist.delete_to(max(_line_end(typist), typist.point + 1)),
    "C-b": lambda typist: typist.move_to(typist.point - 1),
    "C-f": lambda typist: typist.move_to(typist.point + 1),
    "M-b": lambda typist: typist.move_to(_word_back(typist)),
    "M-f": lambda typist: typist.move_to(_word_forward(typist)),
    "C-a": lambda typist: typist.move_to(typist.text.rfind("\n", 0, typist.point) + 1),
    "C-e": lambda typist: typist.move_to(_line_end(typist)),
    "M-<": lambda typist: typist.move_to(0),
    "M->": lambda typist: typist.move_to(len(typist.text)),
}


def _key_name(code: int) -> str:
    """Returns Emacs's name for a key code, or the code in hexadecimal if it has a modifier other than Meta."""
    character = code & _CHARACTER_BITS
    if code & ~(_META | _CHARACTER_BITS) or character > 0x10FFFF:
        return f"0x{code:x}"
    key = f"C-{chr(character ^ 64).lower()}" if character < 32 or character == 127 else chr(character)
    return f"M-{key}" if code & _META else key


def _keys(text: str) -> Iterator[str]:
    """Yields the keys by the names that Emacs gives them, with ESC folded into Meta."""
    meta = ""
    for event in _EVENT.finditer(text):
        if event["code"]:
            key = _key_name(int(event["code"], 16))
        else:
            key = event["sequence"] or event["symbol"] or _key_name(ord(event["character"]))
        key = _SYNONYMS.get(meta + key, meta + key)
        meta = "M-" if key == "C-[" else ""
        if not meta:
            yield key


def read_dribble(text: str, name: str) -> list[Log]:
    typist = Typist(name)
    keys = _keys(text)
    for key in keys:
        typist.milliseconds += _MILLISECONDS_PER_KEY
        if len(key) == 1:
            typist.insert(key)
        elif key in _COMMANDS:
            _COMMANDS[key](typist)
        else:
            command = f"{key} {next(keys, '')}" if key in _PREFIXES else key
            typist.log.skipped[command] += 1
            if command in _PROMPTS:
                _skip_minibuffer_input(keys)
    return [typist.log]


def _skip_minibuffer_input(keys: Iterator[str]) -> None:
    for key in keys:
        if key in ("RET", "C-g"):
            return
