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
    state: Literal["absent", "off", "resting", "loaded", "failed"]
    # The model's name, or why it failed.
    detail: str = ""


class InstalledModel:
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
        self._open: tuple[FileVersion, LanguageModel] | None = None
        self._rescorer = lru_cache(maxsize=4)(self._guarded_rescorer)

    def rescorer(self, pipeline: Pipeline) -> Rescore | None:
        """None if no model is installed, or it is not to be used. The model loads on the thread that first asks it."""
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
        return ModelState("off" if not settings.neural else "loaded" if self._open else "resting", name)

    def unload(self) -> None:
        """Lets go of the model until it is next asked. Only for the thread that asks."""
        opened, self._open = self._open, None
        if opened and (close := getattr(opened[1], "close", None)):
            close()

    def _model(self, installed: FileVersion) -> LanguageModel:
        if self._open is None or self._open[0] != installed:
            self.unload()
            self._open = installed, self.open(self._folder)
        return self._open[1]

    def _open_here(self, place: Path) -> LanguageModel:
        load = partial(open_scorer, place, self.threads)
        if not self.is_cached:
            return load()
        from purview.models.neural import cache  # Kept off the start-up path.

        return cache.CachedModel(cache.AnswerStore(paths.cache_folder() / cache.FILE), folder.identity(place), load)

    def _guarded_rescorer(self, pipeline: Pipeline) -> Rescore:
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
