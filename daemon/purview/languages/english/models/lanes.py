"""Vector arithmetic without NumPy: a vector of small integers is held in the 16-bit lanes of one long integer.

Adding two such integers, or multiplying one by a number, then works on every lane at once. A negative lane borrows from
its neighbour. Adding half a lane's range to every lane pays that back, so that the lanes can be read out.
"""

from collections.abc import Sequence

_BITS = 16
# What `offset_lanes` adds to each lane.
OFFSET = 1 << _BITS - 1


class Lanes:
    """Packs and reads vectors of one length. A result is right only while each lane stays within 16 bits."""

    def __init__(self, length: int) -> None:
        self._size = 2 * length
        self._ones = int.from_bytes(b"\1\0" * length, "little")
        self._byte_signs, self._offsets = self._ones << 7, self._ones * OFFSET
        self._all_bits = self._ones * (2 * OFFSET - 1)

    def pack(self, signed_bytes: bytes | memoryview) -> int:
        """Returns the long integer that has one of these bytes in each lane."""
        wide = bytearray(self._size)
        wide[::2] = signed_bytes
        unsigned = int.from_bytes(wide, "little")
        return unsigned - ((unsigned & self._byte_signs) << 1)

    def offset_lanes(self, vector: int, dropped_bits: int) -> Sequence[int]:
        """Returns each lane plus `OFFSET`, and without its lowest bits: an index into a table of some function."""
        kept_bits = self._ones * ((1 << _BITS - dropped_bits) - 1)
        return self._read((vector + self._offsets) >> dropped_bits & kept_bits)

    def positive_lanes(self, vector: int) -> Sequence[int]:
        """Returns each lane, or 0 where it is negative."""
        offset = (vector + self._offsets) & self._all_bits
        top_bits = offset & self._offsets
        return self._read(offset & top_bits - (top_bits >> _BITS - 1))

    def _read(self, lanes: int) -> list[int]:
        return memoryview(lanes.to_bytes(self._size, "little")).cast("H").tolist()
