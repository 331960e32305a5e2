"""Replaces a folder of the user's data as a whole, so that an interruption leaves either the old one or the new."""

import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from purview.errors import PurviewError
from purview.system import locked
from purview.text.files import CANNOT_WRITE


@contextmanager
def scratch_beside(target: Path, purpose: str) -> Iterator[Path]:
    """Yields a folder to work in, to one process at a time. What an interrupted one has left is cleared away."""
    prefix = f".{target.name}-"
    try:
        target.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        with locked(target.parent):
            for left in target.parent.glob(f"{prefix}*"):
                if (left / "old").exists() and not target.exists():
                    (left / "old").rename(target)
                shutil.rmtree(left, ignore_errors=True)
            with tempfile.TemporaryDirectory(prefix=prefix, dir=target.parent) as scratch:
                yield Path(scratch)
    except OSError as error:
        raise PurviewError(f"{target}: cannot {purpose} ({error.strerror or error}); {CANNOT_WRITE}") from None


@contextmanager
def replacement_for(target: Path, scratch: Path) -> Iterator[Path]:
    """Yields a new folder to fill. The `target` stays as it is until that is whole, and then gives way to it."""
    (new := scratch / "new").mkdir()
    yield new
    if target.exists():
        target.rename(scratch / "old")
    new.rename(target)
