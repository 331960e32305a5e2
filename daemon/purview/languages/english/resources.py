"""The helpers that the components of English share, for one choice of settings."""

from purview.languages.english.context import (
    Bigrams,
    CapitalsInText,
    ClozeScorer,
    PatternMatcher,
    Rewording,
    SentenceParse,
)
from purview.languages.english.detector import Detector
from purview.languages.english.grammar.automaton import Automaton
from purview.languages.english.grammar.rulebook import rules_in_force
from purview.languages.english.mechanics import MECHANICS
from purview.languages.english.pack import Pack
from purview.languages.english.vocabulary import CandidateSearch, ConfusionSets, Forms, StrayKeyReader, Vocabulary
from purview.languages.interface import LanguageSettings
from purview.view.verdicts import KINDS


def vocabulary_of(pack: Pack, dialects: frozenset[str]) -> Vocabulary:
    return Vocabulary(
        pack.abbreviations, dialects, pack.facts, pack.jargon, pack.letters, pack.lexicon, pack.misspellings, pack.words
    )


class Resources:
    """The pack, and the helpers that are built on it. Each component is handed those that it uses, and never this."""

    def __init__(self, pack: Pack, settings: LanguageSettings, matcher: PatternMatcher | None = None) -> None:
        """Takes the `matcher` of the same patterns, if that has been made for another dialect."""
        self.pack, self.settings = pack, settings
        facts, lexicon, tags, words = pack.facts, pack.lexicon, pack.tags, pack.words
        # A verdict's rule is a pattern's id, or one of the kinds of proposal.
        patterns_off = settings.rules_off - {*KINDS, *MECHANICS}
        if matcher is None:
            rules = rules_in_force(pack.rules, settings.rule_files, patterns_off, settings.rules_on)
            matcher = PatternMatcher(Automaton(rules), lexicon, tags)
        self.matcher = matcher
        self.rules = [rule for rule in matcher.automaton.rules if rule.holds_in(settings.dialects)]
        self.channel = channel = pack.channel(settings.keyboard)
        self.vocabulary = vocabulary = vocabulary_of(pack, settings.dialects)
        self.search = CandidateSearch(channel, pack.corrections, pack.jargon, lexicon, vocabulary)
        self.forms = Forms(facts, lexicon, tags)
        self.confusions = ConfusionSets(
            channel, pack.corrections, facts, self.forms, settings.keyboard, pack.confusions, tags, vocabulary, words
        )
        reads_missed_spaces = "space-after-punctuation" not in settings.rules_off
        self.stray_keys = StrayKeyReader(channel.keyboard, reads_missed_spaces, pack.usage, vocabulary)
        self.bigrams = Bigrams(self.search, words)
        self.capitals = CapitalsInText(facts, pack.lower_case, tags, pack.tokenizer)
        self.cloze = ClozeScorer(pack.cloze, self.search)
        self.detector = Detector(self.bigrams, self.cloze, facts, pack.detector, tags, words)
        self.parse = SentenceParse(pack.parser, lexicon, tags)
        self.rewording = Rewording(pack.tokenizer, vocabulary)
