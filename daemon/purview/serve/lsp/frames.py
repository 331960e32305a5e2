"""Cuts a stream of bytes into the protocol's messages, each of which has a header that gives its length."""

import re
from collections.abc import Iterator

from purview.errors import PurviewError

_HEADER = re.compile(rb"content-length: *(\d{1,9}) *\r?\n(?:[\w-]+:.*\n)*\r?\n", re.IGNORECASE)
_OTHER_FIELDS = re.compile(rb"\s*(?:[\w-]+:.*\n)*")
_LONGEST_HEADER = 4096


class Frames:
    """The bytes that have been received and not yet cut into messages."""

    def __init__(self) -> None:
        self._buffer = bytearray()

    def feed(self, data: bytes) -> Iterator[bytes | PurviewError]:
        """Yields the bodies that are now whole. Stray bytes yield an error, and are passed over."""
        self._buffer += data
        while header := _HEADER.search(self._buffer):
            start, end = header.end(), header.end() + int(header[1])
            if len(self._buffer) < end:
                return
            is_tidy = bool(_OTHER_FIELDS.fullmatch(self._buffer, 0, header.start()))
            body = bytes(self._buffer[start:end])
            self._buffer = self._buffer[end:]
            if not is_tidy:
                yield PurviewError("some bytes were passed over, as they had no Content-Length")
            yield body
        self._buffer = self._buffer[-_LONGEST_HEADER:]
