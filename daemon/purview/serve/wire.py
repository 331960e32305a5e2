"""Wire messages: MessagePack maps, read strictly. docs/protocol.md is their specification."""

from collections.abc import Collection
from typing import Any, TypeVar, cast, get_args

import msgpack

from purview.errors import PurviewError
from purview.text.positions import Author, Edit, Span

VERSION = 1
MAX_MESSAGE_BYTES = 1 << 20
MAX_TEXT_LENGTH = 1 << 16
# For a request that needs the whole buffer. It fits a message whatever its characters are.
MAX_WHOLE_TEXT_LENGTH = 200_000
MAX_LIST_LENGTH = 1 << 13
# An edit's texts are sent only up to this length. Beyond it, their lengths are enough.
MAX_EDIT_TEXT = 200
# Offsets are added to, and must still fit a reply and an integer of Emacs's.
MAX_OFFSET = 1 << 48
MAX_NAME_LENGTH = 1 << 10
MAX_PATH_LENGTH, MAX_PATH_DEPTH = 1 << 12, 1 << 8
MAX_SETTING_ITEMS = 1 << 10

Message = dict[str, Any]
Value = TypeVar("Value")
_TYPE_NAMES = {int: "an integer, 0 or more", str: "a string", list: "an array", dict: "a map", bool: "a boolean"}


def encode(message: Message) -> bytes:
    data: bytes = msgpack.packb({"v": VERSION} | message, unicode_errors="replace")
    return data


def encode_reply(message: Message) -> bytes:
    """Encodes a reply. One that cannot be encoded becomes an error, so that its client is not left waiting."""
    try:
        return encode(message)
    except (OverflowError, TypeError, ValueError) as error:
        failure = f"internal error (the reply cannot be encoded: {type(error).__name__}); please report it"
        return encode({"id": message.get("id"), "type": "error", "message": failure})


def decode(data: bytes) -> Message:
    if len(data) > MAX_MESSAGE_BYTES:
        raise PurviewError(f"the message has {len(data)} bytes, and the limit is {MAX_MESSAGE_BYTES}")
    try:
        message = msgpack.unpackb(data, max_array_len=MAX_TEXT_LENGTH, max_map_len=64)
    except (ValueError, TypeError, msgpack.UnpackException) as error:
        raise PurviewError(f"the message is not valid MessagePack: {str(error) or type(error).__name__:.200}") from None
    if not isinstance(message, dict):
        raise PurviewError("the message must be a map")
    return message


def field(message: Message, name: str, kind: type[Value], default: Value | None = None, limit: int = 0) -> Value:
    """Returns a field of this type. It is required unless it has a default, which nil also stands for.

    A `limit` replaces the usual one on the length of a string or an array.
    """
    value = message.get(name)
    if value is None and default is not None:
        return default
    if type(value) is not kind or (isinstance(value, int) and value < 0):
        raise PurviewError(f"{name} must be {_TYPE_NAMES[kind]}" if name in message else f"{name} is missing")
    limit = limit or (MAX_TEXT_LENGTH if kind is str else MAX_LIST_LENGTH)
    if isinstance(value, str | list) and len(value) > limit:
        raise PurviewError(f"{name} has length {len(value)}, and the limit is {limit}")
    return value


def offset(message: Message, name: str, default: int | None = None) -> int:
    """Returns a field that is a place in a buffer, or a length."""
    if (value := field(message, name, int, default)) > MAX_OFFSET:
        raise PurviewError(f"{name} is {value}, and the limit is {MAX_OFFSET}")
    return value


def short_string(message: Message, name: str, default: str | None = None) -> str:
    return _no_longer(name, field(message, name, str, default), MAX_NAME_LENGTH)


def _no_longer(name: str, value: str, limit: int) -> str:
    if len(value) > limit:
        raise PurviewError(f"{name} has length {len(value)}, and the limit is {limit}")
    return value


def folder(message: Message, name: str, default: str | None = None) -> str:
    path = _no_longer(name, field(message, name, str, default), MAX_PATH_LENGTH)
    if (depth := path.count("/")) > MAX_PATH_DEPTH:
        raise PurviewError(f"{name} is {depth} folders deep, and the limit is {MAX_PATH_DEPTH}")
    if "\0" in path:
        raise PurviewError(f"{name} cannot hold a NUL character")
    return path


def folder_to_write_in(message: Message, name: str, default: str | None = None) -> str:
    """Returns a folder that must be absolute, since the daemon's working directory is not its client's."""
    if not (path := folder(message, name, default)).startswith("/"):
        raise PurviewError(f"{name} must be an absolute path")
    return path


def settings(message: Message) -> Message:
    """Returns the message's settings. Only their sizes are checked here."""
    found = field(message, "settings", dict, {})
    for name, value in found.items():
        label = f"the setting {name!s:.60}"
        if isinstance(value, str):
            items = value.split(",")
        elif isinstance(value, list):
            items = value
        else:
            items = [value]
        if len(items) > MAX_SETTING_ITEMS:
            raise PurviewError(f"{label} has {len(items)} items, and the limit is {MAX_SETTING_ITEMS}")
        for item in items:
            if isinstance(item, list | dict):
                raise PurviewError(f"{label} cannot hold an array or a map")
            if isinstance(item, str):
                _no_longer(label, item, MAX_PATH_LENGTH)
    return found


def choice(message: Message, name: str, choices: Collection[str], default: str | None = None) -> str:
    if (value := field(message, name, str, default)) not in choices:
        raise PurviewError(f"{name} cannot be {value!r:.60}; it takes {', '.join(choices)}")
    return value


def offset_within(message: Message, name: str, span: Span, default: int) -> int:
    start, end = span
    value = field(message, name, int, default)
    if not start <= value <= end:
        raise PurviewError(f"{name} is {value}, outside the text, which runs from {start} to {end}")
    return value


def spans(message: Message, name: str, limit: int = 0) -> tuple[Span, ...]:
    found = field(message, name, list, [], limit)
    if not all(map(_is_span, found)):
        raise PurviewError(f"each of {name} must be [start, end]")
    return tuple(map(tuple, found))


def _is_span(item: object) -> bool:
    if not isinstance(item, list) or len(item) != 2:
        return False
    start, end = item
    return type(start) is int and type(end) is int and start <= end


def strings(message: Message, name: str) -> list[str]:
    found = field(message, name, list, [])
    if not all(isinstance(item, str) for item in found):
        raise PurviewError(f"each of {name} must be a string")
    return found


def edits(message: Message) -> list[Edit]:
    found = []
    for item in field(message, "edits", list, []):
        if not isinstance(item, dict):
            raise PurviewError("each of edits must be a map")
        removed, old = _text_or_length(item, "del")
        inserted, new = _text_or_length(item, "ins")
        author = choice(item, "by", get_args(Author), "typed" if inserted <= 1 else "paste")
        edit = Edit(offset(item, "at"), removed, inserted, old, new, cast(Author, author))
        found.append(edit._replace(intervals=_intervals(item, inserted)))
    return found


def _intervals(item: Message, inserted: int) -> tuple[int | None, ...]:
    """Returns the intervals between an edit's keys, which the wire calls "gaps"."""
    intervals = field(item, "gaps", list, [])
    if not intervals:
        return ()
    are_valid = all(interval is None or (type(interval) is int and interval >= 0) for interval in intervals)
    if len(intervals) != inserted or not are_valid:
        raise PurviewError("gaps must have, for each inserted character, nil or an integer, 0 or more")
    return tuple(intervals)


def _text_or_length(item: Message, name: str) -> tuple[int, str]:
    """Returns the length and the text of a field that may give either. The text is empty if it is not given."""
    if isinstance(item.get(name), int):
        return offset(item, name), ""
    text = field(item, name, str, "")
    return len(text), text


def edit_message(edit: Edit) -> Message:
    old = edit.old if len(edit.old) == edit.removed <= MAX_EDIT_TEXT else edit.removed
    new = edit.new if len(edit.new) == edit.inserted <= MAX_EDIT_TEXT else edit.inserted
    message: Message = {"at": edit.at, "del": old, "ins": new, "by": edit.by}
    if edit.intervals:
        message["gaps"] = list(edit.intervals)
    return message
