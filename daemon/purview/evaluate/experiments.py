"""Bowden's experiments: each component off, the two ways to find corrections, and the shape of the purview."""

import time
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import partial

from purview.engine.checker import Checker
from purview.engine.settings import COMPONENTS, RETIRED_COMPONENTS, Settings
from purview.errors import PurviewError
from purview.evaluate.annotated import Record
from purview.evaluate.scoring import Figures, count, figures
from purview.evaluate.training import examples

_POSITIONAL = "positional-trigrams"
_COLUMNS = ("fixed", "nonword", "realword", "space", "phrase")


def variations() -> dict[str, dict[str, object]]:
    """Returns the changes to the settings for each experiment, by its name."""
    return {
        "default": {},
        **{f"without {name}": {"disable": name} for name in COMPONENTS if name != _POSITIONAL},
        "without ALEK": {"disable": "usage,usage-repairs"},
        "positional trigrams for error rules": {"method": _POSITIONAL},
        "error rules alone": {"disable": "sound-alikes,misspellings,inflections"},
        "positional trigrams alone": {"method": _POSITIONAL, "disable": "sound-alikes,misspellings,inflections"},
        **{f"breadth {breadth}": {"breadth": breadth} for breadth in (4, 5)},
        **{f"lag {lag}": {"lag": lag} for lag in (0, 1, 2)},
        **{f"candidates {most}": {"candidates": most} for most in (1, 3, 30)},
        "candidates at once": {"eager": True},
    }


def changes_for(name: str) -> dict[str, object]:
    """Returns the changes to the settings for one experiment. One of an earlier release is still accepted."""
    known: dict[str, dict[str, object]] = variations() | {f"without {retired}": {} for retired in RETIRED_COMPONENTS}
    if name not in known:
        raise PurviewError(f"there is no run {name!r}; there are: {', '.join(variations())}")
    return known[name]


def run_experiments(
    settings: Settings, sets: Mapping[str, list[Record]], names: Sequence[str], refit: bool
) -> Iterator[tuple[str, Figures]]:
    """Yields the name and the figures of each experiment.

    Fixes are counted on the sets with errors, and stray marks on those without, if there are any.
    """
    runs = [settings.updated(changes_for(name)) for name in names]
    with ProcessPoolExecutor() as pool:
        yield from zip(names, pool.map(partial(_run, sets=sets, refit=refit), runs), strict=True)


def _run(settings: Settings, sets: Mapping[str, list[Record]], refit: bool) -> Figures:
    began = time.process_time()
    if refit:
        by_set = _refitted(settings, sets)
    else:
        # A checker of its own, so that no run finds another's caches warm.
        checker = Checker(personal=False)
        by_set = {name: count(checker, settings, records) for name, records in sets.items()}
    faulty = sum((counts for counts in by_set.values() if counts["errors"]), Counter[str]())
    clean = sum((counts for counts in by_set.values() if not counts["errors"]), Counter[str]())
    row = {column: value for column, value in figures(faulty).items() if column in _COLUMNS}
    row["stray/1k"] = figures(clean or faulty)["stray/1k"]
    rate = (faulty["words"] + clean["words"]) / (time.process_time() - began)
    return row if refit else row | {"words/s": int(round(rate, -2))}


def _refitted(settings: Settings, sets: Mapping[str, list[Record]]) -> dict[str, Counter[str]]:
    """Returns the counts when each half of the records is checked by a judge that was fitted to the other."""
    try:
        from purview.evaluate.validation import Trainer, check_fold, pooled  # Only a refit needs LightGBM.
    except (ImportError, OSError) as error:
        raise PurviewError(f"--refit needs LightGBM, from purview-checker[train]: {error}") from None
    checker, settings = Checker(personal=False), settings.updated({"neural": False})
    trainer = Trainer(checker, {name: list(examples(checker, settings, records)) for name, records in sets.items()})
    return pooled([check_fold(settings, trainer.fit(half, 2), sets, half, 2) for half in range(2)])
