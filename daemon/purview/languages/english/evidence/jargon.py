"""Whether a word is jargon: seen among programmers, made as their words are, or just too common for a slip."""

from functools import lru_cache

from purview.languages.english.component import Component, Facts
from purview.languages.english.models import Jargon
from purview.languages.english.models.ngrams import POSSESSIVE
from purview.languages.english.vocabulary import Vocabulary
from purview.lexicon.ngrams import LetterModel
from purview.lexicon.tuning import tuned
from purview.lexicon.words import Lexicon
from purview.text.letters import Case
from purview.view import Features, Options

_TUNED = tuned("jargon")


class JargonWord(Component):
    """Describes how programmers use a word and, for a non-word, its letters and its parts."""

    facts: Facts
    jargon: Jargon
    letters: LetterModel
    lexicon: Lexicon
    vocabulary: Vocabulary

    def __post_init__(self) -> None:
        self._form = lru_cache(maxsize=1 << 7)(self._features_of_form)

    def add_features(self, options: Options) -> None:
        typed, usage = options.view.word.key, self.lexicon.usage
        if not options.view.word.is_nonword:
            options.keep["jargon: code lists"] = self.jargon.counts(typed).code_lists
            return
        options.keep |= self._form(typed.removesuffix(POSSESSIVE))
        if options.view.word.case is Case.LOWER and options.view.memory.uses(typed, "") < _TUNED.own_term:
            oddness = self._oddness(typed)
            options.keep["jargon: like no word"] = options.other_error["other error: like no word"] = oddness
        for candidate in options.candidates:
            meant, features = " ".join(candidate.words), candidate.features
            if zipf := usage(typed).zipf:
                least_zipf = min(usage(word).zipf for word in candidate.words)
                # A slip is written about a thousandth as often as its word.
                features["jargon: rarer than the correction"] = least_zipf - zipf
            extra_letters = len(typed) - len(meant)
            features["jargon: it with more in front"] = extra_letters if typed.endswith(meant) else 0
            features["jargon: it with more behind"] = extra_letters if typed.startswith(meant) else 0

    def _oddness(self, word: str) -> float:
        """Returns how unlike any word its letters are, or 0 if it has been seen somewhere.

        The judge meets too few words that have been seen nowhere to learn this.
        """
        is_seen = any(self.jargon.counts(word)) or self.lexicon.usage(word).zipf
        if is_seen or not (word.isascii() and word.isalpha()):
            return 0.0
        form = self._form(word.removesuffix(POSSESSIVE))
        cost = min(form["jargon: cost of a letter"], form["jargon: cost of a letter in code"])
        return float(max(0.0, cost - _TUNED.odd_letter))

    def _features_of_form(self, word: str) -> Features:
        jargon, usage = self.jargon, self.lexicon.usage(word)
        as_english, as_code = self.letters.letter_costs(word), jargon.letters.letter_costs(word)
        stems = [word.removesuffix(ending) for ending in self.facts["jargon"]["endings"] if word.endswith(ending)]
        return {
            **{f"jargon: {name.replace('_', ' ')}": count for name, count in jargon.counts(word)._asdict().items()},
            "jargon: frequency": usage.zipf,
            "jargon: share with a capital": usage.capital_share,
            "jargon: cost of a letter": sum(as_english) / len(as_english),
            "jargon: oddest letter": max(as_english),
            "jargon: more like code": sum(as_english) - sum(as_code),
            "jargon: cost of a letter in code": sum(as_code) / len(as_code),
            "jargon: its stem is in code": max((jargon.counts(stem).in_code for stem in stems), default=0),
            "jargon: begins a word": self.lexicon.graph.follow(word) is not None,
            **self._features_of_halves(word),
        }

    def _features_of_halves(self, word: str) -> Features:
        """Returns the features of the cut whose parts programmers use most: "sock" and "index", "q" and "name"."""
        best, cut = 0, 0
        for place in range(1, len(word)):
            uses = min(self._uses(word[:place]), self._uses(word[place:]))
            if uses > best:
                best, cut = uses, place
        if not cut:
            return {}
        rarities = [self.vocabulary.rarity(half) for half in (word[:cut], word[cut:]) if len(half) > 1]
        return {
            "jargon: use of its halves": best,
            "jargon: shorter half": min(cut, len(word) - cut),
            "jargon: commoner half": min(rarities, default=0),
        }

    def _uses(self, part: str) -> int:
        """Returns how many word lists of code have this part."""
        return int(_TUNED.letter_uses if len(part) == 1 else self.jargon.counts(part).code_lists)
