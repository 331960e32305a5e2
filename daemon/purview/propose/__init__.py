"""Proposers say what the writer may have meant. To add one, write its file and list it here."""

from collections.abc import Callable

from purview.propose.articles import Articles
from purview.propose.capitals import Capitals
from purview.propose.cloze import OtherForms, OtherWords, SmallWords
from purview.propose.confusables import Confusables
from purview.propose.dialects import Dialects
from purview.propose.error_rules import ErrorRules
from purview.propose.expected_words import ExpectedWords
from purview.propose.fixed_phrases import FixedPhraseWords, LongPhraseWords
from purview.propose.inflections import Inflections
from purview.propose.known_slips import CommonMisspellings, OwnWords
from purview.propose.patterns import Patterns
from purview.propose.phrase_errors import DoubledWords, FunctionWords
from purview.propose.positional import PositionalTrigrams
from purview.propose.sound_alikes import SoundAlikes
from purview.propose.spaces import Spaces
from purview.propose.stray_keys import StrayKeys
from purview.propose.syntax import Agreement, Fragments
from purview.propose.usage import UsageRepairs
from purview.view import Proposer, Resources

# Where two propose the same text, a rule's proposal is kept, or else the cheaper, or else the earlier.
PROPOSERS: dict[str, Callable[[Resources], Proposer]] = {
    "dialects": Dialects,
    "capitals": Capitals,
    "stray-keys": StrayKeys,
    "inflections": Inflections,
    "spaces": Spaces,
    "error-rules": ErrorRules,
    "positional-trigrams": PositionalTrigrams,
    "misspellings": CommonMisspellings,
    "sound-alikes": SoundAlikes,
    "own-words": OwnWords,
    "patterns": Patterns,
    "articles": Articles,
    "agreement": Agreement,
    "fragments": Fragments,
    "confusables": Confusables,
    "other-forms": OtherForms,
    "other-words": OtherWords,
    "fixed-phrases": FixedPhraseWords,
    "long-phrases": LongPhraseWords,
    "usage-repairs": UsageRepairs,
    "doubled-words": DoubledWords,
    "function-words": FunctionWords,
    "small-words": SmallWords,
    "expected-words": ExpectedWords,
}
