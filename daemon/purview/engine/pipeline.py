"""The pipeline: the languages and their two lists of reasons, made ready for one choice of settings."""

from collections.abc import Sequence
from dataclasses import replace

from purview.engine.policy import Policy
from purview.engine.settings import Settings, assumed
from purview.languages.english.dialect import DialectFinder
from purview.languages.english.language import English
from purview.languages.english.pack import Pack
from purview.languages.facts import ENGLISH, base_code
from purview.languages.finder import LanguageFinder
from purview.languages.interface import Language
from purview.languages.unchecked import UncheckedLanguages
from purview.markup.syntaxes import Syntaxes
from purview.memory.document import DocumentMemory
from purview.neural.interface import LanguageModel
from purview.text.letters import fold
from purview.text.positions import between
from purview.text.tokens import Tokenizer
from purview.view.passage import Passage
from purview.view.ranking import Rescore
from purview.view.verdicts import CONSISTENCY, Verdict


class Pipeline:
    """What a word is judged by. It holds nothing of any document, so documents with equal settings share it."""

    def __init__(
        self,
        pack: Pack,
        syntaxes: Syntaxes,
        settings: Settings,
        added: Sequence[Language] = (),
        like: English | None = None,
    ) -> None:
        """Takes the `added` languages, and an English that is `like` its own but for the dialect."""
        self._pack, self.syntaxes, self.settings, self._added = pack, syntaxes, settings, added
        # English. The others are in `languages` too, if the settings allow them.
        self.language = English(pack, settings.of_language, like)
        known: list[Language] = [self.language, *added]
        self.languages = [language for language in known if settings.allows(language.code)]
        self.policies = {language.code: Policy.of(language) for language in known}
        self.reasons_not_to_mark, self.reasons_not_to_change = self.policies[ENGLISH]
        self.declared = settings.declared._replace(languages=tuple(base_code(one.code) for one in self.languages))
        self.unchecked = UncheckedLanguages(pack.table("languages"), {base_code(language.code) for language in known})
        tokenizer = Tokenizer(pack.abbreviations, any_script=True)
        self.language_finder = LanguageFinder(known, self.languages, tokenizer, self.unchecked.has_word)
        self.dialect_finder = DialectFinder(pack.lexicon)
        self._in_other_dialects: dict[str, Pipeline] = {}

    @property
    def has_added_languages(self) -> bool:
        return bool(self._added)

    def find_dialect(self, prose: str, memory: DocumentMemory) -> None:
        """Detects the dialect of a whole text and notes it in `memory`, unless a dialect is set."""
        if self.settings.finds_dialect:
            words = (word for _, word in self.dialect_finder.dialect_words(prose, 0, len(prose)))
            memory.dialect = self.dialect_finder.choose(words, self.settings.dialect[0])

    def inconsistencies(self, passage: Passage, memory: DocumentMemory) -> list[Verdict]:
        """Returns the findings on what a whole text writes in more than one way. A program's words are often names."""
        if passage.subwords or CONSISTENCY in self.settings.rules_off:
            return []
        layout, own = passage.layout, self.for_document(memory)
        runs = own.language_finder.runs(layout, 0, len(layout.prose))
        english = [(run.start, run.end) for run in runs if run.language is own.language]
        found = own.language.consistency.findings(passage, between(english, len(layout.prose)))
        return [finding for finding in found if not memory.personal_spelling(fold(finding.text))]

    def for_document(self, memory: DocumentMemory) -> "Pipeline":
        """Returns the pipeline for the dialect that was detected in the document. That is mostly this one."""
        if not self.settings.finds_dialect or memory.dialect in ("", *self.settings.dialect):
            return self
        if memory.dialect not in self._in_other_dialects:
            settings = replace(self.settings, dialect=assumed(memory.dialect))
            other = Pipeline(self._pack, self.syntaxes, settings, self._added, self.language)
            self._in_other_dialects[memory.dialect] = other
        return self._in_other_dialects[memory.dialect]

    def rescorer(self, model: LanguageModel, is_thorough: bool = True) -> Rescore:
        """Returns a function that has this model rank a word's options again, in the dialect of its document."""
        return lambda view, first: self.for_document(view.memory).language.rescorer(model, is_thorough)(view, first)
