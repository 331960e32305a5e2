"""The other forms of a word, among which only the grammar chooses: "walks" and "walk", "this" and "these"."""

from collections.abc import Iterator
from enum import Enum, auto
from functools import lru_cache
from itertools import permutations

from purview.languages.english.component import Component, Facts
from purview.languages.english.models import TagModel
from purview.lexicon.tuning import tuned
from purview.lexicon.words import Lexicon

_TUNED = tuned("forms")
_VERB_TAGS = ("VB", "VBZ", "VBD", "VBN", "VBG")
_OTHER_NUMBER = {"NN": "NNS", "NNS": "NN"}


class Relation(Enum):
    """How a form differs from the word that was written."""

    VERB_AGREEMENT = auto()
    DETERMINER_AGREEMENT = auto()
    NOUN_NUMBER = auto()
    # The past tense, where a participle was written.
    PAST_TENSE = auto()
    VERB_FORM = auto()
    OTHER = auto()


_GROUPS = {
    "agreeing-verbs": Relation.VERB_AGREEMENT,
    "agreeing-determiners": Relation.DETERMINER_AGREEMENT,
    "others": Relation.OTHER,
}


class Forms(Component):
    """Finds a word's other forms. `of(word)` returns each with its relation to the word."""

    facts: Facts
    lexicon: Lexicon
    tags: TagModel

    def __post_init__(self) -> None:
        # The forms that words.toml lists, since inflection does not link them all.
        self.listed: dict[str, dict[str, Relation]] = {}
        for name, relation in _GROUPS.items():
            for group in self.facts["forms"][name]:
                for written, meant in permutations(group.split(), 2):
                    self.listed.setdefault(written, {})[meant] = relation
        self.of = lru_cache(maxsize=1 << 9)(self._of)

    def _of(self, word: str) -> dict[str, Relation]:
        forms = dict(self.listed.get(word, {}))
        shares = {"NN": 0.0, "VB": 0.0}
        for tag, share in self.tags.ranked(word):
            word_class = tag[:2]
            if word_class in shares and "+" not in tag and not tag.startswith("NNP"):
                shares[word_class] += share
        # "Works" is to "work" both a plural and a verb's form, and counts as the likelier.
        for word_class in sorted(shares, key=shares.__getitem__, reverse=True):
            inflections = self._verb_forms(word) if word_class == "VB" else self._noun_forms(word)
            for form, relation in inflections:
                if form != word and self._is_used_as(form, word_class):
                    forms.setdefault(form, relation)
        return forms

    def _is_used_as(self, word: str, word_class: str) -> bool:
        share = sum(share for tag, share in self.tags.ranked(word) if tag.startswith(word_class))
        return bool(share >= _TUNED.least_share and self.lexicon.usage(word).zipf >= _TUNED.rarest)

    def _noun_forms(self, word: str) -> Iterator[tuple[str, Relation]]:
        if word in self.listed:
            return
        for analysis in self.lexicon.analyses(word):
            if tag := _OTHER_NUMBER.get(analysis.tags[0]):
                yield from ((form, Relation.NOUN_NUMBER) for form in self._inflected(analysis.lemma, tag))

    def _verb_forms(self, word: str) -> Iterator[tuple[str, Relation]]:
        analyses = [analysis for analysis in self.lexicon.analyses(word) if "verb" in analysis.features]
        for lemma in dict.fromkeys(analysis.lemma for analysis in analyses):
            own_tags = {analysis.tags[0] for analysis in analyses if analysis.lemma == lemma}
            for tag in _VERB_TAGS:
                # An auxiliary's listed forms are those of its own tense.
                if word in self.listed and tag in ("VBZ", "VBD") and own_tags != {"VB"}:
                    continue
                relation = Relation.VERB_FORM
                if own_tags | {tag} >= {"VB", "VBZ"} and tag in ("VB", "VBZ") and lemma != "be":
                    relation = Relation.VERB_AGREEMENT
                elif tag == "VBD" and "VBN" in own_tags:
                    relation = Relation.PAST_TENSE
                yield from ((form, relation) for form in self._inflected(lemma, tag))

    def _inflected(self, lemma: str, tag: str) -> list[str]:
        """Returns the lemma's form for this tag.

        Of several spellings it gives only the commonest, unless they differ in agreement as "was" and "were" do.
        """
        forms = [lemma] if tag in ("VB", "NN") else self.lexicon.morphology.forms(lemma, tag)
        if len(forms) < 2 or forms[0] in self.listed:
            return forms
        return [max(forms, key=lambda form: self.lexicon.usage(form).zipf)]
