"""The languages that the user has added. They may come and go while Purview runs."""

from collections.abc import Callable

from purview import paths
from purview.errors import PurviewError
from purview.languages.hunspell import folder
from purview.languages.hunspell.vocabulary import Vocabulary
from purview.text.file_versions import FileVersion


class AddedLanguages:
    """Opens each added language once. One that cannot be used is warned of, and left out."""

    def __init__(self, warn: Callable[[str], None]) -> None:
        self._warn, self._folder = warn, paths.languages_folder()
        # This changes whenever a language is added or removed.
        self.versions: dict[str, FileVersion | None] = {}
        self._opened: dict[tuple[str, FileVersion | None], Vocabulary | None] = {}

    def current(self) -> tuple[Vocabulary, ...]:
        self.versions = folder.added_languages(self._folder)
        opened = self._opened
        self._opened = {key: opened[key] if key in opened else self._open(key[0]) for key in self.versions.items()}
        return tuple(filter(None, self._opened.values()))

    def _open(self, code: str) -> Vocabulary | None:
        try:
            folder.require_extra()
            return Vocabulary(self._folder / code)
        except PurviewError as error:
            self._warn(f"{code} is not checked: {error}")
            return None
