"""Cuts text into the model's tokens."""

import json
from pathlib import Path

import numpy as np
import tiktoken

_MISSING = 1 << 24
# GPT-2's pieces, but with each digit on its own.
_PIECES = r"'(?:[sdmt]|ll|ve|re)| ?\p{L}+|\p{N}| ?[^\s\p{L}\p{N}]+|\s+(?!\S)|\s+"


class BpeTokenizer:
    """The model's byte-level BPE tokenizer."""

    def __init__(self, path: Path, separator: int) -> None:
        numbers = {bytes.fromhex(token): number for token, number in json.loads(path.read_bytes()).items()}
        # A token's number is its rank too, as the vocabulary is in the order of its merges.
        ranks = {bytes([byte]): _MISSING + byte for byte in range(0x100)} | numbers
        self._encoding = tiktoken.Encoding("purview", pat_str=_PIECES, mergeable_ranks=ranks, special_tokens={})
        self._separator = separator
        # The tokens that are a space and then letters, and those letters.
        words = {n: token[1:] for token, n in numbers.items() if token[:1] == b" " and token[1:].isalpha()}
        self.word_tokens, self.words = np.array(list(words), np.int64), np.array(list(words.values()), np.bytes_)
        # The encoder has its own copy, and keeps this one only to be pickled.
        ranks.clear()

    def tokens(self, text: str) -> list[int]:
        """Returns the numbers of the text's tokens.

        A typed "<|im_end|>" is ordinary text, and a byte that the vocabulary lacks is the unknown token.
        """
        return [token if token < _MISSING else self._separator for token in self._encoding.encode_ordinary(text)]
