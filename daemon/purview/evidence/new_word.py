"""Whether a doubtful word is a new word and no slip: a rare word, a coinage, a name or part of a foreign phrase."""

from functools import lru_cache

from purview.evidence.hearing import Evidence, Hearing
from purview.lexicon.words import Source
from purview.models.ngrams import POSSESSIVE
from purview.propose.tools import Tools
from purview.propose.view import Standing, View
from purview.text.letters import Case, has_two_capitals

_SHORTEST_COMPOUND_PART = 3
_LISTS = {
    Source.TECHNICAL: "new: technical",
    Source.RARE: "new: rare",
    Source.OBSCURE: "new: obscure",
    Source.ATTESTED: "new: in the corpus",
}


class NewWord:
    def __init__(self, tools: Tools) -> None:
        self._tools = tools
        self._lexicon = tools.lexicon
        self._form = lru_cache(maxsize=1 << 9)(self._evidence_of_form)

    def testify(self, hearing: Hearing) -> None:
        view, word = hearing.view, hearing.view.word
        if not word.doubtful:
            return
        hearing.keep |= self._form(word.key, word.case is Case.LOWER, word.standing) | self._evidence_of_place(view)
        if view.open and view.focus == len(view.words) - 1:
            hearing.lost["lost: may go on"] = self._lexicon.graph.follow(word.key) is not None
        neighbours = filter(None, (view.neighbour(-1), view.neighbour(1)))
        hearing.lost["lost: beside another slip"] = any(other.doubtful or other.corrected for other in neighbours)
        hearing.lost["lost: capitalised"] = word.case is not Case.LOWER
        hearing.lost["lost: length"] = min(len(word.key), 12)

    def _evidence_of_form(self, word: str, lower: bool, standing: Standing) -> Evidence:
        if standing is Standing.DIALECT:
            return {"new: dialect": 1}
        stem = word.removesuffix(POSSESSIVE)
        usage = self._lexicon.usage(stem)
        evidence: Evidence = {
            "new: shortness": max(0, 5 - len(stem)),
            "new: on record as a slip": bool(self._tools.pack.table("misspellings").get(word)),
            "new: accented": not stem.isascii(),
        }
        for source in (usage.lower_source,) if lower else (usage.capital_source, usage.lower_source):
            if source in _LISTS:
                evidence[_LISTS[source]] = 1
                break
        if lower and usage.lower_source is Source.NONE and usage.capital_source is not Source.NONE:
            evidence["new: lacks its capital"] = 1
        if standing is Standing.UNKNOWN:
            evidence |= self._evidence_of_parts(word)
        return evidence

    def _evidence_of_parts(self, word: str) -> Evidence:
        lexicon, common = self._lexicon, self._tools.is_common
        lemmas = [analysis.lemma for analysis in lexicon.analyses(word) if analysis.affixes]
        if lemmas:
            # The lists have a common word's inflections, so one that they lack is suspect: "informations".
            return {"new: derived": not all(map(common, lemmas))}
        if any(lexicon.usage(analysis.lemma).zipf >= 2.5 for analysis in lexicon.morphology.derive(word)):
            return {"new: derived": 1}
        cuts = range(_SHORTEST_COMPOUND_PART, len(word) - _SHORTEST_COMPOUND_PART + 1)
        return {"new: compound": any(self._compounds(word[:cut]) and self._compounds(word[cut:]) for cut in cuts)}

    def _compounds(self, part: str) -> bool:
        if part not in self._lexicon.graph or self._lexicon.usage(part).zipf < 3.5:
            return False
        return self._tools.rarity(part) > 6.5 and any("noun" in a.features for a in self._lexicon.analyses(part))

    def _evidence_of_place(self, view: View) -> Evidence:
        word = view.word
        neighbours = [other for other in (view.neighbour(-1), view.neighbour(1)) if other]
        evidence: Evidence = {
            "new: quoted or hyphenated": word.quoted or bool(word.token.compound),
            "new: among unknown words": any(
                other.standing is Standing.UNKNOWN and not other.corrected and other.case is not Case.LOWER
                for other in neighbours
            ),
        }
        if word.case is Case.TITLE:
            evidence["new: first in sentence" if view.begins_sentence else "new: capitalised"] = 1
        elif word.case is not Case.LOWER and not has_two_capitals(word.token.text):
            evidence["new: inner capitals"] = 1
            evidence["new: capitalised"] = word.token.text[0].isupper()
        return evidence
