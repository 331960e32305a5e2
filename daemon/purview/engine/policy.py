"""Whether a correction is made unasked. It is, unless one of these vetoes applies; `purview explain` names them.

An editor adds only what it alone knows, such as an open completion.
"""

import re
from typing import NamedTuple

from rapidfuzz.distance import OSA

from purview.engine.judge import Thresholds
from purview.engine.mentions import Mentions, is_split
from purview.engine.passage import Passage
from purview.engine.settings import Settings
from purview.engine.verdicts import Verdict
from purview.memory.document import DocumentMemory
from purview.text.letters import Case, fold
from purview.view import Status, View, Word

_PARTS_PATH = re.compile(r"[\s\u2012-\u2015]")
# How far to each side of a word a slash is looked for.
_LONGEST_PATH = 200


class Timing(NamedTuple):
    """When a word is looked at."""

    # How many words have followed it.
    words_after: int
    # Whether no more will be waited for.
    final: bool
    awaits_rescorer: bool = False


class Policy(NamedTuple):
    settings: Settings
    memory: DocumentMemory
    passage: Passage
    mentions: Mentions

    def may_change(self, word: Word) -> bool:
        """Whether it is worth an early look. Nearly every word fails the first test."""
        return (word.doubtful or self.settings.auto == "all") and not self._word_vetoes(word)

    def _word_vetoes(self, word: Word) -> list[str]:
        """Those that hold whatever the correction would be."""
        return _that_apply(
            {
                "automatic corrections are off": self.settings.auto == "off",
                "it is a real word": not word.doubtful and self.settings.auto != "all",
                "it is another dialect's spelling": word.status is Status.DIALECT,
                "it is part of an identifier": word.token.identifier,
            }
        ) or self._text_vetoes(word.token.start, word.token.end)

    def vetoes(self, view: View, verdict: Verdict, thresholds: Thresholds, timing: Timing) -> list[str]:
        word = view.word
        needed = None if self._awaits_next_word(view, verdict, timing) else _chance_needed(thresholds, timing)
        if needed and verdict.suggestions:
            needed = max(needed, _chance_against_jargon(thresholds, fold(verdict.text), fold(verdict.suggestions[0])))
        own = {
            "there is no correction": verdict.verdict != "correct",
            "the writer has undone it before": self.memory.was_rejected(fold(verdict.text)),
            "it would be put all in capitals": _capitalises(word, verdict),
            "more words are awaited": needed is None,
            f"it is less than {needed or 0:.1%} sure": needed is not None and verdict.probability < needed,
        }
        vetoes = (self._word_vetoes(word) or self._text_vetoes(verdict.start, verdict.end)) + _that_apply(own)
        return vetoes or _that_apply(self.mentions.vetoes(view, verdict))

    def _awaits_next_word(self, view: View, verdict: Verdict, timing: Timing) -> bool:
        """That word may show this one to be a name, or to be quoted as it was found."""
        if timing.words_after or timing.final:
            return False
        splits = any(is_split(fold(verdict.text), fold(meant)) for meant in verdict.suggestions[:1])
        return view.word.case is Case.TITLE or (splits and view.begins_sentence) or self.mentions.is_in_quotation(view)

    def _text_vetoes(self, start: int, end: int) -> list[str]:
        passage = self.passage
        return _that_apply(
            {
                "the text is protected": passage.layout.protects(start, end),
                "it may be part of a path": _is_in_path(passage.layout.prose, start, end),
                "there is markup within it": passage.layout.prose[start:end] != passage.written[start:end],
                "it was not just typed": not passage.is_fresh(start, end),
            }
        )


def _is_in_path(text: str, start: int, end: int) -> bool:
    """Whether a slash is joined to it, with no space between: `src/name`, `topic/fix-the-name`."""
    before = _PARTS_PATH.split(text[max(0, start - _LONGEST_PATH) : start])[-1]
    after = _PARTS_PATH.split(text[end : end + _LONGEST_PATH], maxsplit=1)[0]
    return "/" in before + text[start:end] + after


def _capitalises(word: Word, verdict: Verdict) -> bool:
    """The lists have "FORTRAN" and "UNIX", which many write with one capital or none."""
    meant = "".join(verdict.suggestions[:1])
    is_restyled = word.case is Case.TITLE or (word.case is Case.LOWER and fold(meant) != word.key)
    return is_restyled and len(meant) > 1 and meant.isupper()


def _that_apply(vetoes: dict[str, bool]) -> list[str]:
    return [name for name, applies in vetoes.items() if applies]


def _chance_needed(thresholds: Thresholds, timing: Timing) -> float | None:
    """A correction must be surer before the next word has come, or the rescorer has spoken. None if it must wait."""
    if not timing.final and timing.words_after > 1:
        return None
    has_context = timing.final or timing.words_after == 1
    return thresholds.auto if has_context and not timing.awaits_rescorer else thresholds.sure


def _chance_against_jargon(thresholds: Thresholds, typed: str, meant: str) -> float:
    if typed == meant:
        return thresholds.capitals
    if OSA.distance(typed, meant) > 1:
        return thresholds.far
    return thresholds.split if meant.count(" ") > typed.count(" ") else 0.0
