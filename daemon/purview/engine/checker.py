"""Puts the engine together: one pack, a court for each choice of settings, and the user's memory."""

from functools import lru_cache
from pathlib import Path

from purview import paths
from purview.engine.court import Court
from purview.engine.settings import Settings
from purview.engine.window import Window
from purview.lexicon.pack import Pack
from purview.memory.document import DocumentMemory
from purview.memory.habits import Habits
from purview.memory.personal import PersonalWords


class Checker:
    def __init__(self, personal: bool, pack: Pack | None = None) -> None:
        """Unless `personal`, the user's words and habits are left alone and each document starts from nothing."""
        self.pack = pack or Pack()
        self.court = lru_cache(maxsize=4)(lambda settings: Court(self.pack, settings))
        self._stores = (self._words(paths.words_file()), Habits(paths.habits_file())) if personal else None

    def _words(self, path: Path | None) -> PersonalWords:
        return PersonalWords(path, self.pack.lexicon.morphology.noun_forms)

    def refresh(self) -> None:
        """Takes in changes that other programs have made to the user's words and habits."""
        for store in self._stores or ():
            store.refresh()

    def memory(self) -> DocumentMemory:
        """The memory for a new document."""
        return DocumentMemory(*self._stores or (self._words(None), Habits()))

    def window(self, settings: Settings) -> Window:
        """A window on a new document."""
        self.refresh()
        return Window(self.court(settings), self.memory())
