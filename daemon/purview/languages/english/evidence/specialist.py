"""Whether a non-word is a specialist's term: by its ending, the words around it, its italics, and its other uses."""

import re
from collections.abc import Iterator
from math import log1p

from purview.languages.english.component import Component, Facts
from purview.languages.english.models import Expressions
from purview.languages.english.models.expressions import Expression
from purview.languages.english.vocabulary import Vocabulary
from purview.lexicon.tuning import tuned
from purview.text.letters import Case
from purview.text.tokens import Kind
from purview.view import Features, Options, Status, View, Word

_TUNED = tuned("specialist")


class SpecialistTerm(Component):
    """Describes a word that the common lists lack, in the ways in which terms differ from slips."""

    expressions: Expressions
    facts: Facts
    vocabulary: Vocabulary

    def __post_init__(self) -> None:
        facts = self.facts["terms"]
        self._latin_endings, self._learned_endings = tuple(facts["latin-endings"]), tuple(facts["learned-endings"])

    def add_features(self, options: Options) -> None:
        view, word = options.view, options.view.word
        if word.status is not Status.UNKNOWN:
            return
        keys = [other.key for other in view.words]
        options.keep |= self._features_of_neighbours(view) | {
            "term: Latin ending": word.key.endswith(self._latin_endings),
            "term: learned ending": word.key.endswith(self._learned_endings),
            "term: listed with its neighbour": any(self.expressions.around(keys, view.focus, Expression.TERM)),
        }
        # Those who misspell a word in the usual way do so every time, and in italics too.
        if not self.vocabulary.is_known_slip(word.key):
            options.keep["term: in italics"] = view.is_italicised
            # That it was typed on purpose does not make it a word, so this counts only against the candidates.
            uses = log1p(min(self._other_uses(view), _TUNED.enough_uses))
            options.keep["term: other uses"] = options.other_error["other error: other uses"] = uses

    def _features_of_neighbours(self, view: View) -> Features:
        before, after = view.in_sentence(-1), view.neighbour(1)
        sentence = [*view.previous, *view.earlier, *view.words[: view.focus], *view.words[view.focus + 1 :]]
        rarities = sorted(self._rarities(sentence[-_TUNED.reach :]), reverse=True)
        features: Features = {
            "term: after a genus": before is not None and view.word.case is Case.LOWER and self._may_be_genus(before),
            "term: beside a Latin word": any(other and self._is_latin(other) for other in (before, after)),
        }
        if len(rarities) >= _TUNED.rarest:
            features["term: rarity of the words around"] = sum(rarities[: _TUNED.rarest]) / _TUNED.rarest
        return features

    def _rarities(self, words: list[Word]) -> Iterator[float]:
        """Yields the rarity of each word that is neither a name nor, as far as can be told, a slip."""
        for word in words:
            is_right = not word.is_nonword or self.vocabulary.is_listed(word.key)
            if word.token.kind is Kind.WORD and word.case is Case.LOWER and is_right and not word.marked:
                yield min(self.vocabulary.rarity(word.key), _TUNED.most_rarity)

    def _may_be_genus(self, word: Word) -> bool:
        """Whether it is a word such as "Pediculus", or an initial."""
        is_initial = len(word.key) == 1 and word.token.text.isupper() and word.key != self.facts["letter-i"]["pronoun"]
        return is_initial or (word.case is Case.TITLE and self._is_latin(word))

    def _is_latin(self, word: Word) -> bool:
        is_rare = word.token.kind is Kind.WORD and self.vocabulary.rarity(word.key) > _TUNED.latin_rarity
        return is_rare and not word.corrected and word.key.endswith(self._latin_endings)

    def _other_uses(self, view: View) -> int:
        """Returns how often the word comes nearby, before it or after. A finger seldom slips twice alike."""
        token = view.word.token
        nearby = view.surroundings.prose[max(0, token.start - _TUNED.use_reach) : token.end + _TUNED.use_reach]
        return max(0, len(re.findall(rf"(?<!\w){re.escape(token.text)}(?!\w)", nearby, re.IGNORECASE)) - 1)
