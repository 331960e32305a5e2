"""What is known of a word from those around it. Proposers, witnesses and reasons share these helpers."""

from purview.languages.english.context.bigrams import Bigrams
from purview.languages.english.context.capitals import CapitalsInText
from purview.languages.english.context.cloze import ClozeScorer
from purview.languages.english.context.parse import SentenceParse
from purview.languages.english.context.patterns import PatternMatcher
from purview.languages.english.context.rewording import Rewording

__all__ = ["Bigrams", "CapitalsInText", "ClozeScorer", "PatternMatcher", "Rewording", "SentenceParse"]
