"""Converts a model into the user's data folder."""

import json
from pathlib import Path

import numpy as np
from tqdm import tqdm

from purview import paths
from purview.neural.conversion.format_1 import Format1
from purview.neural.conversion.gguf_file import GgufFile
from purview.neural.conversion.graph import write_graph
from purview.neural.conversion.source import ModelSource, rotated
from purview.neural.damage import checksum
from purview.neural.folder import DESCRIPTION, EMBEDDINGS, FORMAT, TOKENIZER, describe, require_extra
from purview.text.folders import replacement_for, scratch_beside

_PURPOSE = "install the model"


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

    with scratch_beside(target := paths.model_folder(), _PURPOSE) as scratch:
        path = path or fetch(scratch)
        _replace(target, Checkpoint(path) if path.is_dir() else GgufFile(path), scratch)


def migrate(folder: Path) -> None:
    """Brings a model of an earlier format up to this one, in its place."""
    with scratch_beside(target := folder.resolve(), _PURPOSE) as scratch:
        # Another process may have done it while this one waited.
        if (description := describe(target))["format"] < FORMAT:
            _replace(target, Format1(target, description), scratch, quietly=True)


def _replace(target: Path, model: ModelSource, scratch: Path, quietly: bool = False) -> None:
    """Converts the model into `target`. An earlier model stays there until the new one is whole."""
    with replacement_for(target, scratch) as new:
        convert(model, new, quietly)
