"""Tells Windows-1252 from the encodings that would be misread as it, since it takes nearly any bytes.

Western text has accented letters within words of plain ones, punctuation, and a symbol here and there. Other scripts
come out as runs of accents and symbols. General detectors judge a whole file, and miss a few words among English.
"""

import re

_SMALL, _CAPITAL = "ß-öø-ÿšœž", "À-ÖØ-ÞŠŒŽŸ"
_ACCENTED = _SMALL + _CAPITAL
_LETTER = f"[A-Za-z{_ACCENTED}]"
_PUNCTUATION = "‘’“”„‹›«»–—…•\xa0\xad"
_SYMBOLS = "€‚ƒ†‡ˆ‰˜™¡-ª¬®-º¼-¿×÷"
_NON_ASCII = r"[^\0-\x7f]"
_WORD_START, _WORD_END = r"(?<![A-Za-z0-9\x80-\uffff])", r"(?![A-Za-z0-9\x80-\uffff])"
_NEVER_WESTERN = re.compile(
    "|".join(
        (
            # Whole words of accents: Cyrillic, Greek, Hebrew, Arabic, Thai.
            rf"[{_ACCENTED}]{{4}}|(?<!{_LETTER})[{_ACCENTED}]{{3}}(?!{_LETTER})",
            # A capital within a word: the apostrophes, quotes and accents of Mac Roman.
            rf"[a-z]{{2}}[{_CAPITAL}]|[{_SMALL}][{_CAPITAL}]|[A-Z][ÕŽ][a-z]",
            # A symbol for a letter: Central European and DOS code pages, and the kana of Shift-JIS.
            rf"[a-z][³¹¿¡¾¼¥£¢¤‡†][a-z{_SMALL}]|[¨¸ˆ˜]{_LETTER}|[A-Za-z]‚|ƒ[@-~]ƒ|‚[^ ]‚",
            # Accents and symbols in a jumble: the double bytes of Chinese, Japanese and Korean.
            rf"[{_ACCENTED}][{_SYMBOLS}]+[{_ACCENTED}][{_SYMBOLS}]|[{_SYMBOLS}][{_ACCENTED}]+[{_SYMBOLS}]",
        )
    )
)
# These could be Western, so they count only in a file that is also valid in a double-byte encoding.
_SELDOM_WESTERN = re.compile(
    "|".join(
        (
            # A word with no plain letter, unless it is all punctuation, or a quantity.
            rf"{_WORD_START}(?![{_PUNCTUATION}§¶]+{_WORD_END}|[±£€][¼½¾]|[¼½¾][°”]){_NON_ASCII}{{2,}}{_WORD_END}",
            # A word of double bytes, of which the second may be plain.
            rf"{_WORD_START}(?:[^\0-\x7f’«»¡\xa0][@-~\x80-\uffff])(?:[^\0-\x7f’][@-~\x80-\uffff])+{_WORD_END}",
            rf"{_WORD_START}[¤¦¬¯ªºƒ‰][@-~]{_WORD_END}",
            # Such bytes with no space between them and an English word.
            rf"[{_SYMBOLS}{_ACCENTED}][{_SYMBOLS}][{_SYMBOLS}{_ACCENTED}]|[{_SYMBOLS}]{{2}}[{_ACCENTED}]",
            rf"[^\0-\x7f«»\xa0][@\\^`{{|}}~]{_NON_ASCII}",
        )
    )
)
_DOUBLE_BYTE = {"gb18030": "GBK", "cp950": "Big5", "cp932": "Shift-JIS", "euc_jp": "EUC-JP", "cp949": "CP949"}
_CHUNK = re.compile(r"[^\0-\x7f][^ \t\r\n]*")
# How far before a chunk's first character outside ASCII the patterns look.
_LOOKBEHIND = 3


def double_byte_encodings(data: bytes) -> list[str]:
    """Returns the names of the double-byte encodings in which the data is valid."""
    return [name for codec, name in _DOUBLE_BYTE.items() if _is_valid(data, codec)]


def _is_valid(data: bytes, codec: str) -> bool:
    try:
        data.decode(codec)
    except UnicodeDecodeError:
        return False
    return True


def first_misreading(data: bytes, text: str) -> int | None:
    """Returns the first offset at which `text`, the data read as Windows-1252, looks misread; or None."""
    signs = (_NEVER_WESTERN, _SELDOM_WESTERN) if double_byte_encodings(data) else (_NEVER_WESTERN,)
    for chunk in _CHUNK.finditer(text):
        if any(sign.search(text, max(0, chunk.start() - _LOOKBEHIND), chunk.end()) for sign in signs):
            return chunk.start()
    return None
