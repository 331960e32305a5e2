"""Scores several continuations of one text in a single pass of the model.

The continuations form a tree, so what they begin with in common is computed once. The keys and values of the
last prefix are kept, and a later prefix pays only for where it differs.
"""

import json
from collections.abc import Sequence
from itertools import takewhile
from pathlib import Path

import numpy as np
import onnxruntime
import tiktoken

from purview.models.neural.folder import EMBEDDINGS, GRAPH, TOKENIZER, describe

_MOST_PREFIX_TOKENS = 96
_HIDDEN = np.float32(-1e9)
_MISSING = 1 << 24
# GPT-2's pieces, but with each digit on its own.
_PIECES = r"'(?:[sdmt]|ll|ve|re)| ?\p{L}+|\p{N}| ?[^\s\p{L}\p{N}]+|\s+(?!\S)|\s+"


def _tokenizer(path: Path) -> tiktoken.Encoding:
    """A token's number is its rank too, as the vocabulary is in the order of its merges."""
    ranks = {bytes([byte]): _MISSING + byte for byte in range(0x100)}
    ranks |= {bytes.fromhex(token): number for token, number in json.loads(path.read_bytes()).items()}
    return tiktoken.Encoding("purview", pat_str=_PIECES, mergeable_ranks=ranks, special_tokens={})


class Scorer:
    def __init__(self, folder: Path) -> None:
        model = describe(folder)
        options = onnxruntime.SessionOptions()
        options.intra_op_num_threads = options.inter_op_num_threads = 1
        options.enable_mem_pattern = False
        options.log_severity_level = 4
        self._session = onnxruntime.InferenceSession(folder / GRAPH, options, providers=["CPUExecutionProvider"])
        self._tokenizer = _tokenizer(folder / TOKENIZER)
        self._embeddings = np.load(folder / EMBEDDINGS, mmap_mode="r")
        self._separator, self._sharing = model["separator"], model["heads"] // model["shared_heads"]
        width = model["width"] // model["heads"]
        self._rates = np.repeat(model["rope_base"] ** (-np.arange(0, width, 2) / width), 2)
        self._signs = np.tile([-1.0, 1.0], width // 2)
        self._cached: list[int] = []
        self._cache = np.zeros((2 * model["layers"], model["shared_heads"], 0, width), np.float32)

    def tokens(self, text: str) -> list[int]:
        """A typed "<|im_end|>" is ordinary text, and a byte that the vocabulary lacks is the unknown token."""
        return [token if token < _MISSING else self._separator for token in self._tokenizer.encode_ordinary(text)]

    def score(self, prefix: str, continuations: Sequence[str]) -> list[float]:
        """The log probability of each continuation. The prefix must end before a space, where tokens do."""
        start = [self._separator, *self.tokens(prefix)[-_MOST_PREFIX_TOKENS:]]
        # The prefix's last token is always run, because it predicts the first of each continuation.
        known = sum(1 for _ in takewhile(lambda pair: pair[0] == pair[1], zip(self._cached, start[:-1], strict=False)))
        tokens, parents = start[known:], list(range(-1, len(start) - known - 1))
        root, children = len(tokens) - 1, dict[tuple[int, int], int]()
        steps = []
        for number, continuation in enumerate(map(self.tokens, continuations)):
            row = root
            for place, token in enumerate(continuation, 1):
                steps.append((number, row - root, token))
                if place < len(continuation) and (
                    row := children.setdefault((parent := row, token), len(tokens))
                ) == len(tokens):
                    tokens.append(token)
                    parents.append(parent)
        owners, *wanted = np.array(steps, np.int64).T
        scores, fresh = self._run(tokens, parents, known, root, np.stack(wanted, 1))
        self._cached, self._cache = start, np.concatenate([self._cache[:, :, :known], fresh[:, :, : root + 1]], 2)
        return list(np.bincount(owners, scores, len(continuations)).tolist())

    def _run(
        self, tokens: list[int], parents: list[int], known: int, root: int, wanted: np.ndarray
    ) -> list[np.ndarray]:
        sees = np.eye(len(tokens), dtype=bool)
        for row, parent in enumerate(parents[1:], 1):
            sees[row] |= sees[parent]
        angles = np.outer(known + sees.sum(1) - 1, self._rates)
        mask = np.pad(np.where(sees, np.float32(0), _HIDDEN), ((0, 0), (known, 0)))
        inputs = {
            "embeddings": self._embeddings[tokens].astype(np.float32),
            "cosines": np.cos(angles).astype(np.float32),
            "sines": (np.sin(angles) * self._signs).astype(np.float32),
            "mask": np.tile(mask, (self._sharing, 1)),
            "cache": np.ascontiguousarray(self._cache[:, :, :known]),
            "rows": np.arange(root, len(tokens)),
            "wanted": wanted,
        }
        return list(self._session.run(["scores", "new_cache"], inputs))
