"""Witnesses weigh proposals against leaving the text alone. To add one, write its file and list it here.

A witness adds named features to a word's `Options`. The judge's trees and weights know the features by those names, so
renaming one means refitting. `purview.view` defines the terms, such as key, code, cost and fit.
"""

from collections.abc import Callable

from purview.languages.english.component import Witness
from purview.languages.english.evidence.capitals import Capitalisation
from purview.languages.english.evidence.channel import ChannelCost, SlipKinds
from purview.languages.english.evidence.class_ngrams import ClassNgrams
from purview.languages.english.evidence.cloze import Cloze
from purview.languages.english.evidence.corrections import RealCorrections
from purview.languages.english.evidence.differential import Differential
from purview.languages.english.evidence.fixed_phrases import FixedPhrase
from purview.languages.english.evidence.gaps import Hyphenation, OddsInGap, PlaceOfGap
from purview.languages.english.evidence.history import OwnHistory
from purview.languages.english.evidence.items import Commands
from purview.languages.english.evidence.jargon import JargonWord
from purview.languages.english.evidence.language import OtherLanguage
from purview.languages.english.evidence.new_word import NewWord
from purview.languages.english.evidence.origins import Origins, SlipRate
from purview.languages.english.evidence.parse import PartialParse
from purview.languages.english.evidence.pattern_context import PatternContext
from purview.languages.english.evidence.place import Place, WordItself
from purview.languages.english.evidence.rereading import Rereading
from purview.languages.english.evidence.sound import Sound
from purview.languages.english.evidence.specialist import SpecialistTerm
from purview.languages.english.evidence.subjects import Subjects
from purview.languages.english.evidence.suspicion import Fluency, Suspicion
from purview.languages.english.evidence.tag_trigrams import TagTrigrams
from purview.languages.english.evidence.timing import KeyTimingOdds
from purview.languages.english.evidence.topic import Topic
from purview.languages.english.evidence.trigram_detail import TrigramDetail
from purview.languages.english.evidence.usage import UsageAnomalies
from purview.languages.english.evidence.word_ngrams import WordNgrams
from purview.languages.english.resources import Resources

# These are cheap, and see every candidate. Their features draw up the shortlist that the others see.
FIRST_WITNESSES: dict[str, Callable[[Resources], Witness]] = {
    "channel": lambda r: ChannelCost(),
    "word-ngrams": lambda r: WordNgrams(r.bigrams, r.vocabulary, r.pack.words),
}
# With these as well, the judge screens the shortlist.
SCREEN_WITNESSES: dict[str, Callable[[Resources], Witness]] = {
    "origins": lambda r: Origins(r.pack.facts, r.pack.usage),
    "word": lambda r: WordItself(r.bigrams, r.pack.corrections, r.vocabulary),
    "cloze": lambda r: Cloze(r.cloze),
    "suspicion": lambda r: Suspicion(r.detector),
}
# These see only the candidates that pass the screen.
WITNESSES: dict[str, Callable[[Resources], Witness]] = {
    "slip-kinds": lambda r: SlipKinds(r.pack.lexicon, r.pack.misspellings),
    "sound": lambda r: Sound(r.pack.sounds),
    "tag-trigrams": lambda r: TagTrigrams(r.pack.tags),
    "new-word": lambda r: NewWord(r.pack.lexicon, r.vocabulary),
    "commands": lambda r: Commands(r.pack.facts, r.pack.tags),
    "history": lambda r: OwnHistory(r.vocabulary),
    "language": lambda r: OtherLanguage(r.pack.table("languages"), r.pack.lexicon, r.pack.tokenizer, r.vocabulary),
    "carelessness": lambda r: SlipRate(r.search),
    "class-ngrams": lambda r: ClassNgrams(r.pack.classes),
    "differential": lambda r: Differential(r.pack.differential, r.settings.precision),
    "parse": lambda r: PartialParse(r.forms, r.parse),
    "subjects": lambda r: Subjects(
        r.settings.dialects, r.pack.facts, r.forms, r.pack.lexicon, r.pack.parser, r.pack.tags, r.pack.words
    ),
    "rereading": lambda r: Rereading(r.cloze, r.detector, r.rewording),
    "fluency": lambda r: Fluency(r.detector),
    "usage": lambda r: UsageAnomalies(r.pack.usage),
    "place": lambda r: Place(r.pack.tags, r.pack.words),
    "surprise": lambda r: TrigramDetail(r.bigrams, r.pack.words),
    "fixed-phrases": lambda r: FixedPhrase(r.pack.fixed_phrases, r.pack.similarity, r.pack.tags, r.pack.words),
    "topic": lambda r: Topic(r.pack.topics, r.pack.words),
    "corrections": lambda r: RealCorrections(r.pack.corrections),
    "jargon": lambda r: JargonWord(r.pack.facts, r.pack.jargon, r.pack.letters, r.pack.lexicon, r.vocabulary),
    "specialist": lambda r: SpecialistTerm(r.pack.expressions, r.pack.facts, r.vocabulary),
    "pattern-context": lambda r: PatternContext(r.channel, r.pack.expressions, r.pack.facts, r.pack.tags, r.pack.usage),
    "capitalisation": lambda r: Capitalisation(r.bigrams, r.capitals, r.pack.lexicon, r.pack.words),
    "timing": lambda r: KeyTimingOdds(),
}
# These see only gaps.
GAP_WITNESSES: dict[str, Callable[[Resources], Witness]] = {
    "gap-odds": lambda r: OddsInGap(r.cloze, r.detector),
    "gap-place": lambda r: PlaceOfGap(r.pack.facts, r.pack.tags),
    "hyphenation": lambda r: Hyphenation(r.pack.compounds, r.pack.facts, r.pack.tags),
}
# The witnesses by which an unknown word is screened, before it is searched for.
SCREEN_OF_UNKNOWN = ["word", "new-word", "jargon"]
# Those by which a gap's candidates are screened, and those that see the candidates which pass.
SCREEN_OF_GAPS = ["channel", "word-ngrams", "origins", "corrections", "gap-odds", "gap-place", "hyphenation"]
REST_OF_GAPS = ["tag-trigrams", "carelessness", "class-ngrams", "rereading", "place", "surprise", "fluency", "language"]
