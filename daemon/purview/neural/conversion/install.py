"""Converts a model into the user's data folder."""

import json
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np
from tqdm import tqdm

from purview import paths
from purview.errors import PurviewError
from purview.neural.conversion.format_1 import Format1
from purview.neural.conversion.gguf_file import GgufFile
from purview.neural.conversion.graph import write_graph
from purview.neural.conversion.source import ModelSource, rotated
from purview.neural.damage import checksum
from purview.neural.folder import DESCRIPTION, EMBEDDINGS, FORMAT, TOKENIZER, describe, require_extra
from purview.system import locked
from purview.text.files import CANNOT_WRITE

_SCRATCH = ".model-"


def convert(model: ModelSource, folder: Path, quietly: bool = False) -> None:
    """Writes the model into `folder`, in the format that Purview runs."""
    vocabulary, separator = model.vocabulary()
    (folder / TOKENIZER).write_text(json.dumps({token.hex(): number for token, number in vocabulary.items()}))
    (folder / EMBEDDINGS).write_bytes(rotated(model.tensor("token_embd")).astype(np.float16).tobytes())
    with tqdm(desc="converting", total=model.shape.layers, unit="layer", disable=quietly) as bar:
        write_graph(model, folder, bar.update)
    files = {path.name: path.stat().st_size for path in sorted(folder.iterdir())}
    description = {"format": FORMAT, "name": model.name, "separator": separator, "files": files}
    description["checksums"] = {name: checksum(folder / name) for name in files}
    (folder / DESCRIPTION).write_text(json.dumps(description | model.shape._asdict()))


def install(path: Path | None) -> None:
    """Installs the model from a checkpoint's folder or a GGUF file. Without a path it fetches the default model."""
    # An environment that was made for an earlier release can still migrate its model without these.
    require_extra("huggingface_hub", "ml_dtypes", "safetensors")
    from purview.neural.conversion.checkpoint import Checkpoint
    from purview.neural.conversion.hub import fetch

    with _scratch_beside(target := paths.model_folder()) as scratch:
        path = path or fetch(scratch)
        _replace(target, Checkpoint(path) if path.is_dir() else GgufFile(path), scratch)


def migrate(folder: Path) -> None:
    """Brings a model of an earlier format up to this one, in its place."""
    with _scratch_beside(target := folder.resolve()) as scratch:
        # Another process may have done it while this one waited.
        if (description := describe(target))["format"] < FORMAT:
            _replace(target, Format1(target, description), scratch, quietly=True)


def _replace(target: Path, model: ModelSource, scratch: Path, quietly: bool = False) -> None:
    """Converts the model into `target`. An earlier model stays there until the new one is whole."""
    (new := scratch / "new").mkdir()
    convert(model, new, quietly)
    if target.exists():
        target.rename(scratch / "old")
    new.rename(target)


@contextmanager
def _scratch_beside(target: Path) -> Iterator[Path]:
    """Yields a folder to work in, to one process at a time. What an interrupted one has left is cleared away."""
    try:
        target.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        with locked(target.parent):
            for left in target.parent.glob(f"{_SCRATCH}*"):
                if (left / "old").exists() and not target.exists():
                    (left / "old").rename(target)
                shutil.rmtree(left, ignore_errors=True)
            with tempfile.TemporaryDirectory(prefix=_SCRATCH, dir=target.parent) as scratch:
                yield Path(scratch)
    except OSError as error:
        raise PurviewError(f"{target}: cannot install the model ({error.strerror or error}); {CANNOT_WRITE}") from None
