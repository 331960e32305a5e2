"""What the converter needs of a Llama model, wherever that is read from."""

from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

Matrix = NDArray[np.float32]
# Channels are rotated in blocks of this many, so every width must be a multiple of it.
BLOCK = 64


class Shape(NamedTuple):
    layers: int
    width: int
    heads: int
    shared_heads: int
    rope_base: float
    epsilon: float

    @property
    def head_width(self) -> int:
        return self.width // self.heads


class Source(Protocol):
    name: str
    shape: Shape

    def tensor(self, name: str) -> Matrix:
        """By its name in GGUF. A matrix has a row for each output."""

    def vocabulary(self) -> tuple[dict[bytes, int], int]:
        """Each ordinary token's bytes with its number, and the number of the token that separates documents."""


def rotation(size: int) -> Matrix:
    """A matrix that is its own inverse, with only small entries: Hadamard's if the size allows, or else Hartley's."""
    first, second = np.indices((size, size))
    if size & (size - 1):
        angles = 2 * np.pi * first * second / size
        matrix = np.cos(angles) + np.sin(angles)
    else:
        matrix = np.where(np.bitwise_count(first & second) % 2, -1.0, 1.0)
    return np.asarray(matrix / np.sqrt(size), np.float32)


def rotated(rows: Matrix) -> Matrix:
    """Each row with its channels mixed, within blocks and across them. Doing it again undoes it."""
    blocks = rows.reshape(len(rows), -1, BLOCK)
    return (rotation(blocks.shape[1]) @ blocks @ rotation(BLOCK)).reshape(rows.shape)
