"""Puts the engine together: one pack, a pipeline for each choice of settings, and the user's memory."""

import gc
from collections.abc import Sequence
from functools import lru_cache
from pathlib import Path
from weakref import WeakKeyDictionary

from purview import paths
from purview.engine.decision import Observer
from purview.engine.pipeline import Pipeline
from purview.engine.ranking.installed_model import InstalledModel
from purview.engine.settings import Settings
from purview.engine.settings.files import PROJECT_WORDS, nearest
from purview.engine.window import Window
from purview.errors import PurviewError
from purview.memory.document import DocumentMemory
from purview.memory.habits import Habits
from purview.memory.personal import PersonalWords
from purview.pack import Pack
from purview.text.file_versions import FileVersion, file_version

_ALLOCATIONS_BETWEEN_COLLECTIONS = 50_000
_MOST_RULE_BYTES = 1 << 20


class Checker:
    def __init__(self, personal: bool, pack: Pack | None = None) -> None:
        """Unless `personal`, the user's files are left alone and each document starts from nothing."""
        # The engine makes small tuples by the million and hardly a cycle, so collecting often only wastes time.
        gc.set_threshold(_ALLOCATIONS_BETWEEN_COLLECTIONS)
        self.pack = pack or Pack()
        self.personal = personal
        self._warnings: list[str] = []
        self._told: WeakKeyDictionary[PersonalWords | Habits, str] = WeakKeyDictionary()
        self.model = InstalledModel(self.warn)
        self._pipeline = lru_cache(maxsize=3)(lambda settings, versions: Pipeline(self.pack, settings))
        self._words_in = lru_cache(maxsize=16)(self._word_list)
        self._held_words = lru_cache(maxsize=16)(self._hold)
        self._stores = (self._word_list(paths.words_file()), Habits(paths.habits_file())) if personal else None

    def pipeline(self, settings: Settings) -> Pipeline:
        return self._pipeline(settings, _rule_file_versions(settings.rule_files))

    # Its name in the first release.
    court = pipeline

    def pipeline_for(self, settings: Settings, memory: DocumentMemory) -> Pipeline:
        """It corrects nothing unasked while a word list is unreadable, since any word might be on that list."""
        if any(words.read_error is not None for words in (memory.personal, *memory.local)):
            settings = settings.updated({"auto": "off"})
        return self.pipeline(settings)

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
            self._told.pop(store, None)
        except PurviewError as error:
            # The trouble stays until the user mends it, and this runs at every word.
            if self._told.get(store) != str(error):
                self._told[store] = str(error)
                self.warn(str(error))

    def warn_afresh(self) -> None:
        """Has the stores that cannot be read warned of once more, for someone who has not heard."""
        self._told.clear()

    def warn(self, message: str) -> None:
        """Notes trouble with a store, which is no reason to stop checking."""
        if message not in self._warnings:
            self._warnings.append(message)

    def sync(self) -> None:
        """Waits until the habits that have been learned are on the disk."""
        try:
            if self._stores:
                self._stores[1].sync()
        except PurviewError as error:
            self.warn(str(error))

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
        pipeline = self.pipeline_for(settings, memory)
        return Window(pipeline, memory, observer, self.model.rescorer(pipeline))


def _rule_file_versions(names: Sequence[str]) -> tuple[FileVersion, ...]:
    """Refuses what would take for ever to read, such as a pipe or a device."""
    versions, size = [], 0
    for name in names:
        if (version := file_version(name)) is None:
            raise PurviewError(f"{name}: no such file of rules, or not an ordinary file")
        if (size := size + version.size) > _MOST_RULE_BYTES:
            raise PurviewError(f"{name}: your files of rules may have {_MOST_RULE_BYTES} bytes in all")
        versions.append(version)
    return tuple(versions)
