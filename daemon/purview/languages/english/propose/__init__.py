"""Proposers say what the writer may have meant. To add one, write its file and list it here."""

from collections.abc import Callable

from purview.languages.english.component import Proposer
from purview.languages.english.propose.articles import Articles
from purview.languages.english.propose.capitals import Capitals
from purview.languages.english.propose.cloze import OtherForms, OtherWords, SmallWords
from purview.languages.english.propose.compounds import ClosedCompounds, PhrasalVerbs
from purview.languages.english.propose.confusables import Confusables
from purview.languages.english.propose.dialects import Dialects
from purview.languages.english.propose.error_rules import ErrorRules
from purview.languages.english.propose.expected_words import ExpectedWords
from purview.languages.english.propose.fixed_phrases import FixedPhraseWords
from purview.languages.english.propose.gaps import Commas, GapWords, Hyphens
from purview.languages.english.propose.inflections import Inflections
from purview.languages.english.propose.known_slips import CommonMisspellings, OwnWords
from purview.languages.english.propose.patterns import Patterns
from purview.languages.english.propose.phrase_errors import DoubledWords, FunctionWords
from purview.languages.english.propose.positional import PositionalTrigrams
from purview.languages.english.propose.sound_alikes import SoundAlikes
from purview.languages.english.propose.spaces import Spaces
from purview.languages.english.propose.stray_keys import StrayKeys
from purview.languages.english.propose.syntax import Agreement, Fragments, Questions
from purview.languages.english.propose.usage import UsageRepairs
from purview.languages.english.resources import Resources

# Where two propose the same text, a rule's proposal is kept, or else the cheaper, or else the earlier.
PROPOSERS: dict[str, Callable[[Resources], Proposer]] = {
    "dialects": lambda r: Dialects(r.pack.lexicon, r.pack.rules, r.search, r.vocabulary),
    "capitals": lambda r: Capitals(
        r.capitals, r.channel, r.pack.facts, r.pack.jargon, r.pack.lexicon, r.pack.tags, r.pack.tokenizer, r.vocabulary
    ),
    "stray-keys": lambda r: StrayKeys(r.channel, r.pack.lexicon, r.stray_keys),
    "inflections": lambda r: Inflections(r.pack.lexicon, r.search, r.vocabulary),
    "spaces": lambda r: Spaces(r.channel, r.pack.lexicon, r.vocabulary, r.pack.words),
    "closed-compounds": lambda r: ClosedCompounds(r.vocabulary, r.pack.words),
    "phrasal-verbs": lambda r: PhrasalVerbs(r.pack.facts, r.pack.tags, r.vocabulary, r.pack.words),
    "error-rules": lambda r: ErrorRules(r.channel, r.settings.eager, r.pack.lexicon, r.search),
    "positional-trigrams": lambda r: PositionalTrigrams(r.pack.lexicon, r.pack.table("positional-trigrams"), r.search),
    "misspellings": lambda r: CommonMisspellings(r.pack.misspellings, r.search, r.vocabulary),
    "sound-alikes": lambda r: SoundAlikes(r.settings.eager, r.search, r.pack.sounds),
    "own-words": lambda r: OwnWords(r.channel, r.search),
    "patterns": lambda r: Patterns(r.settings.dialects, r.pack.lexicon, r.matcher, r.vocabulary),
    "articles": lambda r: Articles(r.pack.facts, r.pack.lexicon, r.search, r.pack.sounds, r.pack.tags),
    "agreement": lambda r: Agreement(r.cloze, r.confusions, r.forms, r.pack.lexicon, r.parse, r.vocabulary),
    "questions": lambda r: Questions(r.cloze, r.confusions, r.forms, r.pack.lexicon, r.parse, r.vocabulary),
    "fragments": lambda r: Fragments(r.pack.parser),
    "confusables": lambda r: Confusables(r.bigrams, r.confusions, r.pack.lexicon, r.vocabulary, r.pack.words),
    "other-forms": lambda r: OtherForms(r.cloze, r.confusions, r.pack.lexicon, r.vocabulary),
    "other-words": lambda r: OtherWords(r.cloze, r.confusions, r.pack.lexicon, r.vocabulary, r.channel),
    "fixed-phrases": lambda r: FixedPhraseWords(
        r.bigrams, r.pack.fixed_phrases, r.pack.lexicon, r.pack.similarity, r.pack.usage, r.vocabulary, r.pack.words
    ),
    "usage-repairs": lambda r: UsageRepairs(r.pack.confusions, r.pack.lexicon, r.pack.usage, r.vocabulary),
    "doubled-words": lambda r: DoubledWords(),
    "function-words": lambda r: FunctionWords(r.bigrams, r.pack.facts, r.pack.words),
    "small-words": lambda r: SmallWords(r.cloze, r.pack.facts),
    "expected-words": lambda r: ExpectedWords(
        r.confusions, r.pack.facts, r.pack.lexicon, r.search, r.pack.tags, r.pack.usage, r.vocabulary
    ),
    "commas": lambda r: Commas(r.detector, r.pack.facts, r.pack.tags),
    "hyphens": lambda r: Hyphens(r.pack.compounds, r.detector, r.pack.facts, r.forms, r.pack.tags),
    "gap-words": lambda r: GapWords(r.cloze, r.detector, r.pack.facts),
}
