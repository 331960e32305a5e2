"""Whether the words around the focus are in another language, where nothing is a slip of English.

A word has a lead in each language that lists it, which says how much commoner it is there than in English. A language's
score is the sum of the leads over a run of words through the focus. The run keeps to the sentence, unless that has
nothing English in it. Then it goes on into the text beside it: what follows a heading, and otherwise what came before.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import islice
from math import exp, inf, log1p

from purview.languages.english.component import Component
from purview.languages.english.vocabulary import Vocabulary
from purview.lexicon.storage import Table
from purview.lexicon.tuning import tuned
from purview.lexicon.words import Lexicon
from purview.text.letters import Case
from purview.text.tokens import SENTENCE, Kind, Tokenizer
from purview.view import Options, Status, View, Word

_TUNED = tuned("language")


class OtherLanguage(Component):
    """Favours keeping the word, if some other language scores more than a single word could.

    It changes little on the sets, which have hardly any text in other languages.
    """

    languages: Table
    lexicon: Lexicon
    tokenizer: Tokenizer
    vocabulary: Vocabulary

    def __post_init__(self) -> None:
        table = self.languages
        self._usage = self.lexicon.usage
        self._leads = lru_cache(maxsize=1 << 7)(lambda word: _decode(table.get(word)))

    def add_features(self, options: Options) -> None:
        view, word = options.view, options.view.word
        if word.is_nonword and view.borrowed_cost < inf:
            # The odds of its being meant are multiplied by its probability as either, against that as English.
            lead = self.vocabulary.rarity(word.key) - view.borrowed_cost
            options.keep["language: an added one has it"] = log1p(exp(min(lead, _TUNED.most_score)))
        before = [*view.earlier[-_TUNED.reach :], *view.words[: view.focus]][-_TUNED.reach :]
        after = list(view.words[view.focus + 1 :])
        below = self._text_below_heading(view)
        wider_before = before if below else [*view.previous, *before][-_TUNED.reach :]
        if not any(other.is_nonword for other in (word, *wider_before, *after, *below)):
            return
        scores = self._scores(before, word, after)
        for language, score in self._scores(wider_before, word, after + below).items():
            if not any(self._rules_out(other, language) for other in before + after):
                scores[language] = score
        if (score := max(scores.values(), default=0)) > _TUNED.one_word:
            options.keep["language: another"] = min(score - _TUNED.one_word, _TUNED.most_score)
        elif word.is_nonword and score >= _TUNED.one_word - 1 and not after:
            options.keep["language: may be another"] = view.ends_in_word
        if word.status is Status.UNKNOWN:
            lead = options.keep["language: the word's lead"] = max(self._leads(word.key).values(), default=0)
            options.keep["language: its lead in italics"] = lead * view.is_italicised

    def _text_below_heading(self, view: View) -> list[Word]:
        """Returns the first words after the focus's sentence, if that is a short line with no stop."""
        end = view.words[-1].token
        is_line_end = view.words[-1].key == SENTENCE and end.text.isspace()
        if not is_line_end or len(view.earlier) + len(view.words) > _TUNED.longest_heading + 2:
            return []
        tokens = self.tokenizer.tokens(view.surroundings.prose, begin=end.end)
        words = islice((token for token in tokens if token.kind is Kind.WORD), _TUNED.reach)
        return [self.vocabulary.word(token, "", view.memory) for token in words]

    def _rules_out(self, word: Word, language: str) -> bool:
        """Whether it is an everyday English word that the language lacks."""
        is_everyday = word.status is Status.ORDINARY and self._usage(word.key).zipf >= _TUNED.everyday
        return is_everyday and language not in self._leads(word.key)

    def _scores(self, before: Sequence[Word], word: Word, after: Sequence[Word]) -> Counter[str]:
        """Returns each language's score. A passage may begin or end anywhere, so the best run to each side counts."""
        return self._best_runs(reversed(before)) + self._best_runs(after) + Counter(self._leads(word.key))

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
