"""What the converter needs of a Llama model, wherever that is read from."""

from collections.abc import Mapping, Set
from functools import reduce
from pathlib import Path
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from purview.errors import PurviewError

Matrix = NDArray[np.float32]
# Channels are rotated in blocks of this many, so every width must be a multiple of it.
BLOCK = 64
_ATTENTION = ("attn_norm", "attn_q", "attn_k", "attn_v", "attn_output")
_FEED_FORWARD = ("ffn_norm", "ffn_gate", "ffn_up", "ffn_down")


class Shape(NamedTuple):
    """The dimensions and constants of a Llama model."""

    layers: int
    width: int
    heads: int
    # The number of heads for keys and values, which the query heads share.
    shared_heads: int
    rope_base: float
    epsilon: float

    @property
    def head_width(self) -> int:
        return self.width // self.heads


class ModelSource(Protocol):
    """A model that the converter can read."""

    name: str
    shape: Shape

    def tensor(self, name: str) -> Matrix:
        """Returns a tensor by its name in GGUF. A matrix has a row for each output."""

    def vocabulary(self) -> tuple[dict[bytes, int], int]:
        """Returns each ordinary token's bytes with its number, and the number of the token that separates documents."""


def refusal(path: Path, cause: str) -> PurviewError:
    return PurviewError(f"{path}: only models built like SmolLM2 can be used, and {cause}")


def require_tensors(path: Path, shape: Shape, names: Set[str]) -> None:
    """Raises unless `names` are exactly those of a model of this shape. The output matrix is optional."""
    needed = {f"blk.{layer}.{name}" for layer in range(shape.layers) for name in _ATTENTION + _FEED_FORWARD}
    if odd := (needed | {"token_embd", "output_norm"}) ^ (set(names) - {"output"}):
        raise refusal(path, f"it {'has' if min(odd) in names else 'lacks'} the tensor {min(odd)}")


def checked(path: Path, name: str, values: Matrix) -> Matrix:
    if values.shape[-1] % BLOCK or not np.isfinite(values).all():
        raise refusal(path, f"its tensor {name} has an odd size or damaged values")
    return values


def by_bytes(tokens: Mapping[str, int]) -> dict[bytes, int]:
    """Returns the vocabulary with each token as its bytes.

    Byte-level vocabularies write each unprintable byte as a character from U+0100 on.
    """
    printable = [*range(0x21, 0x7F), *range(0xA1, 0xAD), *range(0xAE, 0x100)]
    others = [byte for byte in range(0x100) if byte not in printable]
    byte_of = {chr(byte): byte for byte in printable} | {chr(0x100 + n): byte for n, byte in enumerate(others)}
    return {bytes(map(byte_of.__getitem__, token)): n for token, n in tokens.items() if set(token) <= byte_of.keys()}


def rotation(size: int) -> Matrix:
    """Returns a matrix that is its own inverse, with only small entries: Hadamard's if it can be, or else Hartley's."""
    first, second = np.indices((size, size))
    if size & (size - 1):
        angles = 2 * np.pi * first * second / size
        matrix = np.cos(angles) + np.sin(angles)
    else:
        matrix = np.where(np.bitwise_count(first & second) % 2, -1.0, 1.0)
    return np.asarray(matrix / np.sqrt(size), np.float32)


def rotated(rows: Matrix) -> Matrix:
    """Returns each row with its channels mixed, within blocks and across them. Doing it again undoes it."""
    blocks = rows.reshape(len(rows), -1, BLOCK)
    return product(rotation(blocks.shape[1]), blocks, rotation(BLOCK)).reshape(rows.shape)


def product(*matrices: Matrix) -> Matrix:
    """Returns their product, worked out in double precision.

    In single precision it depends on the processor, and then so does the way that thousands of weights are rounded.
    """
    return np.asarray(reduce(np.matmul, (matrix.astype(np.float64) for matrix in matrices)), np.float32)
