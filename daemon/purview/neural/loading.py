"""Loads the installed model, converting it first if an earlier release installed it."""

from pathlib import Path

from purview.neural.folder import FORMAT, describe, require_extra
from purview.neural.interface import Predictor


def open_scorer(folder: Path, threads: int, low_memory: bool = False) -> Predictor:
    """Loads the model in `folder`. With `low_memory` it is slower, and holds less memory."""
    # These imports are local because the default install lacks what they need.
    require_extra()
    if describe(folder)["format"] < FORMAT:
        from purview.neural.conversion.install import migrate

        migrate(folder)
    from purview.neural.scorer import Scorer

    return Scorer(folder, threads, low_memory)
