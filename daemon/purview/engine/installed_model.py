"""Opens the neural model when it is first wanted, and lets checking go on without it while it fails."""

from collections.abc import Callable
from functools import lru_cache, partial
from pathlib import Path
from time import monotonic
from typing import Literal, NamedTuple

from purview import paths
from purview.engine.pipeline import Pipeline
from purview.engine.settings import Settings
from purview.errors import PurviewError
from purview.neural import folder
from purview.neural.interface import LanguageModel
from purview.neural.loading import open_scorer
from purview.text.file_versions import FileVersion, file_version
from purview.view import View
from purview.view.ranking import Ranking, Rescore

# In seconds: how long a model that has failed is left alone. The wait doubles with each failure in a row.
_FIRST_WAIT, _LONGEST_WAIT = 5.0, 600.0


class ModelState(NamedTuple):
    """The state of the neural model, as `purview status` reports it."""

    state: Literal["absent", "off", "resting", "loaded", "failed"]
    # The model's name, or why it failed.
    detail: str = ""


class _Opened(NamedTuple):
    """An open model, the installation that it came from, and whether its answers go to the disk."""

    version: FileVersion
    is_cached: bool
    model: LanguageModel


class _Failure(NamedTuple):
    """The last failure of an installation that has not worked since."""

    version: FileVersion
    cause: str
    wait: float
    retry_at: float


class InstalledModel:
    """The user's neural model, which may be absent, and may be installed or replaced at any time."""

    def __init__(self, warn: Callable[[str], None]) -> None:
        # Opens the model in a folder. A server puts another function here, to share one model with other servers.
        self.open: Callable[[Path], LanguageModel] = self._open_here
        # For a model in this process: the most threads that it may use, and whether its answers are cached on disk.
        self.threads, self.is_cached = 1, False
        # Whether it is asked about every word, or only about those that the first judge doubts.
        self.is_thorough = True
        # Whether it has ever failed in this process, so that some words may have gone without it.
        self.has_failed = False
        self._warn, self._folder, self._description = warn, paths.model_folder(), str(folder.description_file())
        self._failure: _Failure | None = None
        self._opened: _Opened | None = None
        self._rescorer = lru_cache(maxsize=4)(self._guarded_rescorer)

    def rescorer(self, pipeline: Pipeline) -> Rescore | None:
        """Returns the rescorer, or None if no model is installed or it is not to be used.

        The model loads on the thread that first asks it.
        """
        installed = file_version(self._description) if pipeline.settings.neural else None
        return self._rescorer(pipeline) if installed and self._may_ask(installed) else None

    def identity(self, settings: Settings) -> object:
        """Returns a value that changes with the model and with how it is asked, or None if none would be."""
        if not settings.neural or file_version(self._description) is None:
            return None
        return self.is_thorough, [file_version(path) for path in sorted(self._folder.glob("*"))]

    def state(self, settings: Settings) -> ModelState:
        if (installed := file_version(self._description)) is None:
            return ModelState("absent")
        if failure := self._failure_of(installed):
            return ModelState("failed", f"{failure.cause}; it will be tried again")
        try:
            name = folder.describe(self._folder)["name"]
            folder.require_extra()
        except PurviewError as error:
            return ModelState("failed", str(error))
        if not settings.neural:
            return ModelState("off", name)
        return ModelState("loaded" if self._opened else "resting", name)

    def unload(self) -> None:
        """Lets go of the model until it is next asked. Only for the thread that asks."""
        opened, self._opened = self._opened, None
        if opened and (close := getattr(opened.model, "close", None)):
            close()

    def _failure_of(self, installed: FileVersion) -> _Failure | None:
        failure = self._failure
        return failure if failure and failure.version == installed else None

    def _may_ask(self, installed: FileVersion) -> bool:
        failure = self._failure_of(installed)
        return failure is None or monotonic() >= failure.retry_at

    def _model(self, installed: FileVersion) -> LanguageModel:
        if self._opened is None or (self._opened.version, self._opened.is_cached) != (installed, self.is_cached):
            self.unload()
            self._opened = _Opened(installed, self.is_cached, self.open(self._folder))
        return self._opened.model

    def _open_here(self, place: Path) -> LanguageModel:
        load = partial(open_scorer, place, self.threads)
        if not self.is_cached:
            return load()
        from purview.neural.cache import CachedModel  # Kept off the start-up path.
        from purview.text.store import users_store

        return CachedModel(users_store(), folder.identity(place), load)

    def _guarded_rescorer(self, pipeline: Pipeline) -> Rescore:
        """Returns a rescorer that, if the model fails, leaves the first ranking as it is."""

        def rescore(view: View, first: Ranking | None) -> Ranking | None:
            installed = file_version(self._description)
            if installed is None or not self._may_ask(installed):
                return first
            try:
                model = self._model(installed)
                if self._failure_of(installed):
                    # The rescorer may have no question about this word, and only an answer shows that the model works.
                    model.score("This is", [" a test"])
                ranking = pipeline.rescorer(model, self.is_thorough)(view, first)
            except Exception as error:
                self._note_failure(installed, str(folder.failure(error)))
                return first
            self._failure = None
            return ranking

        return rescore

    def _note_failure(self, installed: FileVersion, cause: str) -> None:
        """Leaves the model alone for a while, and warns unless it was failing already."""
        self.unload()
        self.has_failed = True
        last = self._failure_of(installed)
        wait = min(2 * last.wait, _LONGEST_WAIT) if last else _FIRST_WAIT
        self._failure = _Failure(installed, cause, wait, monotonic() + wait)
        # A server keeps its results by rescorer. With a new one, it asks again about the words that got no answer.
        self._rescorer.cache_clear()
        if last is None:
            self._warn(f"{cause}; checking goes on without it, and it will be tried again")
