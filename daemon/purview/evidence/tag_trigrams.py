"""Bowden's tag check: how well each candidate's possible tags follow and lead into those of its neighbours."""

from collections.abc import Iterable

from purview.evidence.hearing import Hearing
from purview.models.ngrams import NAME, UNKNOWN
from purview.models.tags import Choices
from purview.propose.tools import Tools
from purview.propose.view import Standing, Word
from purview.text.letters import Case

_REACH = 2


class TagTrigrams:
    def __init__(self, tools: Tools) -> None:
        self._model = tools.pack.tags

    def testify(self, hearing: Hearing) -> None:
        words, model = hearing.view.words, self._model
        for candidate in hearing.candidates:
            start, end = candidate.proposal[:2]
            left, right = self._choices(words[max(0, start - _REACH) : start]), self._choices(words[end : end + _REACH])
            cost, allowed = model.check((*left, *self._choices(words[start:end]), *right))
            new_cost, now_allowed = model.check((*left, *map(model.choices, candidate.words), *right))
            candidate.evidence["tags: probability"] = cost - new_cost
            candidate.evidence["tags: occurrence"] = now_allowed - allowed

    def _choices(self, words: Iterable[Word]) -> list[Choices]:
        keys: list[str] = []
        for word in words:
            unknown = word.standing is Standing.UNKNOWN and not word.corrected
            keys += [UNKNOWN if word.case is Case.LOWER else NAME] if unknown else word.reading
        return [self._model.choices(key) for key in keys]
