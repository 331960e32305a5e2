"""Whether a candidate completes a fixed phrase, and whether the word as it is written does."""

from math import log

from purview.languages.english.component import Component
from purview.languages.english.models import FixedPhrases, TagModel, WordModel
from purview.languages.english.models.fixed_phrases import Frame, frame_context
from purview.lexicon.similarity import Similarity
from purview.view import Candidate, Features, Options, View


class FixedPhrase(Component):
    """Describes the frames that the written word fills, and those that each candidate would."""

    fixed_phrases: FixedPhrases
    similarity: Similarity
    tags: TagModel
    words: WordModel

    def add_features(self, options: Options) -> None:
        view = options.view
        left, right = frame_context(view, view.focus, view.focus + 1)
        if frames := self.fixed_phrases.filled(left, view.word.key, right):
            options.keep["phrase: share as written"] = max(frame.share for frame in frames)
            options.keep["phrase: length as written"] = max(frame.length for frame in frames)
        for candidate in options.candidates:
            if candidate.proposal.replacement is not None:
                candidate.features.update(self._features(view, candidate))

    def _features(self, view: View, candidate: Candidate) -> Features:
        """Returns the features of the frames that the candidate's first new word fills."""
        start, end = candidate.proposal.indexes
        written, words, encode = view.keys(start, end), candidate.words, self.words.encode
        place = next((place for place, word in enumerate(words) if word not in written), None)
        if place is None:
            return {}
        left, right = frame_context(view, start, end)
        left, right = left + encode(words[:place]), encode(words[place + 1 :]) + right
        frames = self.fixed_phrases.filled(left, words[place], right)
        if not frames:
            return {}
        best = max(frames, key=lambda frame: frame.strength)
        features = {
            "phrase: strength": best.strength,
            "phrase: count": best.log_count,
            "phrase: share": best.share,
            "phrase: lift": log(best.share) + self.words.word_cost(best.word),
            "phrase: length": max(frame.length for frame in frames),
            "phrase: frames": len(frames),
            "phrase: open to any word": any(frame.is_open for frame in frames),
            "phrase: in WordNet": any(frame.listed for frame in frames),
        }
        if len(written) == len(words) == 1:
            features |= self._comparison(frames, written[0], words[0])
        return features

    def _comparison(self, frames: list[Frame], written: str, meant: str) -> Features:
        phrases, similarity, tags = self.fixed_phrases, self.similarity, self.tags
        attested = [frame for frame in frames if phrases.is_attested(frame, written)]
        return {
            "phrase: alike in letters": similarity.by_letters(written, meant),
            "phrase: alike in sound": similarity.by_sound(written, meant),
            "phrase: both prepositions": {written, meant} <= phrases.prepositions,
            "phrase: same word class": tags.likeliest(written)[:2] == tags.likeliest(meant)[:2],
            "phrase: written word fills it too": any(phrases.fills(frame, written) for frame in frames),
            "phrase: written word is attested": len(attested) / len(frames),
        }
