"""English as the engine sees it: its vocabulary, proposers, witnesses, judge and reasons, put together."""

from collections.abc import Iterator, Sequence

from purview.languages.english import policy
from purview.languages.english.consistency import Consistency
from purview.languages.english.context.cloze import EncodedSentence
from purview.languages.english.mechanics import MECHANICS, Mechanics
from purview.languages.english.pack import Pack
from purview.languages.english.ranking.candidates import CandidateFinder
from purview.languages.english.ranking.judge import Judge
from purview.languages.english.ranking.rescorer import Rescorer
from purview.languages.english.resources import Resources
from purview.languages.english.vocabulary.letter_i import LetterI
from purview.languages.facts import ENGLISH
from purview.languages.interface import LanguageSettings
from purview.lexicon.keyboards import Slip, shift_slip
from purview.neural.interface import LanguageModel
from purview.text.letters import Case
from purview.text.tokens import SENTENCE, Token
from purview.view import Status, View, Word
from purview.view.passage import Passage
from purview.view.ranking import Ranking


class English:
    """The `Language` for English, with one choice of settings."""

    code = ENGLISH

    def __init__(self, pack: Pack, settings: LanguageSettings, like: "English | None" = None) -> None:
        """It shares the error patterns of one that is `like` it but for the dialect."""
        if "mechanics" in settings.components_off:
            settings = settings._replace(rules_off=settings.rules_off.union(MECHANICS))
        resources = Resources(pack, settings, like.resources.matcher if like else None)
        self.resources: Resources = resources
        self.vocabulary = resources.vocabulary
        self.judge = Judge(pack.rules, pack.forest, settings.precision)
        self.finder = CandidateFinder(resources, self.judge)
        self.reasons_not_to_mark = policy.reasons_not_to_mark(resources)
        self.reasons_not_to_change = policy.reasons_not_to_change(resources)

        least_probability = self.judge.classifiers["realword"].thresholds.mark
        mechanics = Mechanics(
            pack.abbreviations, least_probability, pack.rules, settings.rules_off, pack.tags, self.vocabulary
        )
        self.punctuation_findings = mechanics.findings
        self.consistency = Consistency(pack, settings.dialects)
        self.word, self.is_word = self.vocabulary.word, self.vocabulary.is_word
        self.has_word, self.word_cost = self.vocabulary.has, self.vocabulary.cost_among_languages
        self.may_begin_word, self.is_repair = self.vocabulary.may_begin_word, resources.search.is_repair
        self.doubts_gap = resources.detector.doubts_gap
        self.classifier_for = self.judge.classifier_for
        self.read_again = resources.cloze.read_again
        self.is_function_word = pack.usage.is_function_word
        self.with_writers_capitals = resources.capitals.with_writers_capitals

        self._tokenizer, self._words = pack.tokenizer, pack.words
        self._letter_i = LetterI(pack.facts, pack.tags, pack.words)
        self._reads_stray_keys = "stray-keys" not in settings.components_off and "stray-key" not in settings.rules_off

    def tokens(self, passage: Passage, begin: int) -> Iterator[Token]:
        text = passage.layout.prose
        tokens = self._tokenizer.tokens(text, passage.subwords, begin)
        return self.resources.stray_keys.joined(text, tokens) if self._reads_stray_keys else tokens

    def read(self, sentences: list[list[Word]]) -> list[EncodedSentence]:
        for words in sentences:
            for index, word in enumerate(words[:-1]):
                if word.key == self._letter_i.key:
                    words[index] = self._letter_i.read(words[:index], word, words[index + 1])
        encoded = self.resources.cloze.read(sentences)
        self.resources.detector.score(encoded)
        return encoded

    def read_as(self, word: Word, reading: tuple[str, ...]) -> Word:
        return word._replace(reading=reading, code=self._words.encode(reading))

    def lacks_only_accents(self, word: str) -> bool:
        return False

    def may_be_miscased(self, words: Sequence[Word], focus: int) -> bool:
        word = words[focus]
        if word.status is not Status.ORDINARY:
            return False
        if word.case is Case.LOWER:
            return focus == 0 or word.key == self._letter_i.key
        is_first = focus == 1 and words[0].key == SENTENCE
        return is_first and shift_slip(word.token.text.capitalize(), word.token.text) is Slip.HELD_SHIFT

    def rank(self, view: View) -> Ranking | None:
        options = self.finder.find(view)
        return self.judge.rank(options) if options else None

    def rescorer(self, model: LanguageModel, is_thorough: bool = True) -> Rescorer:
        return Rescorer(self.finder, self.judge, model, is_thorough, self.resources.rules, self._words)
