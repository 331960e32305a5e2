"""The word trigrams in detail: how odd the text is to each side, and how much of each wording the corpus has had.

That a pair of rare words was never seen says little, and that a pair of common ones was not says much.
"""

from purview.languages.english.component import Component
from purview.languages.english.context import Bigrams
from purview.languages.english.models import WordModel
from purview.view import Features, Options

_NOISY_CHANNEL_FEATURES = ("channel: cost", "words: context", "words: frequency")


class TrigramDetail(Component):
    """Splits the word model's evidence by side, for the text as written and for each candidate."""

    bigrams: Bigrams
    words: WordModel

    def add_features(self, options: Options) -> None:
        view, model = options.view, self.words
        left, right = self.bigrams.context(view, view.focus, view.focus + 1)
        options.keep |= self._features_by_side("written", left, view.word.code, right)
        for candidate in options.candidates:
            start, end = candidate.proposal.indexes
            left, right = self.bigrams.context(view, start, end)
            written, meant = "".join([word.code for word in view.words[start:end]]), model.encode(candidate.words)
            features = candidate.features
            features |= self._features_by_side("meant", left, meant, right)
            features["meant: rarity"] = sum(map(model.cost, meant))
            gain_to_right = self._cost_after(left + written, right) - self._cost_after(left + meant, right)
            features["surprise: less to the right"] = gain_to_right
            score = sum([features.get(name, 0.0) for name in _NOISY_CHANNEL_FEATURES])
            features["surprise: noisy channel"] = score - options.keep.get("words: novelty", 0.0)

    def _cost_after(self, before: str, right: str) -> float:
        """Returns the cost of the codes `right`, when they follow `before`."""
        return sum(self.words.costs(before + right, len(before)))

    def _features_by_side(self, name: str, left: str, code: str, right: str) -> Features:
        """Returns how well `code` fits each side, and which of its n-grams the corpus has."""
        cost, has_seen = self.words.cost, self.words.has_seen
        # The n-gram that ends in its first word, and the two words that end with its last.
        first, last = left + code[:1], (left + code)[-2:]
        features = {f"{name}: fit to the left": cost(code[:1]) - cost(first)} if code else {}
        # A "seen with" feature counts which of the bigram and the trigram the corpus has, from 0 to 2.
        if left:
            has_trigram = len(first) > 2 and has_seen(first)
            features[f"{name}: seen with the left"] = [has_seen(first[-2:]), has_trigram].count(True)
        if right:
            onward = last[-1:] + right
            has_trigram = len(onward) > 2 and has_seen(onward)
            features[f"{name}: fit to the right"] = cost(right[0]) - cost(last + right[0])
            features[f"{name}: seen with the right"] = [has_seen(onward[:2]), has_trigram].count(True)
            features[f"{name}: seen between"] = has_seen(last + right[0])
        return features
