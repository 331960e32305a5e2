"""What the engine asks of a language: its tokens, its lookup, its suspects, its ranking and its own reasons."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple, Protocol

from purview.languages.classifier import Classifier
from purview.memory.document import DocumentMemory
from purview.text.tokens import Token
from purview.view import Options, View, Word
from purview.view.draft import DraftVerdict
from purview.view.passage import Passage
from purview.view.ranking import Ranking
from purview.view.verdicts import Verdict

# Says whether a reason not to mark a word, or not to change it, applies.
Reason = Callable[[DraftVerdict], bool]


class LanguageSettings(NamedTuple):
    """The settings that a language is made with. docs/settings.md describes them."""

    dialects: frozenset[str]
    keyboard: str
    precision: float
    candidates: int
    # Whether wide searches always run, or only when they could still beat what the narrow ones found.
    eager: bool
    components_off: frozenset[str]
    rule_files: tuple[str, ...]
    rules_off: frozenset[str]
    rules_on: tuple[str, ...]


class Language(Protocol):
    """A language, made ready for one choice of settings. It holds nothing of any document, so threads may share it."""

    # "en", or the name of a dictionary, such as "de_DE".
    code: str
    # Its own reasons, by name. They are tried after those that hold in any language.
    reasons_not_to_mark: dict[str, Reason]
    reasons_not_to_change: dict[str, Reason]

    def tokens(self, passage: Passage, begin: int) -> Iterator[Token]:
        """Yields the tokens of the passage's prose, from `begin` on."""

    def word(self, token: Token, gap: str, memory: DocumentMemory) -> Word:
        """Looks the token up, and returns it with its status."""

    def read(self, sentences: list[list[Word]]) -> list[Any]:
        """Reads a batch of sentences, and returns an encoding of each, by which `rank` will know its suspects.

        It may replace a word whose neighbours show it to be something else, such as a numeral.
        """

    def read_again(self, encoding: Any, words: list[Word], start: int) -> Any:
        """Returns a new encoding of a sentence in which the word at `start` has been corrected."""

    def read_as(self, word: Word, reading: tuple[str, ...]) -> Word:
        """Returns the word with the keys of its correction, for later words to see."""

    def is_word(self, text: str) -> bool:
        """Whether it is a common word, rightly written in any dialect."""

    def has_word(self, word: str) -> bool:
        """Whether it lists the folded word. It is a quick test, which may miss rare forms."""

    def lacks_only_accents(self, word: str) -> bool:
        """Whether the folded non-word is a common word with its accents left off."""

    def word_cost(self, word: str) -> float:
        """Returns the cost of any folded word out of context: by its frequency, or else by its letters."""

    def may_begin_word(self, letters: str, memory: DocumentMemory) -> bool:
        """Whether more letters could make a word of these."""

    def is_repair(self, wrong: str, now: str, memory: DocumentMemory) -> bool:
        """Whether the writer, in editing `wrong` to `now`, corrected a slip and did not just change their mind."""

    def is_function_word(self, word: str) -> bool:
        """Whether this key is of a closed class, such as the prepositions, and so is no name or term."""

    def may_be_miscased(self, words: Sequence[Word], focus: int) -> bool:
        """Whether an ordinary word's capitals may not suit its place in the sentence `words`. It is a quick test."""

    def doubts_gap(self, view: View) -> bool:
        """Whether something may be missing before the focus, or left over. It is a quick test."""

    def rank(self, view: View) -> Ranking | None:
        """Returns the ranking of the word's options, or None for an ordinary word with no candidates."""

    def classifier_for(self, options: Options) -> Classifier:
        """Returns the weights and thresholds by which these options are ranked."""

    def with_writers_capitals(self, view: View, verdict: Verdict) -> Verdict:
        """Gives a lower-case word's suggestions the capital that its sentence lacks, or none if that is the style."""

    def punctuation_findings(self, passage: Passage, low: int, high: int) -> list[Verdict]:
        """Returns the findings on punctuation that touch this span, in order and without overlaps."""
