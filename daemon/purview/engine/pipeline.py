"""The pipeline: the language and the two lists of reasons, made ready for one choice of settings."""

from dataclasses import replace

from purview.engine.policy.changing import reasons_not_to_change
from purview.engine.policy.marking import reasons_not_to_mark
from purview.engine.settings import Settings, assumed
from purview.languages.english.dialect import DialectFinder
from purview.languages.english.language import English
from purview.languages.english.pack import Pack
from purview.markup.syntaxes import Syntaxes
from purview.memory.document import DocumentMemory
from purview.neural.interface import LanguageModel
from purview.view.ranking import Rescore


class Pipeline:
    """What a word is judged by. It holds nothing of any document, so documents with equal settings share it."""

    def __init__(self, pack: Pack, syntaxes: Syntaxes, settings: Settings, like: English | None = None) -> None:
        self._pack, self.syntaxes, self.settings = pack, syntaxes, settings
        self.language = English(pack, settings.of_language, like)
        self.reasons_not_to_mark = reasons_not_to_mark(self.language)
        self.reasons_not_to_change = reasons_not_to_change(self.language)
        self.dialect_finder = DialectFinder(pack.lexicon)
        self._in_other_dialects: dict[str, Pipeline] = {}

    def find_dialect(self, prose: str, memory: DocumentMemory) -> None:
        """Detects the dialect of a whole text and notes it in `memory`, unless a dialect is set."""
        if self.settings.finds_dialect:
            words = (word for _, word in self.dialect_finder.dialect_words(prose, 0, len(prose)))
            memory.dialect = self.dialect_finder.choose(words, self.settings.dialect[0])

    def for_document(self, memory: DocumentMemory) -> "Pipeline":
        """Returns the pipeline for the dialect that was detected in the document. That is mostly this one."""
        if not self.settings.finds_dialect or memory.dialect in ("", *self.settings.dialect):
            return self
        if memory.dialect not in self._in_other_dialects:
            settings = replace(self.settings, dialect=assumed(memory.dialect))
            self._in_other_dialects[memory.dialect] = Pipeline(self._pack, self.syntaxes, settings, self.language)
        return self._in_other_dialects[memory.dialect]

    def rescorer(self, model: LanguageModel, is_thorough: bool = True) -> Rescore:
        """Returns a function that has this model rank a word's options again, in the dialect of its document."""
        return lambda view, first: self.for_document(view.memory).language.rescorer(model, is_thorough)(view, first)
