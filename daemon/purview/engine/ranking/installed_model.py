"""Opens the neural model when it is first wanted, and lets checking go on without it if it fails."""

from collections.abc import Callable
from functools import lru_cache, partial
from pathlib import Path
from typing import Literal, NamedTuple

from purview import paths
from purview.engine.pipeline import Pipeline
from purview.engine.ranking.judge import Ranking
from purview.engine.ranking.rescorer import Rescore, Rescorer
from purview.engine.settings import Settings
from purview.errors import PurviewError
from purview.models.neural import folder
from purview.models.neural.interface import LanguageModel
from purview.models.neural.loading import open_scorer
from purview.text.file_versions import FileVersion, file_version
from purview.view import View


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


class InstalledModel:
    """The user's neural model, which may be absent, and may be installed or replaced at any time."""

    def __init__(self, warn: Callable[[str], None]) -> None:
        # Opens the model in a folder. A server puts another function here, to share one model with other servers.
        self.open: Callable[[Path], LanguageModel] = self._open_here
        # For a model in this process: the most threads that it may use, and whether its answers are cached on disk.
        self.threads, self.is_cached = 1, False
        # Whether it is asked about every word, or only about those that the first judge doubts.
        self.is_thorough = True
        self._warn, self._folder, self._description = warn, paths.model_folder(), str(folder.description_file())
        # The installation that failed, and why. It is not tried again, though a new one is.
        self._broken: FileVersion | None = None
        self._cause = ""
        self._opened: _Opened | None = None
        self._rescorer = lru_cache(maxsize=4)(self._guarded_rescorer)

    def rescorer(self, pipeline: Pipeline) -> Rescore | None:
        """Returns the rescorer, or None if no model is installed or it is not to be used.

        The model loads on the thread that first asks it.
        """
        installed = file_version(self._description) if pipeline.settings.neural else None
        return self._rescorer(pipeline) if installed and installed != self._broken else None

    def state(self, settings: Settings) -> ModelState:
        if (installed := file_version(self._description)) is None:
            return ModelState("absent")
        if installed == self._broken:
            return ModelState("failed", self._cause)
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

    def _model(self, installed: FileVersion) -> LanguageModel:
        if self._opened is None or (self._opened.version, self._opened.is_cached) != (installed, self.is_cached):
            self.unload()
            self._opened = _Opened(installed, self.is_cached, self.open(self._folder))
        return self._opened.model

    def _open_here(self, place: Path) -> LanguageModel:
        load = partial(open_scorer, place, self.threads)
        if not self.is_cached:
            return load()
        from purview.models.neural import cache  # Kept off the start-up path.

        return cache.CachedModel(cache.users_store(), folder.identity(place), load)

    def _guarded_rescorer(self, pipeline: Pipeline) -> Rescore:
        """Returns a rescorer that, if the model fails, warns once and leaves the first ranking as it is."""

        def rescore(view: View, first: Ranking | None) -> Ranking | None:
            installed = file_version(self._description)
            try:
                if installed and installed != self._broken:
                    return Rescorer(pipeline, self._model(installed), self.is_thorough)(view, first)
            except Exception as error:
                self.unload()
                self._broken, self._cause = installed, str(folder.failure(error))
                self._warn(f"{self._cause}; checking goes on without it")
            return first

        return rescore
