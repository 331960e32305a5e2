"""Reads the tab-separated files of the Aalto 136M Keystrokes data: one log for each sentence typed."""

from collections import defaultdict
from typing import NamedTuple

from purview.errors import PurviewError
from purview.replay.keylog import Log, Typist
from purview.text.files import split_lines

_COLUMNS = ("TEST_SECTION_ID", "PRESS_TIME", "RELEASE_TIME", "LETTER", "KEYCODE")
# Where the data has no letter, the JavaScript key code on a US keyboard stands in.
_KEYS = {8: "BKSP", 16: "SHIFT", 20: "CAPS_LOCK", 35: "END", 36: "HOME", 37: "ARW_LEFT", 39: "ARW_RIGHT", 46: "DELETE"}
# For each key code, its character without Shift and with it.
_CHARACTERS = (
    {code: chr(code).lower() + chr(code) for code in (32, *range(65, 91))}
    | {48 + digit: f"{digit}{shifted}" for digit, shifted in enumerate(")!@#$%^&*(")}
    | {186: ";:", 187: "=+", 188: ",<", 189: "-_", 190: ".>", 191: "/?", 222: "'\""}
)


class _Press(NamedTuple):
    """One row of the data: when a key went down and came up, in milliseconds, and its letter and key code."""

    down: float
    up: float
    letter: str
    code: int


def _cells(line: str) -> list[str]:
    cells = line.split("\t")
    return [cell[1:-1].replace('""', '"') if len(cell) > 1 and cell[0] == cell[-1] == '"' else cell for cell in cells]


def _column_names(line: str) -> list[str]:
    return [cell.strip().upper() for cell in _cells(line)]


def is_aalto(text: str) -> bool:
    return _COLUMNS[0] in text[:2000].upper()


def read_aalto(text: str, name: str) -> list[Log]:
    lines = split_lines(text)
    header_index = next((n for n, line in enumerate(lines) if _COLUMNS[0] in line.upper()), 0)
    header = _column_names(lines[header_index])
    if missing := [column for column in _COLUMNS if column not in header]:
        raise PurviewError(
            f"{name}:{header_index + 1}: expected tab-separated columns, among them {', '.join(missing)}"
        )
    columns = [header.index(column) for column in _COLUMNS]
    sections = defaultdict(list)
    for number, line in enumerate(lines[header_index + 1 :], header_index + 2):
        if not line.strip() or _column_names(line) == header:
            continue
        cells = _cells(line)
        try:
            section, down, up, letter, code = (cells[column] for column in columns)
            # A cell that is all blank is the space bar, unless it is empty.
            letter = letter.strip() or letter[:1]
            sections[section.strip()].append(_Press(int(down), int(up), letter, int(code.strip() or 0)))
        except IndexError:
            raise PurviewError(f"{name}:{number}: {len(cells)} columns, but the header has {len(header)}") from None
        except ValueError:
            raise PurviewError(f"{name}:{number}: the times and the key code must be whole numbers") from None
    return [_log_of(section, sorted(presses, key=lambda press: press.down)) for section, presses in sections.items()]


def _character(pair: str, shifted: bool) -> str:
    return pair[1] if shifted else pair[0]


def _key(press: _Press, shifted: bool) -> str:
    """Returns the character that the press typed, or the name of its key."""
    if press.letter:
        return press.letter
    if press.code in _KEYS:
        return _KEYS[press.code]
    if press.code in _CHARACTERS:
        return _character(_CHARACTERS[press.code], shifted)
    return f"key code {press.code}"


def _log_of(section: str, presses: list[_Press]) -> Log:
    """Turns one sentence's key presses, which are in order, into a log of edits."""
    typist = Typist(section)
    shift_until, caps_lock = 0.0, False
    for press in presses:
        typist.milliseconds = press.down - presses[0].down
        is_letter_key = ord("A") <= press.code <= ord("Z")
        shifted = (press.down <= shift_until) != (caps_lock and is_letter_key)
        match _key(press, shifted):
            case "SHIFT":
                shift_until = press.up
            case "CAPS_LOCK":
                caps_lock = not caps_lock
            case "BKSP" | "DELETE" as key:
                typist.delete_to(typist.point + (1 if key == "DELETE" else -1))
            case "ARW_LEFT" | "ARW_RIGHT" as key:
                typist.move_to(typist.point + (1 if key == "ARW_RIGHT" else -1))
            case "HOME" | "END" as key:
                typist.move_to(len(typist.text) if key == "END" else 0)
            case key if len(key) == 1:
                # Two keys down at once share a row, with the code of the first and the letter of the second.
                first = _CHARACTERS.get(press.code, key * 2)
                if key not in first and (first + key).replace(" ", "a").isalpha() and key.isascii():
                    typist.insert(_character(first, shifted))
                typist.insert(key)
            case key:
                typist.log.skipped[key] += 1
    return typist.log
