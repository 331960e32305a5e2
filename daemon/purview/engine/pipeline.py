"""The pipeline: the vocabulary, proposers, witnesses and judge, made ready for one choice of settings."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from purview.engine.dialect import DialectFinder
from purview.engine.mechanics import MECHANICS, Mechanics
from purview.engine.passage import Passage
from purview.engine.ranking.candidates import CandidateFinder
from purview.engine.ranking.judge import Judge, Ranking
from purview.engine.settings import Settings, assumed
from purview.engine.verdicts import KINDS
from purview.grammar.rulebook import rules_in_force
from purview.lexicon.keyboards import Slip, shift_slip
from purview.memory.document import DocumentMemory
from purview.models.ngrams import SENTENCE
from purview.pack import Pack
from purview.text.letters import Case
from purview.text.tokens import Token
from purview.view import PATTERN, Resources, Status, View, Word
from purview.view.bigrams import Bigrams
from purview.view.cloze import ClozeScorer
from purview.view.confusion_sets import ConfusionSets
from purview.view.parse import SentenceParse
from purview.view.search import CandidateSearch
from purview.view.stray_keys import StrayKeyReader
from purview.view.vocabulary import Vocabulary


class Pipeline:
    """The components that rank a word. It holds nothing of any document, so documents with equal settings share it."""

    def __init__(self, pack: Pack, settings: Settings) -> None:
        self.pack, self.settings = pack, settings
        # A verdict's rule is a pattern's id, or one of the kinds of proposal.
        rules_off = {name.removeprefix(PATTERN) for name in settings.rules_off}
        if not settings.uses("mechanics"):
            rules_off.update(MECHANICS)
        self.resources = _resources(pack, settings, rules_off)
        self.vocabulary = self.resources.vocabulary
        self.judge = Judge(pack, settings.precision)
        self.finder = CandidateFinder(self.resources, settings, rules_off, self.judge)
        self.mechanics = Mechanics(self.vocabulary, rules_off, self.judge.classifiers["realword"].thresholds.mark)
        self.dialect_finder = DialectFinder(pack.lexicon)
        self._reads_stray_keys = settings.uses("stray-keys") and "stray-key" not in rules_off
        self._in_other_dialects: dict[str, Pipeline] = {}

    def tokens(self, passage: Passage, begin: int) -> Iterator[Token]:
        text = passage.layout.prose
        tokens = self.pack.tokenizer.tokens(text, passage.subwords, begin)
        return self.resources.stray_keys.joined(text, tokens) if self._reads_stray_keys else tokens

    def rank(self, view: View) -> Ranking | None:
        """Returns the judge's ranking of the word's options, or None for an ordinary word with no candidates."""
        options = self.finder.find(view)
        return self.judge.rank(options) if options else None

    def may_be_miscased(self, words: Sequence[Word], focus: int) -> bool:
        """Whether an ordinary word's capitals may not suit its place in the sentence `words`. It is a quick test."""
        word = words[focus]
        if word.status is not Status.ORDINARY:
            return False
        if word.case is Case.LOWER:
            return focus == 0 or word.key == self.pack.facts["letter-i"]["pronoun"]
        is_first = focus == 1 and words[0].key == SENTENCE
        return is_first and shift_slip(word.token.text.capitalize(), word.token.text) is Slip.HELD_SHIFT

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
            self._in_other_dialects[memory.dialect] = Pipeline(self.pack, settings)
        return self._in_other_dialects[memory.dialect]


def _resources(pack: Pack, settings: Settings, rules_off: set[str]) -> Resources:
    patterns_off = rules_off - {*KINDS, *MECHANICS}
    rules = rules_in_force(pack.rules, settings.rule_files, patterns_off, settings.rules_on)
    vocabulary, channel = Vocabulary(pack, settings.dialects), pack.channel(settings.keyboard)
    search = CandidateSearch(vocabulary, channel)
    reads_missed_spaces = "space-after-punctuation" not in rules_off
    return Resources(
        pack=pack,
        channel=channel,
        vocabulary=vocabulary,
        search=search,
        bigrams=Bigrams(pack.words, search),
        cloze=ClozeScorer(pack, search),
        parse=SentenceParse(pack),
        stray_keys=StrayKeyReader(vocabulary, channel.keyboard, reads_missed_spaces),
        confusions=ConfusionSets(pack, channel, settings.keyboard),
        rules=[rule for rule in rules if rule.holds_in(settings.dialects)],
        keyboard=settings.keyboard,
        precision=settings.precision,
        eager=settings.eager,
    )
