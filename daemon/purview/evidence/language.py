"""Whether the words around the focus are in another language, where nothing is a slip of English."""

from collections import Counter
from functools import lru_cache

from purview.evidence.hearing import Hearing
from purview.propose.tools import Tools
from purview.propose.view import Standing, Word
from purview.text.letters import Case

_REACH = 10
# In half Zipf units: what a common English word counts against the other languages, and an unknown word for them.
_ENGLISH, _UNKNOWN = -3, 1
# One foreign word can be a slip or a loan, so a score counts only beyond what one can earn.
_ONE_WORD, _PLENTY = 6, 12


class OtherLanguage:
    def __init__(self, tools: Tools) -> None:
        table = tools.pack.table("languages")
        self._usage = tools.lexicon.usage
        self._leads = lru_cache(maxsize=1 << 10)(lambda word: _decode(table.get(word)))

    def testify(self, hearing: Hearing) -> None:
        view = hearing.view
        before = [*view.previous, *view.earlier[-_REACH:], *view.words[: view.focus]][-_REACH:]
        after = list(view.words[view.focus + 1 :])
        if not view.word.doubtful and not any(word.doubtful for word in before + after):
            return
        # The passage may begin or end anywhere, so the best run to each side counts.
        left, right = self._best_runs(before[::-1]), self._best_runs(after)
        scores = left + right + Counter(self._leads(view.word.key))
        if (score := max(scores.values(), default=0)) > _ONE_WORD:
            hearing.keep["language: another"] = min(score - _ONE_WORD, _PLENTY)
        elif view.word.doubtful and score >= _ONE_WORD - 1 and not after:
            hearing.keep["language: may be another"] = view.open

    def _best_runs(self, words: list[Word]) -> Counter[str]:
        best: Counter[str] = Counter()
        words = [word for word in words if word.standing is not Standing.SYMBOL]
        for language in {language for word in words for language in self._leads(word.key)}:
            total = 0
            for word in words:
                total += self._leads(word.key).get(language, _UNKNOWN if word.doubtful else self._englishness(word))
                if total <= 2 * _ENGLISH:
                    break
                best[language] = max(best[language], total)
        return best

    def _englishness(self, word: Word) -> int:
        is_name = word.case is not Case.LOWER and self._usage(word.key).capital_share > 0.5
        return 0 if is_name else _ENGLISH


def _decode(stored: str) -> dict[str, int]:
    return dict(zip(stored[::2], map(int, stored[1::2]), strict=True))
