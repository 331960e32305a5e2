"""The statistical models of English: n-grams, tags, the cloze model, differential grammars, ALEK and more."""

from purview.languages.english.models.classes import ClassModel
from purview.languages.english.models.cloze import ClozeModel
from purview.languages.english.models.compounds import Compounds
from purview.languages.english.models.confusions import Confusions
from purview.languages.english.models.corrections import Corrections
from purview.languages.english.models.differential import DifferentialGrammars
from purview.languages.english.models.expressions import Expressions
from purview.languages.english.models.fixed_phrases import FixedPhrases
from purview.languages.english.models.jargon import Jargon
from purview.languages.english.models.lower_case import LowerCaseModel
from purview.languages.english.models.ngrams import WordModel
from purview.languages.english.models.tags import TagModel
from purview.languages.english.models.topics import Topics
from purview.languages.english.models.usage import UsageModel

__all__ = ["ClassModel", "ClozeModel", "Compounds", "Confusions", "Corrections", "DifferentialGrammars"]
__all__ += ["Expressions", "FixedPhrases", "Jargon", "LowerCaseModel", "TagModel", "Topics", "UsageModel", "WordModel"]
