"""Plants random Damerau slips in clean text."""

from collections.abc import Iterator
from random import Random
from string import ascii_lowercase

from purview.evaluate.annotated import Error, Record
from purview.evaluate.corpora import IsWord, kind_of
from purview.lexicon.keyboards import Keyboard
from purview.text.tokens import Kind, Tokenizer

# Omission, insertion, transposition and substitution, in the order of frequency that Bowden cites.
_SHARES = (0.35, 0.27, 0.2, 0.18)
_SHORTEST = 3


def slip(word: str, keyboard: Keyboard, random: Random) -> str:
    """Returns the word with one random slip in it."""
    while True:
        place = random.randrange(len(word))
        head, letter, tail = word[:place], word[place], word[place + 1 :]
        stray = random.choice([key for key in ascii_lowercase if keyboard.near(key, letter)] or ascii_lowercase)
        omitted = head + tail
        inserted = head + letter + stray + tail
        transposed = head + tail[:1] + letter + tail[1:]
        substituted = head + stray + tail
        [typed] = random.choices([omitted, inserted, transposed, substituted], _SHARES)
        if typed != word:
            return typed


def with_slips(
    paragraphs: list[str], tokenizer: Tokenizer, keyboard: Keyboard, is_word: IsWord, rate: float, seed: int
) -> Iterator[Record]:
    """Yields each paragraph as a record, with slips in about this `rate` of its lower-case words."""
    random = Random(seed)
    for paragraph in paragraphs:
        text, position, errors = "", 0, []
        for token in tokenizer.tokens(paragraph):
            plain = token.kind is Kind.WORD and token.text.isalpha() and token.text.islower()
            if plain and len(token.text) >= _SHORTEST and random.random() < rate:
                typed = slip(token.text, keyboard, random)
                text += paragraph[position : token.start]
                errors.append(Error(len(text), len(text) + len(typed), token.text, kind_of(typed, token.text, is_word)))
                text, position = text + typed, token.end
        yield Record(text + paragraph[position:], errors)
