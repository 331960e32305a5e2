"""Witnesses weigh proposals against leaving the text alone. To add one, write its file and list it here.

A witness adds named features to a word's `Options`. The judge's trees and weights know the features by those names, so
renaming one means refitting. `purview.view` defines the terms, such as key, code, cost and fit.
"""

from collections.abc import Callable

from purview.evidence.capitals import Capitalisation
from purview.evidence.channel import ChannelCost, SlipKinds
from purview.evidence.class_ngrams import ClassNgrams
from purview.evidence.cloze import Cloze
from purview.evidence.corrections import RealCorrections
from purview.evidence.differential import Differential
from purview.evidence.features import Witness
from purview.evidence.fixed_phrases import FixedPhrase
from purview.evidence.history import OwnHistory
from purview.evidence.jargon import JargonWord
from purview.evidence.language import OtherLanguage
from purview.evidence.new_word import NewWord
from purview.evidence.origins import Origins, SlipRate
from purview.evidence.parse import PartialParse
from purview.evidence.pattern_context import PatternContext
from purview.evidence.place import Place, WordItself
from purview.evidence.sound import Sound
from purview.evidence.specialist import SpecialistTerm
from purview.evidence.tag_trigrams import TagTrigrams
from purview.evidence.timing import KeyTimingOdds
from purview.evidence.topic import Topic
from purview.evidence.trigram_detail import TrigramDetail
from purview.evidence.usage import UsageAnomalies
from purview.evidence.word_ngrams import WordNgrams
from purview.view import Resources

# These are cheap, and see every candidate. Their features draw up the shortlist that the others see.
FIRST_WITNESSES: dict[str, Callable[[Resources], Witness]] = {
    "channel": ChannelCost,
    "word-ngrams": WordNgrams,
}
# With these as well, the judge screens the shortlist.
SCREEN_WITNESSES: dict[str, Callable[[Resources], Witness]] = {
    "origins": Origins,
    "word": WordItself,
    "cloze": Cloze,
}
# These see only the candidates that pass the screen.
WITNESSES: dict[str, Callable[[Resources], Witness]] = {
    "slip-kinds": SlipKinds,
    "sound": Sound,
    "tag-trigrams": TagTrigrams,
    "new-word": NewWord,
    "history": OwnHistory,
    "language": OtherLanguage,
    "carelessness": SlipRate,
    "class-ngrams": ClassNgrams,
    "differential": Differential,
    "parse": PartialParse,
    "usage": UsageAnomalies,
    "place": Place,
    "surprise": TrigramDetail,
    "fixed-phrases": FixedPhrase,
    "topic": Topic,
    "corrections": RealCorrections,
    "jargon": JargonWord,
    "specialist": SpecialistTerm,
    "pattern-context": PatternContext,
    "capitalisation": Capitalisation,
    "timing": KeyTimingOdds,
}
