"""The stages that a word goes through, made for one choice of settings."""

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
    def __init__(self, pack: Pack, settings: Settings) -> None:
        self.pack, self.settings = pack, settings
        # A verdict's rule is a pattern's id, or one of the kinds of proposal.
        rules_off = {name.removeprefix(PATTERN) for name in settings.rules_off}
        rules = rules_in_force(pack.rules, settings.rule_files, rules_off - {*KINDS, *MECHANICS}, settings.rules_on)
        rules = [rule for rule in rules if rule.holds_in(settings.dialects)]
        self.vocabulary, channel = Vocabulary(pack, settings.dialects), pack.channel(settings.keyboard)
        search = CandidateSearch(self.vocabulary, channel)
        reads_missed_spaces = settings.uses("mechanics") and "space-after-punctuation" not in rules_off
        stray_keys = StrayKeyReader(self.vocabulary, channel.keyboard, reads_missed_spaces)
        readers = Bigrams(pack.words, search), ClozeScorer(pack, search), SentenceParse(pack), stray_keys
        models = pack, channel, self.vocabulary, search, *readers, ConfusionSets(pack, channel, settings.keyboard)
        self.resources = Resources(*models, rules, settings.keyboard, settings.precision, settings.eager)
        self.judge = Judge(pack, settings.precision)
        if not settings.uses("mechanics"):
            rules_off.update(MECHANICS)
        self.finder = CandidateFinder(self.resources, settings, rules_off, self.judge)
        self.mechanics = Mechanics(self.vocabulary, rules_off, self.judge.classifiers["realword"].thresholds.mark)
        self._reads_stray_keys = settings.uses("stray-keys") and "stray-key" not in rules_off
        self.dialect_finder = DialectFinder(pack.lexicon)
        self._in_other_dialects: dict[str, Pipeline] = {}

    def tokens(self, passage: Passage, begin: int) -> Iterator[Token]:
        text = passage.layout.prose
        tokens = self.pack.tokenizer.tokens(text, passage.subwords, begin)
        return self.resources.stray_keys.joined(text, tokens) if self._reads_stray_keys else tokens

    def rank(self, view: View) -> Ranking | None:
        """None if the word is an ordinary one with nothing against it."""
        options = self.finder.find(view)
        return self.judge.rank(options) if options else None

    def may_be_miscased(self, words: Sequence[Word], focus: int) -> bool:
        """A quick test of whether an ordinary word's capitals may not suit its place in the sentence `words`."""
        word = words[focus]
        if word.status is not Status.ORDINARY:
            return False
        if word.case is Case.LOWER:
            return focus == 0 or word.key == self.pack.facts["letter-i"]["pronoun"]
        is_first = focus == 1 and words[0].key == SENTENCE
        return is_first and shift_slip(word.token.text.capitalize(), word.token.text) is Slip.HELD_SHIFT

    def rank_capitals(self, view: View, of_letters: Ranking | None) -> Ranking | None:
        """For an ordinary word. Its capitals can be mended only as surely as its letters are right."""
        ranking = self.rank(view._replace(word=view.word._replace(status=Status.MISCASED_HERE)))
        return ranking.scaled(of_letters.keep) if ranking and of_letters else ranking

    def find_dialect(self, prose: str, memory: DocumentMemory) -> None:
        """Notes what a whole text's spellings show, unless a dialect is set."""
        if self.settings.finds_dialect:
            words = (word for _, word in self.dialect_finder.dialect_words(prose, 0, len(prose)))
            memory.dialect = self.dialect_finder.choose(words, self.settings.dialect[0])

    def for_document(self, memory: DocumentMemory) -> "Pipeline":
        """This pipeline, or its like in the dialect that the document has been found to be in."""
        if not self.settings.finds_dialect or memory.dialect in ("", *self.settings.dialect):
            return self
        if memory.dialect not in self._in_other_dialects:
            settings = replace(self.settings, dialect=assumed(memory.dialect))
            self._in_other_dialects[memory.dialect] = Pipeline(self.pack, settings)
        return self._in_other_dialects[memory.dialect]
