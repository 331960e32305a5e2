"""Opens the neural model when it is first wanted, and lets checking go on without it if it fails."""

from collections.abc import Callable
from functools import lru_cache

from purview import paths
from purview.engine.appeal import AppealCourt, Appeals
from purview.engine.court import Court
from purview.engine.judge import Opinion
from purview.engine.settings_files import Stamp, stamp
from purview.errors import PurviewError
from purview.evidence.neural import LanguageModel
from purview.models.neural import folder
from purview.propose.view import View


class SecondOpinions:
    def __init__(self, warn: Callable[[str], None]) -> None:
        self._warn = warn
        self._description = str(folder.description_file())
        # The installation that failed. It is not tried again, though a new one is.
        self._broken: Stamp | None = None
        self._model = lru_cache(maxsize=1)(self._open)
        self._appeals = lru_cache(maxsize=2)(self._appeals_from)

    def appeals(self, court: Court) -> Appeals | None:
        """None if no model is installed, or it is not to be used. The model loads on the thread that first asks it."""
        installed = stamp(self._description) if court.settings.neural else None
        return self._appeals(court, installed) if installed and installed != self._broken else None

    def _open(self, installed: Stamp) -> LanguageModel:
        folder.require_extra()
        from purview.models.neural.scorer import Scorer  # The default install has none of what this imports.

        return Scorer(paths.model_folder())

    def _appeals_from(self, court: Court, installed: Stamp) -> Appeals:
        appeal_court = lru_cache(maxsize=1)(lambda: AppealCourt(court, self._model(installed)))

        def appeal(view: View, marked: bool) -> Opinion:
            try:
                if installed != self._broken:
                    return appeal_court()(view, marked)
            except Exception as error:
                self._broken = installed
                # Another exception's own message might quote the writer's text.
                cause = (
                    error if isinstance(error, PurviewError) else f"the neural model failed ({type(error).__name__})"
                )
                self._warn(f"{cause}; checking goes on without it")
            return court.opinion(None)

        return appeal
