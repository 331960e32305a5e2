"""Finds damage in the installed model's files. It reads them whole, so it is not for every start."""

import hashlib
from pathlib import Path

from purview.errors import PurviewError
from purview.neural.folder import EMBEDDINGS, FORMAT, describe, failure, unusable


def checksum(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def compare_checksums(folder: Path) -> None:
    """Raises if a file has changed since it was installed. An earlier release's model has no checksums."""
    for name, expected in describe(folder).get("checksums", {}).items():
        try:
            if checksum(folder / name) != expected:
                raise unusable(folder, f"there is damage in {name}")
        except OSError as error:
            raise unusable(folder, f"{name}: {error.strerror}") from None


def try_model(folder: Path) -> None:
    """Raises unless the model can be read and, in today's format, run. Nothing on disk is changed."""
    # These imports are local because the default install lacks what they need.
    import numpy as np

    from purview.neural.conversion.format_1 import Format1
    from purview.neural.scorer import Scorer

    description = describe(folder)
    try:
        if description["format"] < FORMAT:
            old = Format1(folder, description)
            old.vocabulary()
            embeddings, output = old.tensor("token_embd"), old.tensor("output")
        else:
            embeddings = np.fromfile(folder / EMBEDDINGS, np.float16)
            output = np.array(Scorer(folder, low_memory=True).score("This is", [" a test"]))
    except (OSError, MemoryError, PurviewError) as error:
        raise failure(error) from None
    except Exception as error:
        raise unusable(folder, f"its files are damaged: loading gave {type(error).__name__}") from None
    if not (np.isfinite(embeddings).all() and np.isfinite(output).all()):
        raise unusable(folder, "its weights are damaged")
