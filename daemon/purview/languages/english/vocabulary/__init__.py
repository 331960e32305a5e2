"""What is known of a word alone: whether it is one of the writer's, and which others are near it."""

from purview.languages.english.vocabulary.confusion_sets import ConfusionSets
from purview.languages.english.vocabulary.forms import Forms
from purview.languages.english.vocabulary.lookup import Vocabulary
from purview.languages.english.vocabulary.search import CandidateSearch
from purview.languages.english.vocabulary.stray_keys import StrayKeyReader

__all__ = ["CandidateSearch", "ConfusionSets", "Forms", "StrayKeyReader", "Vocabulary"]
