"""Vector arithmetic without NumPy: a vector of small integers is held in the 16-bit lanes of one long integer.

Adding two such integers, or multiplying one by a number, then works on every lane at once. A negative lane borrows from
its neighbour, and `unpack` pays that back.
"""

from collections.abc import Sequence


class Lanes:
    """Packs and unpacks vectors of one length. A result is right only while each lane stays within 16 bits."""

    def __init__(self, length: int) -> None:
        self._length = length
        self._ones = int.from_bytes(b"\1\0" * length, "little")
        self._sign_bits = self._ones << 15

    def pack(self, signed_bytes: bytes | memoryview) -> int:
        wide = bytearray(2 * self._length)
        wide[::2] = signed_bytes
        unsigned = int.from_bytes(wide, "little")
        return unsigned - ((unsigned & self._ones << 7) << 1)

    def unpack(self, vector: int) -> Sequence[int]:
        twos_complement = (vector + self._sign_bits ^ self._sign_bits) & (self._ones * 0xFFFF)
        return memoryview(twos_complement.to_bytes(2 * self._length, "little")).cast("h")
