"""Opens the neural model when it is first wanted, and lets checking go on without it if it fails."""

from collections.abc import Callable
from functools import lru_cache

from purview import paths
from purview.engine.judge import Ranking
from purview.engine.pipeline import Pipeline
from purview.engine.rescorer import Rescore, Rescorer
from purview.engine.settings_files import Stamp, stamp
from purview.errors import PurviewError
from purview.evidence.neural import LanguageModel
from purview.models.neural import folder
from purview.view import View


class InstalledModel:
    def __init__(self, warn: Callable[[str], None]) -> None:
        self._warn = warn
        self._description = str(folder.description_file())
        # The installation that failed. It is not tried again, though a new one is.
        self._broken: Stamp | None = None
        self._model = lru_cache(maxsize=1)(self._open)
        self._rescorer = lru_cache(maxsize=2)(self._guarded_rescorer)

    def rescorer(self, pipeline: Pipeline) -> Rescore | None:
        """None if no model is installed, or it is not to be used. The model loads on the thread that first asks it."""
        installed = stamp(self._description) if pipeline.settings.neural else None
        return self._rescorer(pipeline, installed) if installed and installed != self._broken else None

    def _open(self, installed: Stamp) -> LanguageModel:
        folder.require_extra()
        from purview.models.neural.scorer import Scorer  # The default install has none of what this imports.

        return Scorer(paths.model_folder())

    def _guarded_rescorer(self, pipeline: Pipeline, installed: Stamp) -> Rescore:
        def rescore(view: View, first: Ranking | None) -> Ranking | None:
            try:
                if installed != self._broken:
                    return Rescorer(pipeline, self._model(installed))(view, first)
            except Exception as error:
                self._broken = installed
                # Another exception's own message might quote the writer's text.
                cause = (
                    error if isinstance(error, PurviewError) else f"the neural model failed ({type(error).__name__})"
                )
                self._warn(f"{cause}; checking goes on without it")
            return first

        return rescore
