"""What sort of word this is and where it stands, which tells the judge how far to trust the other evidence."""

from math import log1p

from purview.languages.english.component import Component
from purview.languages.english.context import Bigrams
from purview.languages.english.models import Corrections, TagModel, WordModel
from purview.languages.english.vocabulary import Vocabulary
from purview.text.letters import Case
from purview.text.tokens import SENTENCE, Kind
from purview.view import Options, Status, Word


class WordItself(Component):
    """Gives the cheap features of the written word, which the screen can use."""

    bigrams: Bigrams
    corrections: Corrections
    vocabulary: Vocabulary

    def add_features(self, options: Options) -> None:
        word, features = options.view.word, options.keep
        use = self.corrections.use(word.key)
        features["word: letters"] = len(word.key)
        features["word: rarity"] = self.vocabulary.rarity(word.key)
        features["word: capital"] = word.case is not Case.LOWER
        features["word: sources that use it"] = use.sources
        features["word: odds that editors change it"] = log1p(use.wrong) - log1p(use.right)
        features["word: fit to its neighbours"] = self.bigrams.fit(options.view)


class Place(Component):
    """Gives the word's place in its sentence, and the tags of the word, its neighbours and its candidates."""

    tags: TagModel
    words: WordModel

    def add_features(self, options: Options) -> None:
        view, word, features = options.view, options.view.word, options.keep
        after = view.words[view.focus + 1 :]
        features["word: hyphenated"] = bool(word.token.compound)
        features["word: quoted"] = word.quoted
        features["place: first"] = view.begins_sentence
        features["place: tokens after"] = len(after)
        features["place: more may come"] = view.ends_in_word and len(after) < 2
        features[f"word: {self._kind(word)}"] = 1
        for side, other in (("before", view.in_sentence(-1)), ("after", view.neighbour(1))):
            if other:
                features[f"{side}: {self._kind(other)}"] = 1
                features[f"{side}: rarity"] = self.words.cost(other.code[:1]) if other.code else 0
                features[f"{side}: capital"] = other.case is not Case.LOWER and other.key != SENTENCE
        for candidate in options.candidates:
            start, end = candidate.proposal.indexes
            candidate.features["meant: words added"] = len(candidate.words) - (end - start)
            if len(candidate.words) == 1:
                candidate.features[f"meant: {self._tag(candidate.words[0])}"] = 1

    def _kind(self, word: Word) -> str:
        """Returns the word's likeliest tag, "unknown", or the kind of a token that is no word."""
        if word.token.kind is not Kind.WORD:
            return str(word.token.kind.value)
        return "unknown" if word.status is Status.UNKNOWN and not word.corrected else self._tag(word.key)

    def _tag(self, word: str) -> str:
        tag: str = self.tags.likeliest(word)
        return "contracted" if "+" in tag else tag
