"""Sets up the neural rescorer for a server: in the background, with one model process shared among a user's servers."""

from pathlib import Path

from purview import system
from purview.engine.checker import Checker
from purview.engine.editing.rescoring_queue import RescoringQueue
from purview.neural.interface import LanguageModel


def start_rescoring(checker: Checker, idle_seconds: float | None) -> RescoringQueue:
    """Returns the queue for the server's documents. After `idle_seconds` with no job, the model is unloaded."""
    if system.HAS_UNIX_SOCKETS:
        checker.model.open = _open_shared_model
    return RescoringQueue(checker.model.unload, idle_seconds)


def _open_shared_model(folder: Path) -> LanguageModel:
    from purview.serve.shared_model import open_shared_model  # Its imports hold 3 MB, which only a model needs.

    return open_shared_model(folder)
