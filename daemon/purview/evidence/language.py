"""Whether the words around the focus are in another language, where nothing is a slip of English."""

from collections import Counter
from functools import lru_cache

from purview.evidence.features import Options
from purview.lexicon.tuning import tuned
from purview.text.letters import Case
from purview.view import Component, Resources, Status, Word

_TUNED = tuned("language")


class OtherLanguage(Component):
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
        left, right = self._best_runs(before[::-1]), self._best_runs(after)
        scores = left + right + Counter(self._leads(view.word.key))
        if (score := max(scores.values(), default=0)) > _TUNED.one_word:
            options.keep["language: another"] = min(score - _TUNED.one_word, _TUNED.plenty)
        elif view.word.is_nonword and score >= _TUNED.one_word - 1 and not after:
            options.keep["language: may be another"] = view.is_open

    def _best_runs(self, words: list[Word]) -> Counter[str]:
        best: Counter[str] = Counter()
        words = [word for word in words if word.status is not Status.SYMBOL]
        for language in {language for word in words for language in self._leads(word.key)}:
            total = 0
            for word in words:
                total += self._leads(word.key).get(
                    language, _TUNED.unknown if word.is_nonword else self._englishness(word)
                )
                if total <= 2 * _TUNED.english:
                    break
                best[language] = max(best[language], total)
        return best

    def _englishness(self, word: Word) -> int:
        is_name = word.case is not Case.LOWER and self._usage(word.key).capital_share > _TUNED.name_share
        return 0 if is_name else _TUNED.english


def _decode(stored: str) -> dict[str, int]:
    return dict(zip(stored[::2], map(int, stored[1::2]), strict=True))
