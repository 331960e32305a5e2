"""Keeps the results of slow stages between builds."""

import hashlib
import os
import pickle
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import TypeVar

from builder import sources

Result = TypeVar("Result")


class Cache:
    """A folder of fetched source packages and of pickled results."""

    def __init__(self, folder: Path) -> None:
        folder.mkdir(parents=True, exist_ok=True)
        self._folder = folder

    def source(self, name: str) -> Path:
        """Returns the folder of an unpacked source package, which is fetched if need be."""
        return sources.fetch(name, self._folder)

    def stage(self, name: str, inputs: Iterable[Path], make: Callable[[], Result]) -> Result:
        """Returns the result of `make`, which is run again only when one of the `inputs` (data or code) changes."""
        digest = hashlib.sha256()
        for path in inputs:
            digest.update(path.read_bytes())
        path = self._folder / f"{name}-{digest.hexdigest()[:12]}.pickle"
        if not path.exists():
            partial = path.with_suffix(f".{os.getpid()}")
            partial.write_bytes(pickle.dumps(make()))
            partial.replace(path)
        result: Result = pickle.loads(path.read_bytes())
        return result
