"""Keyboard layouts, and how likely a finger is to make each slip on them."""

from enum import StrEnum
from pathlib import Path

from purview.errors import PurviewError
from purview.text.files import read_toml

KEYBOARDS = ("qwerty", "qwertz", "azerty", "dvorak", "colemak", "jcuken")
# In key widths, between centres.
_NEIGHBOUR_DISTANCE = 1.3


class Slip(StrEnum):
    """The kinds of slip that the channel tells apart."""

    OMISSION = "omission"
    UNDOUBLED = "undoubled"
    APOSTROPHE = "apostrophe"
    INSERTION = "insertion"
    NEAR_INSERTION = "near-insertion"
    REPEAT = "repeat"
    TRANSPOSITION = "transposition"
    SUBSTITUTION = "substitution"
    NEAR_SUBSTITUTION = "near-substitution"
    VOWEL = "vowel"
    WRONG_DOUBLE = "wrong-double"
    ACCENT = "accent"
    LETTER_GROUP = "letter-group"
    RUN_ON = "run-on"
    SPLIT = "split"
    MOVED_SPACE = "moved-space"
    LETTER_FOR_SPACE = "letter-for-space"
    NEAR_LETTER_FOR_SPACE = "near-letter-for-space"
    # The shift key is missed, pressed or let go a letter late, or inverted by Caps Lock.
    CAPITALS = "capitals"
    LATE_SHIFT = "late-shift"
    HELD_SHIFT = "held-shift"
    CAPS_LOCK = "caps-lock"
    # A digit or a punctuation mark is struck: for the letter beside it, with that letter, for an apostrophe, or for
    # backspace.
    STRAY_SUBSTITUTION = "stray-substitution"
    STRAY_INSERTION = "stray-insertion"
    STRAY_APOSTROPHE = "stray-apostrophe"
    MISSED_BACKSPACE = "missed-backspace"


def shift_slip(meant: str, typed: str) -> Slip:
    """Returns the kind of slip that it is to type a word with other capitals."""
    if typed[:1].islower() and typed[1:2].isupper():
        if typed == meant.swapcase():
            return Slip.CAPS_LOCK
        return Slip.LATE_SHIFT if typed[2:] == meant[2:] else Slip.CAPITALS
    is_held = typed[:2].isupper() and typed[1:2] != meant[1:2] and typed[2:] == meant[2:]
    return Slip.HELD_SHIFT if is_held else Slip.CAPITALS


class Keyboard:
    """One layout from typing.toml: which keys are neighbours, and what each kind of slip costs."""

    def __init__(self, rules: Path, layout: str) -> None:
        path = rules / "typing.toml"
        try:
            data = read_toml(path)
            self.costs = {kind: float(data["costs"][kind]) for kind in Slip}
            self.first_letter_cost = float(data["costs"]["first-letter"])
            self._vowels = data["vowels"]
            rows, offsets = data["layouts"][layout], data["row-offsets"]
            self.stray_keys: str = data["stray-keys"]
            self.for_apostrophe: str = data["for-apostrophe"]
            self.beside_backspace: str = data["beside-backspace"][layout]
            above_space = rows[-1][slice(*data["above-space-bar"])]
        except KeyError as error:
            raise PurviewError(f"{path}: {error} is missing") from None
        keys = {key: complex(x + offsets[y], y) for y, row in enumerate(rows) for x, key in enumerate(row)}
        self._near = {a + b for a in keys for b in keys if abs(keys[a] - keys[b]) < _NEIGHBOUR_DISTANCE}
        self._near |= {key + " " for key in above_space}

    def near(self, key: str, other: str) -> bool:
        return key + other in self._near

    def letters_near(self, key: str) -> list[str]:
        return sorted(pair[1] for pair in self._near if pair[0] == key != pair[1] and pair[1].isalpha())

    def classify(self, meant: str, typed: str, before: str, after: str) -> Slip:
        """Returns the kind of slip that it is to type `typed` for `meant` between the letters `before` and `after`."""
        return self.classify_keys(meant, typed, before, after) if (meant + typed).isascii() else Slip.ACCENT

    def classify_keys(self, meant: str, typed: str, before: str, after: str) -> Slip:
        """Does as `classify`, but takes every letter for a key of its own."""
        match len(meant), len(typed):
            case 1, 0 if meant == "'":
                return Slip.APOSTROPHE
            case 1, 0:
                return Slip.UNDOUBLED if meant in (before, after) else Slip.OMISSION
            case 0, 1 if typed in (before, after):
                return Slip.REPEAT
            case 0, 1:
                return Slip.NEAR_INSERTION if self.near(typed, before) or self.near(typed, after) else Slip.INSERTION
            case 1, 1 if self.near(meant, typed):
                return Slip.NEAR_SUBSTITUTION
            case 1, 1:
                return Slip.VOWEL if meant in self._vowels and typed in self._vowels else Slip.SUBSTITUTION
            case 3, 3 if meant[::2] == typed[::2]:
                return Slip.WRONG_DOUBLE
        return Slip.TRANSPOSITION if meant == typed[::-1] else Slip.LETTER_GROUP
