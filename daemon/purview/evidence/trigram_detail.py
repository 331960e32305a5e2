"""The word trigrams in detail: how odd the text is to each side, and how much of each wording the corpus has had.

That a pair of rare words was never seen says little, and that a pair of common ones was not says much.
"""

from purview.evidence.features import Features, Options
from purview.view import Component

_FIRST_SCORES = ("channel: cost", "words: context", "words: frequency")


class TrigramDetail(Component):
    def add_features(self, options: Options) -> None:
        view, model = options.view, self.pack.words
        left, right = self.bigrams.context(view, view.focus, view.focus + 1)
        options.keep |= self._measure("written", left, view.word.code, right)
        for candidate in options.candidates:
            start, end = candidate.proposal.indexes
            features, (left, right) = candidate.features, self.bigrams.context(view, start, end)
            written, meant = "".join([word.code for word in view.words[start:end]]), model.encode(candidate.words)
            features |= self._measure("meant", left, meant, right)
            features["meant: rarity"] = sum(map(model.cost, meant))
            features["surprise: less to the right"] = self._after(left + written, right) - self._after(
                left + meant, right
            )
            first_score = sum([features.get(name, 0.0) for name in _FIRST_SCORES])
            features["surprise: noisy channel"] = first_score - options.keep.get("words: novelty", 0.0)

    def _after(self, before: str, right: str) -> float:
        return sum(self.pack.words.costs(before + right, len(before)))

    def _measure(self, name: str, left: str, code: str, right: str) -> Features:
        cost, has_seen = self.pack.words.cost, self.pack.words.has_seen
        first, last = left + code[:1], (left + code)[-2:]
        features = {f"{name}: fit to the left": cost(code[:1]) - cost(first)} if code else {}
        if left:
            features[f"{name}: seen with the left"] = has_seen(first[-2:]) + (len(first) > 2 and has_seen(first))
        if right:
            onward = last[-1:] + right
            features[f"{name}: fit to the right"] = cost(right[0]) - cost(last + right[0])
            features[f"{name}: seen with the right"] = has_seen(onward[:2]) + (len(onward) > 2 and has_seen(onward))
            features[f"{name}: seen between"] = has_seen(last + right[0])
        return features
