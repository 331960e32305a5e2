"""A word's categories in the phrase grammar, and how likely each is.

A word that the grammar lists has the categories that it is listed under. Any other has those of its tags. The tagged
corpus gives each tag its share, and the builder's counts divide that among the tag's categories.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import NamedTuple

from purview.languages.english.grammar.phrases import Grammar
from purview.lexicon.tuning import tuned
from purview.lexicon.words import Lexicon
from purview.text.letters import fold

_TUNED = tuned("categories")
_NAMES = ("NNP", "NNPS")
# The tags whose forms the lexicon knows better than the tagger does.
_VERBS, _NOUNS = ("VB", "VBZ", "VBD", "VBN", "VBG"), ("NN", "NNS")

TagsOf = Callable[[str], Iterable[tuple[str, float]]]
# For each listed word, and each word with a tag, how often it had each category.
WordCounts = Mapping[str, Mapping[str, float]]


class CategoryShare(NamedTuple):
    """One category that a word may have."""

    category: str
    # P(category | word).
    share: float
    # The name under which it is counted.
    source: str


class Categories:
    """Finds the categories of words."""

    def __init__(self, grammar: Grammar, lexicon: Lexicon, tags_of: TagsOf, counts: WordCounts) -> None:
        self._grammar, self._lexicon, self._tags_of, self._counts = grammar, lexicon, tags_of, counts
        self._endings = sorted({key[key.index("*") :] for key in grammar.lexical if "*" in key})

    def entries(self, word: str) -> Iterator[CategoryShare]:
        """Yields the word's categories. `word` is folded, unless it has a capital that may be a name's."""
        key, lexical = fold(word), self._grammar.lexical
        if key in lexical:
            yield from self._divide(key, 1.0, lexical[key])
            return
        lemmas = [f"~{analysis.lemma}" for analysis in self._lexicon.analyses(key)]
        by_lemma = {name for lemma in lemmas for name in lexical.get(lemma, ())}
        for tag, share in self._tags(key, may_be_name=word != key).items():
            keys = [f"<{tag}>", *(f"<{tag}>{ending}" for ending in self._endings if key.endswith(ending[1:]))]
            names = {name for listed in keys for name in lexical.get(listed, ())}
            yield from self._divide(f"{key}/{tag}", share, names | by_lemma)

    def _divide(self, source: str, share: float, names: set[str]) -> Iterator[CategoryShare]:
        """Divides a share of a word's uses among the named categories, by their counts."""
        seen = self._counts.get(source, {})
        allowed = (name for name in sorted(names) if self._grammar.needs[name] <= names)
        counts = {name: seen.get(name, 0) + _TUNED.prior_count for name in allowed}
        total = sum(counts.values())
        return (CategoryShare(name, share * count / total, source) for name, count in counts.items())

    def _tags(self, word: str, may_be_name: bool) -> dict[str, float]:
        """Returns the tagger's shares, corrected by the lexicon.

        The tagger errs on rare forms, and misses rare uses.
        """
        analysed = sorted({tag for analysis in self._lexicon.analyses(word) for tag in analysis.tags} - {*_NAMES})
        shares: dict[str, float] = defaultdict(float)
        for rank, (tag, share) in enumerate(self._tags_of(word)):
            tag = "VB" if tag == "VBP" else tag
            family: tuple[str, ...] = next((tags for tags in (_VERBS, _NOUNS) if tag in tags), ())
            if tag in _NAMES and rank > 0 and analysed and not may_be_name:
                continue
            # The lexicon takes plurals with no ending, such as "cattle", for singular.
            if tag in analysed or not analysed or (tag == "NNS" and share >= _TUNED.plural_share):
                shares[tag] += share
            elif relatives := [other for other in analysed if other in family]:
                for other in relatives:
                    shares[other] += share / len(relatives)
            elif share >= _TUNED.least_share:
                shares[tag] += share
        for tag in analysed:
            shares.setdefault(tag, _TUNED.unseen_share)
        # A regular verb has one form for both, and the tagger's choice says little.
        if "VBD" in shares and "VBN" in shares:
            least = _TUNED.least_share * (shares["VBD"] + shares["VBN"])
            shares["VBD"], shares["VBN"] = max(shares["VBD"], least), max(shares["VBN"], least)
        total = sum(shares.values())
        return {tag: share / total for tag, share in shares.items()}
