"""What the parser reads for each token: mostly its folded word, but a symbol for a name, a number or code."""

import re
from functools import lru_cache

from purview.languages.english.grammar.categories import TagsOf
from purview.text.letters import APOSTROPHES, fold
from purview.text.tokens import Kind, Token

# The marks that end a segment. A comma does not, and is a word of the grammar.
STOP, PAUSE, OPENING, CLOSING = ".", ";", "(", ")"
PUNCTUATION = frozenset((STOP, PAUSE, OPENING, CLOSING))
_MARKS = {",": ",", "(": OPENING, "[": OPENING, ")": CLOSING, "]": CLOSING}
_SYMBOLS = {Kind.STOP: STOP, Kind.NUMBER: "<number>", Kind.OPAQUE: "<unknown>"}
_NAME, _PLURAL_NAME, _NAME_POSSESSIVE, _HYPHENATED, _APOSTROPHE = "<name>", "<names>", "<name's>", "<hyphenated>", "'"
# The tags of words that are put in capitals for stress, and are no acronyms.
_STRESSED = ("MD", "RB", "CC", "VB", "DT", "IN", "TO")
_CLOSING_APOSTROPHE = re.compile(rf"[{APOSTROPHES}]\s")


class Terminals:
    """Turns tokens into the terminals of the phrase grammar."""

    def __init__(self, tags_of: TagsOf) -> None:
        self._tags_of = tags_of
        self._capitalised = lru_cache(maxsize=1 << 7)(self._read_capitalised)

    def of(self, token: Token, gap: str, before: str, is_first: bool) -> tuple[str, ...]:
        """Returns the terminals for a token. Words that are joined by hyphens or slashes give only one.

        `before` is the token before, and `gap` the text between the two.
        """
        text = token.text
        if token.kind is Kind.PAUSE:
            return tuple(dict.fromkeys(_MARKS.get(mark, PAUSE) for mark in text))
        if gap == "/":
            return ()
        if token.kind is not Kind.WORD:
            word = _SYMBOLS[token.kind]
        elif token.compound:
            if not token.compound.endswith("-" + fold(text)):
                return ()
            word = _HYPHENATED
        else:
            word = fold(text) if text.islower() else self._capitalised(text, is_first)
        is_after_possessive = len(gap) > 1 and before.endswith("s") and _CLOSING_APOSTROPHE.match(gap)
        return (_APOSTROPHE, word) if is_after_possessive else (word,)

    def _read_capitalised(self, text: str, is_first: bool) -> str:
        word = fold(text)
        tags = [tag for tag, _ in self._tags_of(word)]
        tag = tags[0] if tags else ""
        if text.isupper() and len(text) > 1:
            is_name = not tag.startswith(_STRESSED)
        else:
            is_name = tag.startswith("<") or (not is_first and tag.startswith(("NN", "VB", "MD")))
        if not is_name:
            return word.capitalize()
        if word.endswith("'s"):
            return _NAME_POSSESSIVE
        may_be_plural = (
            "NNS" in tags or "NNPS" in tags or (word.endswith("s") and (tag != "NNP" or text[:-1].isupper()))
        )
        return _PLURAL_NAME if may_be_plural else _NAME
