"""Bowden's tag check: how well each candidate's possible tags follow and lead into those of its neighbours.

The words around the candidate are given all the tags that each can have. A candidate gains if that makes a path of
known tag triples where the text had none, or a likelier one.
"""

from collections.abc import Iterable

from purview.languages.english.component import Component
from purview.languages.english.models import TagModel
from purview.languages.english.models.ngrams import NAME
from purview.languages.english.models.tags import Choices
from purview.text.letters import Case
from purview.text.tokens import UNKNOWN
from purview.view import Options, Status, Word

_REACH = 2


class TagTrigrams(Component):
    """Compares the paths of tags through each candidate with those through the text as written."""

    tags: TagModel

    def add_features(self, options: Options) -> None:
        words, model = options.view.words, self.tags
        for candidate in options.candidates:
            start, end = candidate.proposal.indexes
            left, right = self._choices(words[max(0, start - _REACH) : start]), self._choices(words[end : end + _REACH])
            cost, allowed = model.check((*left, *self._choices(words[start:end]), *right))
            new_cost, now_allowed = model.check((*left, *map(model.choices, candidate.words), *right))
            candidate.features["tags: probability"] = cost - new_cost
            # 1 if only the candidate has a path of known triples, and -1 if only the text does.
            candidate.features["tags: occurrence"] = int(now_allowed) - int(allowed)

    def _choices(self, words: Iterable[Word]) -> list[Choices]:
        """Returns the possible tags of each word as it is read."""
        keys: list[str] = []
        for word in words:
            if word.status is Status.UNKNOWN and not word.corrected:
                keys.append(UNKNOWN if word.case is Case.LOWER else NAME)
            else:
                keys += word.reading
        return [self.tags.choices(key) for key in keys]
