"""What this document and this writer have done before."""

from math import log1p

from purview.languages.english.component import Component
from purview.languages.english.vocabulary import Vocabulary
from purview.lexicon.tuning import tuned
from purview.view import Options

_TUNED = tuned("history")


class OwnHistory(Component):
    """Favours words that the document already uses, personal words, and the writer's earlier corrections.

    It changes little on the sets, which have neither habits nor long documents.
    """

    vocabulary: Vocabulary

    def add_features(self, options: Options) -> None:
        view, memory = options.view, options.view.memory
        before = view.neighbour(-1)
        previous_key = before.key if before else ""
        habits, last_correction = memory.habits(view.word.key), memory.last_correction(view.word.key)
        if self.vocabulary.rarity(view.word.key) > _TUNED.topical and not habits:
            options.keep["history: used before"] = log1p(
                min(memory.uses(view.word.key, previous_key), _TUNED.enough_uses)
            )
        for candidate in options.candidates:
            meant, features = " ".join(candidate.words), candidate.features
            if len(candidate.words) == 1 and meant != view.word.key and self.vocabulary.rarity(meant) > _TUNED.topical:
                features["history: meant is used"] = log1p(min(memory.uses(meant, previous_key), _TUNED.enough_uses))
            if meant in habits:
                features["history: habit"] = log1p(min(habits[meant], _TUNED.enough_uses))
            if meant == last_correction:
                features["history: met here"] = 1
            if memory.personal_spelling(meant):
                features["history: personal word"] = 1
