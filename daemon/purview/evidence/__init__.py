"""Witnesses weigh proposals against leaving the text alone. To add one, write its file and list it here."""

from collections.abc import Callable

from purview.evidence.channel import ChannelCost, SlipKinds
from purview.evidence.class_ngrams import ClassNgrams
from purview.evidence.differential import Differential
from purview.evidence.hearing import Witness
from purview.evidence.history import OwnHistory
from purview.evidence.language import OtherLanguage
from purview.evidence.new_word import NewWord
from purview.evidence.origins import Carelessness, Origins
from purview.evidence.parse import PartialParse
from purview.evidence.sound import Sound
from purview.evidence.tag_trigrams import TagTrigrams
from purview.evidence.usage import Usage
from purview.evidence.word_ngrams import WordNgrams
from purview.propose.tools import Tools

# These are cheap, and hear every proposal. Their evidence draws up the shortlist that the others hear.
FIRST_WITNESSES: dict[str, Callable[[Tools], Witness]] = {
    "channel": ChannelCost,
    "word-ngrams": WordNgrams,
}
WITNESSES: dict[str, Callable[[Tools], Witness]] = {
    "slip-kinds": SlipKinds,
    "sound": Sound,
    "tag-trigrams": TagTrigrams,
    "new-word": NewWord,
    "history": OwnHistory,
    "language": OtherLanguage,
    "origins": Origins,
    "carelessness": Carelessness,
    "class-ngrams": ClassNgrams,
    "differential": Differential,
    "parse": PartialParse,
    "usage": Usage,
}
