"""Reads the tab-separated files of the Aalto 136M Keystrokes data: one log for each sentence typed."""

from collections import defaultdict
from typing import NamedTuple

from purview.errors import PurviewError
from purview.replay.keylog import Log, Typist
from purview.text.files import split_lines

_COLUMNS = ("TEST_SECTION_ID", "PRESS_TIME", "RELEASE_TIME", "LETTER", "KEYCODE")
# Where the data has no letter, the JavaScript key code on a US keyboard stands in.
_KEYS = {8: "BKSP", 16: "SHIFT", 20: "CAPS_LOCK", 35: "END", 36: "HOME", 37: "ARW_LEFT", 39: "ARW_RIGHT", 46: "DELETE"}
_CHARACTERS = (
    {code: chr(code).lower() + chr(code) for code in (32, *range(65, 91))}
    | {48 + digit: f"{digit}{shifted}" for digit, shifted in enumerate(")!@#$%^&*(")}
    | {186: ";:", 187: "=+", 188: ",<", 189: "-_", 190: ".>", 191: "/?", 222: "'\""}
)


class _Press(NamedTuple):
    down: float
    up: float
    letter: str
    code: int


def _cells(line: str) -> list[str]:
    cells = line.split("\t")
    return [cell[1:-1].replace('""', '"') if len(cell) > 1 and cell[0] == cell[-1] == '"' else cell for cell in cells]


def _names(line: str) -> list[str]:
    return [cell.strip().upper() for cell in _cells(line)]


def is_aalto(text: str) -> bool:
    return _COLUMNS[0] in text[:2000].upper()


def read_aalto(text: str, name: str) -> list[Log]:
    lines = split_lines(text)
    top = next((n for n, line in enumerate(lines) if _COLUMNS[0] in line.upper()), 0)
    header = _names(lines[top])
    if missing := [column for column in _COLUMNS if column not in header]:
        raise PurviewError(f"{name}:{top + 1}: expected tab-separated columns, among them {', '.join(missing)}")
    columns = [header.index(column) for column in _COLUMNS]
    sections = defaultdict(list)
    for number, line in enumerate(lines[top + 1 :], top + 2):
        if not line.strip() or _names(line) == header:
            continue
        cells = _cells(line)
        try:
            section, down, up, letter, code = (cells[column] for column in columns)
            letter = letter.strip() or letter[:1]
            sections[section.strip()].append(_Press(int(down), int(up), letter, int(code.strip() or 0)))
        except IndexError:
            raise PurviewError(f"{name}:{number}: {len(cells)} columns, but the header has {len(header)}") from None
        except ValueError:
            raise PurviewError(f"{name}:{number}: the times and the key code must be whole numbers") from None
    return [_type(section, sorted(presses, key=lambda press: press.down)) for section, presses in sections.items()]


def _type(section: str, presses: list[_Press]) -> Log:
    typist = Typist(section)
    shift_until, caps_lock = 0.0, False
    for down, up, letter, code in presses:
        typist.milliseconds = down - presses[0].down
        shifted = (down <= shift_until) != (caps_lock and 65 <= code <= 90)
        match letter or _KEYS.get(code) or _CHARACTERS.get(code, ("", ""))[shifted] or f"key code {code}":
            case "SHIFT":
                shift_until = up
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
                first = _CHARACTERS.get(code, key * 2)
                if key not in first and (first + key).replace(" ", "a").isalpha() and key.isascii():
                    typist.insert(first[shifted])
                typist.insert(key)
            case key:
                typist.log.skipped[key] += 1
    return typist.log
