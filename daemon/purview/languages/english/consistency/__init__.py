"""One form in one document: finds the compounds, words and names that a whole text writes in more than one way."""

from collections.abc import Iterable

from purview.languages.english.consistency.compounds import CompoundForms
from purview.languages.english.consistency.spellings import Spellings
from purview.languages.english.consistency.uses import own_prose, words_in
from purview.languages.english.pack import Pack
from purview.text.positions import Span
from purview.view.passage import Passage
from purview.view.verdicts import Verdict


class Consistency:
    """Marks each use of a rarer form, and offers the commonest."""

    def __init__(self, pack: Pack, dialects: frozenset[str]) -> None:
        self._compounds = CompoundForms(pack.facts, pack.tags, pack.usage)
        self._spellings = Spellings(dialects, pack.facts, pack.lexicon)

    def findings(self, passage: Passage, foreign: Iterable[Span]) -> list[Verdict]:
        """Returns the findings in order and without overlaps. The `foreign` spans are in other languages."""
        prose = own_prose(passage, foreign)
        words = words_in(prose)
        found = [*self._compounds.findings(prose, words), *self._spellings.findings(words)]
        apart: list[Verdict] = []
        for finding in sorted(found, key=lambda finding: (finding.start, -finding.probability)):
            if not apart or apart[-1].end <= finding.start:
                apart.append(finding)
        return apart
