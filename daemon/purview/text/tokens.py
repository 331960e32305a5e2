"""Cuts text into words, numbers, opaque stretches, pauses and sentence ends.

Text is first cut into chunks at white space and dashes. A chunk that looks like code (a path, an address,
an identifier, a flag) is one opaque token. Any other is cut into its words and punctuation. No chunk
depends on what follows it, so a text gets the same tokens whole as it did while it was being typed.
"""

import re
from collections.abc import Iterable, Iterator
from enum import Enum
from typing import NamedTuple

from purview.text.letters import APOSTROPHES, INVISIBLE, fold

MAX_WORD_LENGTH = 40


class Kind(Enum):
    """The kinds of token. A pause is punctuation within a sentence, and a stop ends a sentence or a paragraph."""

    WORD = "word"
    NUMBER = "number"
    OPAQUE = "opaque"
    PAUSE = "pause"
    STOP = "stop"


# The keys of the tokens that are not words.
SENTENCE, PAUSE, NUMBER, UNKNOWN = "<s>", "<,>", "<number>", "<unknown>"
_SYMBOLS = {Kind.STOP: SENTENCE, Kind.PAUSE: PAUSE, Kind.NUMBER: NUMBER, Kind.OPAQUE: UNKNOWN}


class Token(NamedTuple):
    """A word, number, opaque stretch or punctuation mark, with its span in the text."""

    kind: Kind
    start: int
    end: int
    text: str
    # The folded hyphenated word that this one is a part of.
    compound: str = ""
    # Whether that whole is an identifier in a program.
    identifier: bool = False
    # Whether it is a word with a digit or a punctuation mark among its letters.
    has_stray_key: bool = False


def key_of(token: Token) -> str:
    """Returns the folded word, or the symbol that stands for the token in the models."""
    return fold(token.text) if token.kind is Kind.WORD else _SYMBOLS[token.kind]


_GAP = r"\s\u200b\ufeff\u2012-\u2015\u2026"
_CHUNK = re.compile(
    rf"(?P<paragraph>(?:(?>\r\n|[\r\n])[^\S\r\n]*){{2,}}|[\f\u2029])|(?P<dash>[\u2012-\u2015\u2026])|[^{_GAP}]+"
)
# Combining accents, and the vowel signs of Hebrew, Arabic and the scripts of India.
_MARKS = r"\u0300-\u036f\u0591-\u05bd\u064b-\u065f\u0900-\u0963\u0981-\u09e3\u0a01-\u0dff"
_LETTERS = rf"[^\W\d_](?:[^\W\d_]|[{_MARKS}{INVISIBLE}])*+"
# A semicolon before a clitic is a missed apostrophe key, and belongs to the word.
_WORD = rf"{_LETTERS}(?:(?:[{APOSTROPHES}]+|;(?=[a-z]{{1,2}}\b)){_LETTERS})*"
COMMA, HYPHEN = ",", "-"
HYPHENS = (HYPHEN, "\u2010", "\u2011")
_PIECE = re.compile(
    rf"""(?P<number>\d(?:[.,:/]?\d)*+(?:[{APOSTROPHES}]?[^\W_]+)?)
       | (?P<words>{_WORD}(?:[{"".join(HYPHENS)}]{_WORD})*+(?P<digits>\d\w*(?:\.\d\w*)*)?)
       | (?P<stop>(?<!\.)\.(?!\.)|[!?]+)
       | (?P<pause>[,;:()\[\]]+|\.{{2,}}|--+|^-$)""",
    re.VERBOSE,
)
_WORD_PART = re.compile(_WORD)
_CODE = re.compile(
    r"""[`\\=<>{}|^~\ufffd] | [^\W_]_+[^\W_] | __ | ^\W*_\w+[^\w]*(?<!_)$ | ::
      | ^[("'“‘\[]*(?:--?|[.:/$%#@&+]|\.\.?/)[^\W\d]   # --flag, .dotfile, /root, $variable, #tag, @name
      | \w[@*+#&%$]+\w | :// | /[^/]*/ | \w/\W*$ | \(\)
      | \w(?:\((?!e?s\))|\[)[^\W\d]                   # call(argument), but not word(s)
      | [(\[][^\W\d_]{1,3}[)\]][^\W\d_]                # [B]ecause, (re)write
      | ^\W*(?:[CM]-)+\S\W*$                          # C-x, M-$
      | [^\W\d][.:]\w | \d\.[^\W\d]                   # file.txt, v2.10, e.g.
    """,
    re.VERBOSE,
)
_IDENTIFIER = re.compile(r"""[("']*+((?=\w*(?:_|[a-z][A-Z]))[A-Za-z_]{1,80})[.,;:!?()"']*""")
_SUBWORD = re.compile(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])")
_SHORTEST_SUBWORD = 5
_DOTTED_ABBREVIATION = re.compile(r"(?:[^\W\d_]{1,2}\.){2,}")
_LATIN = re.compile(rf"[\0-\u024f\u0300-\u036f\u1e00-\u1eff\ufb00-\ufb03{APOSTROPHES}{INVISIBLE}]+")
OPENING_QUOTES, CLOSING_QUOTES = "\"'“‘«", "\"'”’»"
_CLOSING = ".,;:!?)]" + CLOSING_QUOTES


class Tokenizer:
    """Cuts texts into tokens."""

    def __init__(self, abbreviations: Iterable[str], any_script: bool = False) -> None:
        """Takes the folded `abbreviations`, after which a full stop does not end the sentence.

        Unless it is for `any_script`, a word that is not in Latin letters is opaque.
        """
        self._any_script = any_script
        self._abbreviations = frozenset(abbreviations)

    def tokens(self, text: str, subwords: bool = False, begin: int = 0) -> Iterator[Token]:
        """Yields the tokens from `begin` on. With `subwords`, camelCase and snake_case are cut into their words."""
        for match in _CHUNK.finditer(text, begin):
            chunk, (start, end) = match[0], match.span()
            if match.lastgroup:
                yield Token(Kind.STOP if match.lastgroup == "paragraph" else Kind.PAUSE, start, end, chunk)
            elif subwords and (name := _IDENTIFIER.fullmatch(chunk)):
                yield from _subwords(name[1], start + name.start(1))
                yield from self._chunk(chunk[name.end(1) :], start + name.end(1))
            elif chunk.isascii() and chunk.isalpha() and len(chunk) <= MAX_WORD_LENGTH:
                yield Token(Kind.WORD, start, end, chunk)
            else:
                yield from self._chunk(chunk, start)

    def _chunk(self, chunk: str, offset: int) -> Iterator[Token]:
        position = 0
        if _CODE.search(chunk):
            position = len(chunk.rstrip(_CLOSING))
            if _DOTTED_ABBREVIATION.fullmatch(chunk[: position + 1].lstrip("([" + OPENING_QUOTES)):
                position += 1  # The last full stop of "e.g." is part of it.
            yield Token(Kind.OPAQUE, offset, offset + position, chunk[:position])
        abbreviation_end = -1
        for piece in _PIECE.finditer(chunk, position):
            start, end = offset + piece.start(), offset + piece.end()
            if piece["number"]:
                yield Token(Kind.NUMBER, start, end, piece[0])
            elif piece["digits"]:
                yield Token(Kind.OPAQUE, start, end, piece[0])
            elif piece["words"]:
                yield from _words(piece[0], start, self._any_script)
                if self._abbreviates(piece[0]):
                    abbreviation_end = end
            elif not (piece[0] == "." and start == abbreviation_end):
                yield Token(Kind.STOP if piece["stop"] else Kind.PAUSE, start, end, piece[0])

    def _abbreviates(self, word: str) -> bool:
        is_initial = len(word) == 1 and word.isupper() and word != "I"
        return is_initial or fold(word) in self._abbreviations


def _subwords(name: str, offset: int) -> Iterator[Token]:
    for part in _SUBWORD.finditer(name):
        # Short parts are mostly abbreviations.
        kind = Kind.WORD if _SHORTEST_SUBWORD <= len(part[0]) <= MAX_WORD_LENGTH else Kind.OPAQUE
        yield Token(kind, offset + part.start(), offset + part.end(), part[0], name.lower(), identifier=True)


def _words(compound: str, offset: int, any_script: bool) -> Iterator[Token]:
    parts = list(_WORD_PART.finditer(compound))
    whole = "-".join(fold(part[0]) for part in parts) if len(parts) > 1 else ""
    for part in parts:
        checkable = len(part[0]) <= MAX_WORD_LENGTH and (any_script or _LATIN.fullmatch(part[0]))
        kind = Kind.WORD if checkable else Kind.OPAQUE
        yield Token(kind, offset + part.start(), offset + part.end(), part[0], whole)
