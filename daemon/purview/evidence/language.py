"""Whether the words around the focus are in another language, where nothing is a slip of English.

A word has a lead in each language that lists it, which says how much commoner it is there than in English. A language's
score is the sum of the leads over a run of words through the focus.
"""

from collections import Counter
from collections.abc import Iterable
from functools import lru_cache

from purview.evidence.features import Options
from purview.lexicon.tuning import tuned
from purview.text.letters import Case
from purview.view import Component, Resources, Status, Word

_TUNED = tuned("language")


class OtherLanguage(Component):
    """Favours keeping the word, if some other language scores more than a single word could."""

    def __init__(self, resources: Resources) -> None:
        super().__init__(resources)
        table = self.pack.table("languages")
        self._usage = self.lexicon.usage
        self._leads = lru_cache(maxsize=1 << 7)(lambda word: _decode(table.get(word)))

    def add_features(self, options: Options) -> None:
        view = options.view
        before = [*view.previous, *view.earlier[-_TUNED.reach :], *view.words[: view.focus]][-_TUNED.reach :]
        after = list(view.words[view.focus + 1 :])
        if not view.word.is_nonword and not any(word.is_nonword for word in before + after):
            return
        # The passage may begin or end anywhere, so the best run to each side counts.
        left, right = self._best_runs(reversed(before)), self._best_runs(after)
        scores = left + right + Counter(self._leads(view.word.key))
        if (score := max(scores.values(), default=0)) > _TUNED.one_word:
            options.keep["language: another"] = min(score - _TUNED.one_word, _TUNED.most_score)
        elif view.word.is_nonword and score >= _TUNED.one_word - 1 and not after:
            options.keep["language: may be another"] = view.is_open

    def _best_runs(self, outwards: Iterable[Word]) -> Counter[str]:
        """Returns each language's best score over a run of these words, which go outwards from the focus."""
        best: Counter[str] = Counter()
        words = [word for word in outwards if word.status is not Status.SYMBOL]
        for language in {language for word in words for language in self._leads(word.key)}:
            total = 0
            for word in words:
                total += self._leads(word.key).get(language, self._lead_if_unlisted(word))
                if total <= 2 * _TUNED.english:
                    break
                best[language] = max(best[language], total)
        return best

    def _lead_if_unlisted(self, word: Word) -> int:
        """Returns what a word counts for in a language that does not list it."""
        if word.is_nonword:
            return int(_TUNED.unknown)
        is_name = word.case is not Case.LOWER and self._usage(word.key).capital_share > _TUNED.name_share
        return 0 if is_name else _TUNED.english


def _decode(stored: str) -> dict[str, int]:
    """Returns a word's leads by language. Each is stored as the language's letter and a digit."""
    return dict(zip(stored[::2], map(int, stored[1::2]), strict=True))
