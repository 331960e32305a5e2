"""Puts the engine together: one pack, a court for each choice of settings, and the user's memory."""

import gc
from collections.abc import Sequence
from functools import lru_cache
from pathlib import Path

from purview import paths
from purview.engine.court import Court
from purview.engine.deliberation import Observer
from purview.engine.second_opinions import SecondOpinions
from purview.engine.settings import Settings
from purview.engine.settings_files import PROJECT_WORDS, nearest, stamp
from purview.engine.window import Window
from purview.errors import PurviewError
from purview.lexicon.pack import Pack
from purview.memory.document import DocumentMemory
from purview.memory.habits import Habits
from purview.memory.personal import PersonalWords

_ALLOCATIONS_BETWEEN_COLLECTIONS = 10_000


class Checker:
    def __init__(self, personal: bool, pack: Pack | None = None) -> None:
        """Unless `personal`, the user's files are left alone and each document starts from nothing."""
        # The engine makes small tuples by the million and hardly a cycle, so collecting often only wastes time.
        gc.set_threshold(_ALLOCATIONS_BETWEEN_COLLECTIONS, 5, 5)
        self.pack = pack or Pack()
        self.personal = personal
        self._warnings: list[str] = []
        self.second_opinions = SecondOpinions(self.warn)
        self._court = lru_cache(maxsize=3)(lambda settings, versions: Court(self.pack, settings))
        self._words_in = lru_cache(maxsize=16)(self._word_list)
        self._held_words = lru_cache(maxsize=16)(self._hold)
        self._stores = (self._word_list(paths.words_file()), Habits(paths.habits_file())) if personal else None

    def court(self, settings: Settings) -> Court:
        versions = tuple(map(stamp, settings.rule_files))
        if None in versions:
            raise PurviewError(f"{settings.rule_files[versions.index(None)]}: no such file of rules")
        return self._court(settings, versions)

    def _word_list(self, path: Path | None) -> PersonalWords:
        return PersonalWords(path, self.pack.lexicon.morphology.noun_forms)

    def _hold(self, words: tuple[str, ...]) -> PersonalWords:
        held = self._word_list(None)
        held.hold(list(words))
        return held

    def folder_words(self, folder: str) -> PersonalWords:
        """The list that words saved for the folder go in: the nearest there is, or a new one there."""
        return self._words_in(Path(nearest(folder, PROJECT_WORDS) or Path(folder, PROJECT_WORDS)))

    def local_words(self, folder: str, words: Sequence[str]) -> list[PersonalWords]:
        """The lists for a document in `folder` that names `words` of its own."""
        lists = [self._held_words(tuple(words))] if words else []
        if self.personal and (place := nearest(folder, PROJECT_WORDS)):
            lists.append(self._words_in(Path(place)))
            self._refresh(lists[-1])
        return lists

    def refresh(self) -> None:
        """Takes in changes that other programs have made to the user's words and habits."""
        for store in self._stores or ():
            self._refresh(store)

    def _refresh(self, store: PersonalWords | Habits) -> None:
        try:
            store.refresh()
        except PurviewError as error:
            self.warn(str(error))

    def warn(self, message: str) -> None:
        """Notes trouble with a store, which is no reason to stop checking."""
        if message not in self._warnings:
            self._warnings.append(message)

    def take_warnings(self) -> list[str]:
        warnings, self._warnings = self._warnings, []
        return warnings

    def memory(self, secret: bool = False) -> DocumentMemory:
        """The memory for a new document. Nothing lasting is learned from a `secret` one."""
        words, habits = self._stores or (self._word_list(None), Habits())
        return DocumentMemory(words, Habits() if secret else habits, self.warn)

    def window(
        self, settings: Settings, folder: str = "", words: Sequence[str] = (), observer: Observer | None = None
    ) -> Window:
        """A window on a new document."""
        self.refresh()
        memory = self.memory()
        memory.local = self.local_words(folder, words)
        court = self.court(settings)
        return Window(court, memory, observer, self.second_opinions.appeals(court))
