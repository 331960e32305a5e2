"""Whether a non-word is a new word and no slip: a rare word, a coinage, a name or part of a foreign phrase."""

from functools import lru_cache

from purview.languages.english.component import Component
from purview.languages.english.models.ngrams import POSSESSIVE
from purview.languages.english.vocabulary import Vocabulary
from purview.lexicon.tuning import tuned
from purview.lexicon.words import Lexicon, Source
from purview.text.letters import Case, has_two_capitals
from purview.view import Features, Options, Status, View

_TUNED = tuned("new_word")
_LISTS = {
    Source.TECHNICAL: "new: technical",
    Source.RARE: "new: rare",
    Source.OBSCURE: "new: obscure",
    Source.ATTESTED: "new: in the corpus",
}


class NewWord(Component):
    """Describes a non-word: which lists have it, what it is made of, and where it stands."""

    lexicon: Lexicon
    vocabulary: Vocabulary

    def __post_init__(self) -> None:
        self._form = lru_cache(maxsize=1 << 7)(self._features_of_form)

    def add_features(self, options: Options) -> None:
        view, word = options.view, options.view.word
        if not word.is_nonword:
            return
        options.keep |= self._form(word.key, word.case is Case.LOWER, word.status) | self._features_of_place(view)
        if view.ends_at_focus:
            options.other_error["other error: may go on"] = self.lexicon.graph.follow(word.key) is not None
        is_beside_slip = any(other.is_nonword or other.corrected for other in view.neighbours())
        options.other_error["other error: beside another slip"] = is_beside_slip
        options.other_error["other error: capitalised"] = word.case is not Case.LOWER
        options.other_error["other error: length"] = min(len(word.key), _TUNED.longest_counted)

    def _features_of_form(self, word: str, is_lower: bool, status: Status) -> Features:
        if status is Status.DIALECT:
            return {}
        stem = word.removesuffix(POSSESSIVE)
        usage = self.lexicon.usage(stem)
        features: Features = {
            "new: shortness": max(0, _TUNED.short - len(stem)),
            "new: on record as a slip": self.vocabulary.is_known_slip(word),
        }
        source = usage.capital_source if not is_lower and usage.capital_source in _LISTS else usage.lower_source
        if source in _LISTS:
            features[_LISTS[source]] = 1
        if is_lower and usage.lower_source is Source.NONE and usage.capital_source is not Source.NONE:
            features["new: lacks its capital"] = 1
        if status is Status.UNKNOWN:
            features |= self._features_of_parts(word)
        return features

    def _features_of_parts(self, word: str) -> Features:
        lexicon, common = self.lexicon, self.vocabulary.is_common
        lemmas = [analysis.lemma for analysis in lexicon.analyses(word) if analysis.affixes]
        if lemmas:
            # The lists have a common word's inflections, so one that they lack is suspect: "informations".
            return {"new: derived": not all(map(common, lemmas))}
        stems = (analysis.lemma for analysis in lexicon.morphology.derive(word))
        if any(lexicon.usage(stem).zipf >= _TUNED.known_lemma_zipf for stem in stems):
            return {"new: derived": 1}
        cuts = range(_TUNED.shortest_part, len(word) - _TUNED.shortest_part + 1)
        return {"new: compound": any(self._can_be_half(word[:cut]) and self._can_be_half(word[cut:]) for cut in cuts)}

    def _can_be_half(self, part: str) -> bool:
        """Whether it could be half of a compound: a common noun, but not as common as a function word."""
        if part not in self.lexicon.graph or self.lexicon.usage(part).zipf < _TUNED.part_zipf:
            return False
        if self.vocabulary.rarity(part) <= _TUNED.part_rarity:
            return False
        return any("noun" in analysis.features for analysis in self.lexicon.analyses(part))

    def _features_of_place(self, view: View) -> Features:
        word = view.word
        features: Features = {
            # Whoever asks about one word wants it checked.
            "new: alone": view.is_alone,
            "new: quoted or hyphenated": word.quoted or bool(word.token.compound),
            "new: among unknown words": any(
                other.status is Status.UNKNOWN and not other.corrected and other.case is not Case.LOWER
                for other in view.neighbours()
            ),
        }
        if word.case is Case.TITLE:
            features["new: first in sentence" if view.begins_sentence else "new: capitalised"] = 1
        elif word.case is not Case.LOWER and not has_two_capitals(word.token.text):
            features["new: inner capitals"] = 1
            features["new: capitalised"] = word.token.text[0].isupper()
        return features
