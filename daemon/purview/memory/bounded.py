"""Keeps a dictionary to a bounded size, by dropping its oldest entry."""

from typing import TypeVar

Key = TypeVar("Key")
Value = TypeVar("Value")


def put_newest(table: dict[Key, Value], key: Key, value: Value, limit: int) -> None:
    """Stores `value` as the newest entry, and drops the oldest past `limit`."""
    table.pop(key, None)
    table[key] = value
    if len(table) > limit:
        del table[next(iter(table))]
