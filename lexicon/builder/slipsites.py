"""Finds where a typist's slips of the shift key, the space bar and the other keys can be planted."""

import re
from collections.abc import Iterator
from random import Random

from builder.planting import Site
from purview.languages.english.pack import Pack
from purview.lexicon.keyboards import Keyboard

FIRST_CAPITAL, NAME_CAPITAL, SHIFT, STRAY_KEY, SPACE, SPLIT, SPLIT_INTO_WORDS, DOUBLED = KINDS = (
    "sentence-capital",
    "name-capital",
    "shift",
    "stray-key",
    "space",
    "split",
    "split-into-words",
    "doubled",
)
_WORD = re.compile(r"(?<!\S)[A-Za-z][a-z]*(?:'[a-z]+)?(?=[\s,]|[.?!](?!\S))")
_SENTENCE_START = re.compile(r"(?:\A|[a-z]{3}[.?!] )\Z")
_PAIR = re.compile(r"(?<!\S)([A-Za-z][a-z]*)(,?) (?=([a-z]+)\s)")
# How often the shift key is held too long, pressed late, and turned about by Caps Lock.
_SHIFT_SHARES = (8, 1, 1.5)
# How often a stray key takes a letter's place, and how often it comes with it.
_STRAY_SHARES = (2, 1)
# The Zipf frequency of an everyday word.
_EVERYDAY = 4.5


def slip_sites(text: str, pack: Pack) -> Iterator[Site]:
    random, keyboard = Random(text), pack.channel("qwerty").keyboard
    for word in _WORD.finditer(text):
        typed, is_first = word[0], bool(_SENTENCE_START.search(text, max(0, word.start() - 5), word.start()))
        if not pack.words.has(typed.lower()):
            continue
        if typed[0].isupper():
            is_name = pack.lexicon.spelling(typed.lower()) == typed or typed == "I"
            if is_first or is_name:
                yield Site(*word.span(), typed.lower(), FIRST_CAPITAL if is_first else NAME_CAPITAL)
            if typed[1:2].isalpha() and (is_first or is_name):
                yield Site(*word.span(), _with_shift_slip(typed, random), SHIFT)
        if len(typed) > 2 and (wrong := _with_stray_key(typed, keyboard, random)):
            yield Site(*word.span(), wrong, STRAY_KEY)
        if typed.islower() and typed not in pack.facts["doubling"]["may-be-meant"]:
            yield Site(*word.span(), f"{typed} {typed}", DOUBLED)
        yield from (Site(*word.span(), wrong, kind) for wrong, kind in _splits(typed, pack, random))
    yield from _space_sites(text, random)


def _splits(word: str, pack: Pack, random: Random) -> Iterator[tuple[str, str]]:
    """Yields the word with a space in it: anywhere, and wherever that makes two everyday words, as in "mean while"."""
    parts = [(word[:cut], word[cut:]) for cut in range(1, len(word))]
    if parts:
        yield " ".join(random.choice(parts)), SPLIT
    for pair in parts:
        if all(len(part) > 1 and pack.lexicon.usage(part.lower()).zipf >= _EVERYDAY for part in pair):
            yield " ".join(pair), SPLIT_INTO_WORDS


def _with_shift_slip(word: str, random: Random) -> str:
    held = word[:2].upper() + word[2:]
    return random.choices([held, held[0].lower() + held[1:], word.swapcase()], _SHIFT_SHARES)[0]


def _with_stray_key(word: str, keyboard: Keyboard, random: Random) -> str | None:
    place = random.randrange(1 if word[0].isupper() else 0, len(word))
    head, letter, tail = word[:place], word[place], word[place + 1 :]
    if letter == "'":
        return head + random.choice(keyboard.for_apostrophe) + tail
    keys = [key for key in keyboard.stray_keys if keyboard.near(key, letter)]
    # After the last letter, a digit or a mark cannot be told from one that was meant.
    if not keys or not tail:
        return None
    key = random.choice(keys)
    return random.choices([head + key + tail, head + letter + key + tail], _STRAY_SHARES)[0]


def _space_sites(text: str, random: Random) -> Iterator[Site]:
    """Yields slips of the space bar. A space is mostly missed beside a short word, or comes a letter early or late."""
    for pair in _PAIR.finditer(text):
        first, comma, second = pair.groups()
        span = pair.start(), pair.end(3)
        if comma:
            yield Site(*span, f"{first},{second}", STRAY_KEY)
        elif min(len(first), len(second)) <= 3:
            early, late = f"{first[:-1]} {first[-1]}{second}".strip(), f"{first}{second[0]} {second[1:]}".strip()
            yield Site(*span, random.choices([first + second, early, late], (6, 1, 1))[0], SPACE)
