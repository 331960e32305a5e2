"""The converted model's place in the user's data folder, and what is known of it without loading it."""

import json
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from purview import paths
from purview.errors import PurviewError

FORMAT = 1
DESCRIPTION, GRAPH, WEIGHTS = "model.json", "graph.onnx", "weights.bin"
EMBEDDINGS, TOKENIZER = "embeddings.npy", "vocabulary.json"
_PACKAGES = ("gguf", "numpy", "onnx", "onnxruntime", "tiktoken")


def description_file() -> Path:
    return paths.model_folder() / DESCRIPTION


def describe(folder: Path) -> dict[str, Any]:
    """The model's name and dimensions."""
    try:
        description: dict[str, Any] = json.loads((folder / DESCRIPTION).read_bytes())
        if description["format"] != FORMAT:
            raise ValueError(f"it has format {description['format']}, and this version reads {FORMAT}")
        for name, size in description["files"].items():
            if (folder / name).stat().st_size != size:
                raise ValueError(f"{name} has the wrong size")
    except (OSError, ValueError, KeyError, TypeError, AttributeError) as error:
        raise PurviewError(f"{folder}: the model cannot be used ({error}); run `purview model install`") from None
    return description


def require_extra() -> None:
    if missing := [name for name in _PACKAGES if not find_spec(name)]:
        raise PurviewError(f"the neural model needs {', '.join(missing)}; install purview-checker[neural]")
