"""Words and names that one text spells in more than one way, though each spelling would pass alone."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations

from rapidfuzz.distance import OSA

from purview.languages.english.component import Component, Facts
from purview.languages.english.consistency.uses import Use, rarer_among
from purview.lexicon.tuning import tuned
from purview.lexicon.words import Lexicon, Source
from purview.text.letters import Case, case_of, fold, plain, without_accents
from purview.view.verdicts import Verdict

_TUNED = tuned("consistency")
# The uses of each folded word.
Uses = dict[str, list[Use]]


class Spellings(Component):
    """Finds the uses of the rarer spelling of a word, of an ending such as -ise, and of a name."""

    dialects: frozenset[str]
    facts: Facts
    lexicon: Lexicon

    def __post_init__(self) -> None:
        self._listed = self.facts["consistency"]
        self._ending = re.compile(f"({'|'.join(self._listed['endings'])})(?=(?:{self._listed['after-ending']})$)")
        self._variants = [pair.split() for pair in self._listed["variants"]]
        self._umlauts = str.maketrans(self._listed["umlauts"])

    def findings(self, words: Sequence[Use]) -> Iterator[Verdict]:
        uses: Uses = defaultdict(list)
        for word in words:
            uses[word.form].append(word)
        found = (*self._of_endings(uses), *self._of_variants(uses))
        yield from (finding for finding in found if self._is_in_dialect(fold(finding.suggestions[0])))
        yield from self._of_names(uses)

    def _is_in_dialect(self, word: str) -> bool:
        category = self.lexicon.category(word)
        return category is None or not category.dialects or not category.dialects.isdisjoint(self.dialects)

    def _of_endings(self, uses: Uses) -> Iterator[Verdict]:
        """One choice holds for all the words that may have either ending."""
        counted = [
            use._replace(form=f"-{ending[1]}e")
            for word, own in uses.items()
            if (ending := self._ending.search(word)) and self._may_have_either_ending(word, uses)
            for use in own
            if case_of(use.text) is Case.LOWER
        ]
        # A tie shows no choice, and the dialect allows both.
        for rarer in rarer_among(sorted(counted)):
            if rarer.times < rarer.times_of_model:
                yield rarer.finding(self._with_other_ending(rarer.use.text))

    def _with_other_ending(self, word: str) -> str:
        one, other = self._listed["endings"]
        return self._ending.sub(lambda ending: other if ending[1] == one else one, word)

    def _may_have_either_ending(self, word: str, uses: Uses) -> bool:
        other = self._with_other_ending(word)
        mine, theirs = self.lexicon.category(word), self.lexicon.category(other)
        if mine and theirs and mine.dialects and theirs.dialects:
            return mine.dialects.isdisjoint(theirs.dialects)
        return other in uses

    def _of_variants(self, uses: Uses) -> Iterator[Verdict]:
        """These are the listed pairs, and a word with its accents and without."""
        pairs = [pair for pair in self._variants if pair[0] in uses and pair[1] in uses]
        for word in uses:
            bare = without_accents(word)
            is_accented = bare != word and len(bare) >= _TUNED.shortest_accented
            if is_accented and bare not in self._listed["differ-by-accent"] and self._is_common(bare):
                pairs.append([word, bare])
        for pair in pairs:
            in_lower_case = [use for word in pair for use in uses.get(word, ()) if case_of(use.text) is Case.LOWER]
            yield from (rarer.finding(rarer.model.form) for rarer in rarer_among(sorted(in_lower_case)))

    def _is_common(self, word: str) -> bool:
        category = self.lexicon.category(word)
        return category is not None and category.source is Source.COMMON

    def _of_names(self, uses: Uses) -> Iterator[Verdict]:
        # Names that differ at either end are mostly of different people, or a place and its adjective.
        by_ends: dict[str, list[str]] = defaultdict(list)
        for word, own in uses.items():
            if own[0].text[0].isupper() and self._is_name(word, own):
                bare = without_accents(word)
                by_ends[bare[0] + bare[-_TUNED.same_ending :]].append(word)
        for names in by_ends.values():
            for pair in combinations(names, 2) if len(names) <= _TUNED.most_alike else ():
                yield from self._of_two_names(pair, uses)

    def _is_name(self, word: str, uses: Sequence[Use]) -> bool:
        if len(word) < _TUNED.shortest_name or any(case_of(use.text) is not Case.TITLE for use in uses):
            return False
        category = self.lexicon.category(word)
        return word.isalpha() and not (category and Case.LOWER in category.cases)

    def _of_two_names(self, pair: Sequence[str], uses: Uses) -> Iterator[Verdict]:
        one, other = (self._in_plain_letters(name) for name in pair)
        distance = min(OSA.distance(mine, theirs) for mine in one for theirs in other)
        if distance > 1 or (distance and min(map(len, pair)) < _TUNED.shortest_misspelt_name):
            return
        # In a tie, whoever typed an accent meant it, and otherwise the better known name wins.
        likelier_first = sorted(pair, key=lambda name: (name.isascii(), -self.lexicon.usage(name).zipf))
        for rarer in rarer_among([use._replace(form=plain(use.text)) for name in likelier_first for use in uses[name]]):
            if not distance or not self._is_common(fold(rarer.use.text)):
                yield rarer.finding(rarer.model.text)

    def _in_plain_letters(self, name: str) -> set[str]:
        return {without_accents(name), without_accents(name.translate(self._umlauts))}
