"""The numbers that were tuned by experiment. lexicon/rules/tuning.toml has each, with what it trades."""

from functools import cache
from types import SimpleNamespace
from typing import Any

from purview import paths
from purview.text.files import read_toml


@cache
def _tables() -> dict[str, Any]:
    return read_toml(paths.RULES / "tuning.toml")


def tuned(component: str) -> SimpleNamespace:
    """Returns the numbers in one table of tuning.toml, as attributes."""
    return SimpleNamespace(**_tables()[component])
