"""A fixed phrase's own word, for another real word that stands in its place: "a grain of salt" for "a grain of sand".

A frame is a phrase with one slot open, such as "a grain of _". Most other words in that slot are simply something else
that the writer had to say. The frame's word is offered where the written one is like it, or where hardly anything else
is ever written there. How the two words are related is their `kind`, by which tuning.toml lists the thresholds.
"""

from collections.abc import Iterator
from functools import lru_cache
from math import inf

from purview.languages.english.component import Component
from purview.languages.english.context import Bigrams
from purview.languages.english.models import FixedPhrases, UsageModel, WordModel
from purview.languages.english.models.fixed_phrases import Frame, frame_context
from purview.languages.english.vocabulary import Vocabulary
from purview.lexicon.similarity import Similarity
from purview.lexicon.tuning import tuned
from purview.lexicon.words import Lexicon
from purview.text.letters import Case, in_style_of
from purview.view import Proposal, Status, View

_TUNED = tuned("fixed_phrases")
# The least strength at which a frame's word is offered for one that is not like it.
_WEAKEST_UNLIKE = min(_TUNED.least_strength[kind] for kind in ("preposition", "form", "unlike"))


class FixedPhraseWords(Component):
    """Proposes the words of the frames that stand around the focus."""

    bigrams: Bigrams
    fixed_phrases: FixedPhrases
    lexicon: Lexicon
    similarity: Similarity
    usage: UsageModel
    vocabulary: Vocabulary
    words: WordModel

    applies_to = (Status.ORDINARY,)

    def __post_init__(self) -> None:
        self._is_function_word = self.usage.is_function_word
        self._alternatives = lru_cache(maxsize=1 << 9)(self._alternatives_to)
        self._stem = lru_cache(maxsize=1 << 10)(self._stem_of)

    def concerns(self, word: str) -> bool:
        # Other function words are the commonest of all, and other proposers know what they are written for.
        return word in self.fixed_phrases.prepositions or not self._is_function_word(word)

    def head_start(self, word: str) -> float:
        return float(_TUNED.head_start)

    def propose(self, view: View) -> Iterator[Proposal]:
        word, start, end = view.word, view.focus, view.focus + 1
        if not (word.case is Case.LOWER or (word.case is Case.TITLE and view.begins_sentence)):
            return
        (left, right), stem = frame_context(view, start, end), self._stem(word.key)
        for frame in self.fixed_phrases.alternatives(left, word.key, right, stem):
            if self._is_far_fetched(frame, word.key, stem) or self.fixed_phrases.fills(frame, word.key):
                continue
            for meant, kind in self._alternatives(word.key, frame.word, frame.inflects):
                if frame.strength >= _TUNED.least_strength[kind] and self._is_doubtful(view, frame, meant, kind):
                    replacement = in_style_of(word.token.text, meant)
                    yield Proposal(start, end, replacement, "fixed-phrase", _TUNED.cost[kind], always_scored=True)

    def _is_far_fetched(self, frame: Frame, written: str, stem: str) -> bool:
        """Whether the frame is too weak for a word that is so unlike its own. This spares working out its forms."""
        strength = frame.strength
        if strength >= _WEAKEST_UNLIKE:
            return False
        allowed = (kind for kind in _TUNED.least_similarity if strength >= _TUNED.least_strength[kind])
        needed = min(map(_TUNED.least_similarity.get, allowed), default=inf)
        similarity = self.similarity.by_either
        return similarity(written, frame.word) < needed and not (stem and similarity(stem, frame.word) >= needed)

    def _is_doubtful(self, view: View, frame: Frame, meant: str, kind: str) -> bool:
        """Whether nothing speaks for the written word in this frame, and the trigrams prefer `meant` enough."""
        written, phrases = view.word.key, self.fixed_phrases
        # The commonest eggcorns are in the corpus too, so a word that is very alike is doubted even if attested.
        if kind != "close" and phrases.is_attested(frame, written):
            return False
        left, right = frame_context(view, view.focus, view.focus + 1)
        # As it is written, this may be a phrase that is at least as long.
        if any(other.length >= frame.length for other in phrases.filled(left, written, right)):
            return False
        # A frame that is strong enough to doubt any word needs no more help against a word that is like its own.
        is_strong = frame.strength >= _TUNED.least_strength["unlike"]
        return bool(self._gain(view, meant) >= _TUNED.least_gain["unlike" if is_strong else kind])

    def _gain(self, view: View, meant: str) -> float:
        """Returns by how much the trigram model prefers this word to the written one."""
        model = self.words
        left, right = self.bigrams.context(view, view.focus, view.focus + 1)
        as_written = sum(model.costs(left + view.word.code + right, len(left)))
        return as_written - sum(model.costs(left + model.code(meant) + right, len(left)))

    def _alternatives_to(self, written: str, own: str, inflects: bool) -> list[tuple[str, str]]:
        """Returns the forms of the frame's `own` word that may have been meant, each with its kind."""
        forms = filter(self.vocabulary.can_suggest, self._forms(own, written) if inflects else [own])
        return [(meant, kind) for meant in forms if (kind := self._kind(written, meant))]

    def _kind(self, written: str, meant: str) -> str | None:
        """Returns how the two words are related, or None if one would not be written for the other."""
        if {written, meant} <= self.fixed_phrases.prepositions:
            return "preposition"
        if self._lemmas(written) & self._lemmas(meant):
            return "form"
        similarity = self.similarity.by_either(written, meant)
        for kind, least in _TUNED.least_similarity.items():
            if similarity >= least:
                return str(kind)
        # A content word where the phrase has a function word shows that this is another phrase.
        return None if self._is_function_word(meant) else "unlike"

    def _stem_of(self, word: str) -> str:
        """Returns the lemma of an inflected verb, or "" for any other word."""
        is_inflected = self.fixed_phrases.lemma(word) != self.words.code(word)
        return min(self._lemmas(word) - {word}, default="") if is_inflected else ""

    def _lemmas(self, word: str) -> set[str]:
        return {analysis.lemma for analysis in self.lexicon.analyses(word)}

    def _forms(self, own: str, written: str) -> list[str]:
        """Returns the frame's verb in each form that the written word can have, or else just as the frame has it."""
        lemma, reinflect = self.fixed_phrases.lemma, self.lexicon.morphology.reinflect
        tags = [analysis.tags[0] for analysis in self.lexicon.analyses(written) if "verb" in analysis.features]
        forms = dict.fromkeys(form for tag in tags for form in reinflect(own, tag)[:1])
        return [form for form in forms if lemma(form) == lemma(own)] or [own]
