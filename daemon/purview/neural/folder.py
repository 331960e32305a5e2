"""The converted model's place in the user's data folder, and what is known of it without loading it."""

import json
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from purview import paths
from purview.errors import PurviewError
from purview.version import __version__

FORMAT = 2
DESCRIPTION, GRAPH, WEIGHTS = "model.json", "graph.onnx", "weights.bin"
EMBEDDINGS, TOKENIZER = "embeddings.bin", "vocabulary.json"
# How many tokens the graph can hold at once.
MOST_TOKENS = 448
_PACKAGES = ("gguf", "numpy", "onnx", "onnxruntime", "tiktoken")


def description_file() -> Path:
    return paths.model_folder() / DESCRIPTION


def describe(folder: Path) -> dict[str, Any]:
    """Returns the model's name and dimensions. Raises if its files are not whole, or its format is too new."""
    try:
        description: dict[str, Any] = json.loads((folder / DESCRIPTION).read_bytes())
        if description["format"] not in range(1, FORMAT + 1):
            raise ValueError(f"it has format {description['format']}, and this version reads up to {FORMAT}")
        for name, size in description["files"].items():
            if (folder / name).stat().st_size != size:
                raise ValueError(f"{name} has the wrong size")
        if "name" not in description or not description.get("checksums", {}).keys() <= description["files"].keys():
            raise KeyError
    except OSError as error:
        raise unusable(folder, f"{Path(error.filename or DESCRIPTION).name}: {error.strerror}") from None
    except (json.JSONDecodeError, UnicodeError, KeyError, TypeError, AttributeError):
        raise unusable(folder, f"there is damage in {DESCRIPTION}") from None
    except ValueError as error:
        raise unusable(folder, str(error)) from None
    return description


def unusable(folder: Path, cause: str) -> PurviewError:
    return PurviewError(f"{folder}: the model cannot be used ({cause}); run `purview model install` to replace it")


def identity(folder: Path) -> str:
    """Returns a string that changes when any of the model's files does, or Purview is upgraded."""
    return f"{__version__} {folder} {[path.stat().st_mtime_ns for path in sorted(folder.iterdir())]}"


def require_extra(*more: str) -> None:
    """Raises unless the packages of the `neural` extra are installed, and any `more`."""
    if missing := [name for name in _PACKAGES + more if not find_spec(name)]:
        raise PurviewError(f"the neural model needs {', '.join(missing)}; install purview-checker[neural]")


def failure(error: Exception) -> PurviewError:
    """Returns an error that is safe to show. Another exception's own message might quote the writer's text."""
    if isinstance(error, PurviewError):
        return error
    if isinstance(error, MemoryError):
        return PurviewError("the neural model ran out of memory")
    if isinstance(error, OSError) and error.strerror:
        place = f"{error.filename}: " if error.filename else ""
        return PurviewError(f"the neural model failed ({place}{error.strerror})")
    return PurviewError(f"the neural model failed ({type(error).__name__}); `purview model status` checks its files")
