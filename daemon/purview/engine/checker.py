"""Puts the engine together: one pack, a pipeline for each choice of settings, and the user's memory."""

import gc
from collections.abc import Sequence
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple
from weakref import WeakKeyDictionary

from purview import paths
from purview.engine.decision import Observer
from purview.engine.installed_model import InstalledModel
from purview.engine.pipeline import Pipeline
from purview.engine.settings import Settings
from purview.engine.settings.files import PROJECT_WORDS, nearest
from purview.engine.window import Window
from purview.errors import PurviewError
from purview.languages.english.pack import Pack
from purview.languages.facts import ENGLISH, is_name_for
from purview.languages.hunspell.added import AddedLanguages
from purview.languages.hunspell.language import HunspellLanguage
from purview.languages.hunspell.vocabulary import Vocabulary
from purview.languages.interface import Language
from purview.markup.syntaxes import Syntaxes
from purview.memory.document import DocumentMemory
from purview.memory.habits import Habits
from purview.memory.personal import PersonalWords
from purview.text.file_versions import FileVersion, file_version

_ALLOCATIONS_BETWEEN_COLLECTIONS = 50_000
_MOST_RULE_BYTES = 1 << 20


class _Stores(NamedTuple):
    """The user's own files."""

    words: PersonalWords
    habits: Habits


class Checker:
    """Holds what all documents share, and makes a memory and a window for each."""

    def __init__(self, personal: bool, pack: Pack | None = None) -> None:
        """Unless `personal`, the user's files are left alone and each document starts from nothing."""
        # The engine makes small tuples by the million and hardly a cycle, so collecting often only wastes time.
        gc.set_threshold(_ALLOCATIONS_BETWEEN_COLLECTIONS)
        self.pack = pack or Pack()
        self.syntaxes = Syntaxes(self.pack.rules)
        self.personal = personal
        self._warnings: list[str] = []
        # The last warning about each store that cannot be read.
        self._last_warned: WeakKeyDictionary[PersonalWords | Habits, str] = WeakKeyDictionary()
        self.model = InstalledModel(self.warn)
        self.languages = AddedLanguages(self.warn)
        self._pipeline = lru_cache(maxsize=3)(self._new_pipeline)
        self._words_in = lru_cache(maxsize=16)(self._word_list)
        self._document_words = lru_cache(maxsize=16)(self._list_of)
        self._stores: _Stores | None = None
        if personal:
            self._stores = _Stores(self._word_list(paths.words_file()), Habits(paths.habits_file()))

    def pipeline(self, settings: Settings) -> Pipeline:
        """Returns the pipeline for these settings. It is made again if a rule file or an added language changes."""
        return self._pipeline(settings, self.languages.current(), _rule_file_versions(settings.rule_files))

    def _new_pipeline(self, settings: Settings, added: Sequence[Vocabulary], rule_versions: object) -> Pipeline:
        codes = [ENGLISH, *(vocabulary.code for vocabulary in added)]
        for name in settings.languages:
            # A project's settings are shared with people who have not added its languages.
            if not any(is_name_for(name, code) for code in codes):
                self.warn(f"the language {name!r:.60} has not been added, and is not checked; see `purview languages`")
        languages: list[Language] = [HunspellLanguage(vocabulary, settings.of_language) for vocabulary in added]
        return Pipeline(self.pack, self.syntaxes, settings, languages)

    # The first release's name for `pipeline`, which its users may still call.
    court = pipeline

    def pipeline_for(self, settings: Settings, memory: DocumentMemory) -> Pipeline:
        """Returns the pipeline for a document with this memory.

        It corrects nothing unasked while a word list is unreadable, since any word might be on that list.
        """
        if any(words.read_error is not None for words in (memory.personal, *memory.local)):
            settings = settings.updated({"auto": "off"})
        return self.pipeline(settings)

    def _word_list(self, path: Path | None) -> PersonalWords:
        return PersonalWords(path, self.pack.lexicon.morphology.noun_forms)

    def _list_of(self, words: tuple[str, ...]) -> PersonalWords:
        word_list = self._word_list(None)
        word_list.set_words(list(words))
        return word_list

    def folder_words(self, folder: str) -> PersonalWords:
        """Returns the list that words saved for the folder go in: the nearest there is, or a new one there."""
        return self._words_in(Path(nearest(folder, PROJECT_WORDS) or Path(folder, PROJECT_WORDS)))

    def local_words(self, folder: str, words: Sequence[str]) -> list[PersonalWords]:
        """Returns the lists for a document in `folder` that names `words` of its own."""
        lists = [self._document_words(tuple(words))] if words else []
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
            self._last_warned.pop(store, None)
        except PurviewError as error:
            # Warn only once: the problem stays until the user fixes it, and this runs at every word.
            if self._last_warned.get(store) != str(error):
                self._last_warned[store] = str(error)
                self.warn(str(error))

    def warn_afresh(self) -> None:
        """Has the warnings about unreadable stores given once more, for a client that has not had them."""
        self._last_warned.clear()

    def warn(self, message: str) -> None:
        """Notes a problem that is no reason to stop checking. `take_warnings` hands it on."""
        if message not in self._warnings:
            self._warnings.append(message)

    def sync(self) -> None:
        """Waits until the habits that have been learned are on the disk."""
        try:
            if self._stores:
                self._stores.habits.sync()
        except PurviewError as error:
            self.warn(str(error))

    def take_warnings(self) -> list[str]:
        warnings, self._warnings = self._warnings, []
        return warnings

    def memory(self, secret: bool = False) -> DocumentMemory:
        """Returns the memory for a new document. No habit is stored from a `secret` one."""
        words, habits = self._stores or (self._word_list(None), Habits())
        return DocumentMemory(words, Habits() if secret else habits, self.warn)

    def window(
        self, settings: Settings, folder: str = "", words: Sequence[str] = (), observer: Observer | None = None
    ) -> Window:
        """Returns a window on a new document."""
        self.refresh()
        memory = self.memory()
        memory.local = self.local_words(folder, words)
        pipeline = self.pipeline_for(settings, memory)
        return Window(pipeline, memory, observer, self.model.rescorer(pipeline))


def _rule_file_versions(names: Sequence[str]) -> tuple[FileVersion, ...]:
    """Returns the version of each file. Raises for what would take for ever to read, such as a pipe or a device."""
    versions, size = [], 0
    for name in names:
        if (version := file_version(name)) is None:
            raise PurviewError(f"{name}: no such file of rules, or not an ordinary file")
        if (size := size + version.size) > _MOST_RULE_BYTES:
            raise PurviewError(f"{name}: your files of rules may have {_MOST_RULE_BYTES} bytes in all")
        versions.append(version)
    return tuple(versions)
