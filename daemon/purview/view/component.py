"""The base class of proposers and witnesses, and the resources that they are made with."""

from typing import NamedTuple

from purview.grammar.patterns import Rule
from purview.models.channel import Channel
from purview.pack import Pack
from purview.view.bigrams import Bigrams
from purview.view.cloze import ClozeScorer
from purview.view.confusion_sets import ConfusionSets
from purview.view.parse import SentenceParse
from purview.view.search import CandidateSearch
from purview.view.stray_keys import StrayKeyReader
from purview.view.vocabulary import Vocabulary


class Resources(NamedTuple):
    """The pack, and the helpers that are built on it for one choice of settings."""

    pack: Pack
    channel: Channel
    vocabulary: Vocabulary
    search: CandidateSearch
    bigrams: Bigrams
    cloze: ClozeScorer
    parse: SentenceParse
    stray_keys: StrayKeyReader
    confusions: ConfusionSets
    rules: list[Rule]
    keyboard: str
    precision: float
    # Whether wide searches always run, or only when they could still beat what the narrow ones found.
    eager: bool


class Component:
    """A proposer or a witness. It has the most used resources as attributes, and the defaults of `Proposer`."""

    needs_prediction = False

    def __init__(self, resources: Resources) -> None:
        self.resources = resources
        self.pack, self.lexicon, self.channel = resources.pack, resources.pack.lexicon, resources.channel
        self.vocabulary, self.search, self.bigrams = resources.vocabulary, resources.search, resources.bigrams

    def concerns(self, word: str) -> bool:
        return True
