"""Bowden's experiments: each component off, the two ways to find corrections, and the shape of the purview."""

import time
from collections.abc import Iterator

from purview.engine.checker import Checker
from purview.engine.settings import COMPONENTS, METHODS, Settings
from purview.evaluate.annotated import Record
from purview.evaluate.scoring import Figures, count, figures

_COLUMNS = ("fixed", "nonword", "realword", "space", "phrase")


def variations() -> dict[str, dict[str, object]]:
    return {
        "default": {},
        **{f"without {name}": {"disable": name} for name in COMPONENTS if name != METHODS[1]},
        "positional trigrams for error rules": {"method": METHODS[1]},
        "error rules alone": {"disable": "sound-alikes,misspellings,inflections"},
        "positional trigrams alone": {"method": METHODS[1], "disable": "sound-alikes,misspellings,inflections"},
        **{f"breadth {breadth}": {"breadth": breadth} for breadth in (4, 5)},
        **{f"lag {lag}": {"lag": lag} for lag in (0, 1, 2)},
        **{f"candidates {most}": {"candidates": most} for most in (1, 3, 30)},
        "candidates at once": {"eager": True},
    }


def run_experiments(settings: Settings, records: list[Record], clean: list[Record]) -> Iterator[tuple[str, Figures]]:
    """Fixes are counted on `records`, and stray marks on `clean` if there is any."""
    for name, changes in variations().items():
        # A checker of its own, so that no run finds another's caches warm.
        checker, varied, began = Checker(personal=False), settings.updated(changes), time.process_time()
        counts, clean_counts = count(checker, varied, records), count(checker, varied, clean)
        rate = (counts["words"] + clean_counts["words"]) / (time.process_time() - began)
        row = {column: value for column, value in figures(counts).items() if column in _COLUMNS}
        yield name, row | {"stray/1k": figures(clean_counts or counts)["stray/1k"], "words/s": int(round(rate, -2))}
