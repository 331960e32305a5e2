"""Whether a correction is made unasked. It is, unless one of these vetoes applies; `purview explain` names them.

An editor adds only what it alone knows, such as an open completion.
"""

import re
from typing import NamedTuple

from rapidfuzz.distance import OSA

from purview.engine.passage import Passage
from purview.engine.pipeline import Pipeline
from purview.engine.policy.capitals import capital_vetoes, in_writers_style
from purview.engine.policy.finger_slips import is_finger_slip
from purview.engine.policy.mentions import Mentions, is_split
from purview.engine.ranking.judge import Ranking, Thresholds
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


class Policy:
    def __init__(self, pipeline: Pipeline, memory: DocumentMemory, passage: Passage) -> None:
        self._resources, self._memory, self._passage = pipeline.resources, memory, passage
        self._level = pipeline.settings.auto_when_typing if passage.is_being_typed else pipeline.settings.auto
        self.mentions = Mentions(pipeline.resources, passage)

    def may_change_early(self, word: Word, may_be_miscased: bool = False) -> bool:
        """Whether it is worth an early look. Nearly every word fails the first test."""
        is_suspect = word.is_nonword or may_be_miscased or self._level == "all"
        return is_suspect and not self._word_vetoes(word)

    def _word_vetoes(self, word: Word) -> list[str]:
        """Those that hold whatever the correction would be."""
        return _that_apply(
            {
                "automatic corrections are off": self._level == "off",
                "it is a real word": not word.is_nonword and self._level == "nonwords",
                "it has more than letters": word.status is Status.STRAY_KEY and self._level == "nonwords",
                "it is another dialect's spelling": word.status is Status.DIALECT,
                "it is part of an identifier": word.token.identifier,
            }
        ) or self._text_vetoes(word.token.start, word.token.end)

    def vetoes(self, ranking: Ranking, verdict: Verdict, timing: Timing) -> list[str]:
        view, thresholds, word = ranking.options.view, ranking.thresholds, ranking.options.view.word
        needed = None if self._awaits_next_word(view, verdict, timing) else _chance_needed(thresholds, timing)
        if needed and verdict.suggestions:
            needed = max(needed, _chance_against_jargon(thresholds, fold(verdict.text), fold(verdict.suggestions[0])))
        own = {
            "there is no correction": verdict.verdict != "correct",
            "the writer has undone it before": self._memory.was_rejected(fold(verdict.text)),
            "it would be put all in capitals": _capitalises(word, verdict),
            "more words are awaited": needed is None,
            f"it is less than {needed or 0:.1%} sure": needed is not None and verdict.probability < needed,
        }
        vetoes = (self._word_vetoes(word) or self._text_vetoes(verdict.start, verdict.end)) + _that_apply(own)
        return vetoes or _that_apply(self._vetoes_of_correction(view, verdict))

    def _vetoes_of_correction(self, view: View, verdict: Verdict) -> dict[str, bool]:
        """These are slower, and so are tried only on a correction that is sure."""
        if fold(verdict.text) == fold(verdict.suggestions[0]):
            is_name = view.word.case is Case.LOWER and view.word.is_nonword
            own = {"it is a word, in lower case": is_name and self._level == "nonwords"}
            own |= capital_vetoes(self._resources, view, verdict.suggestions[0])
        else:
            needs_slip = not view.word.is_nonword and self._level == "slips"
            own = {"it is no slip of the fingers": needs_slip and not is_finger_slip(self._resources, verdict)}
        return own | self.mentions.vetoes(view, verdict)

    def with_writers_capitals(self, view: View, verdict: Verdict) -> Verdict:
        """A word that is respelt also gets the capital that its sentence lacks, or none if the writer uses none."""
        if self._level not in ("slips", "all") or not verdict.text.islower() or not verdict.suggestions:
            return verdict
        if fold(verdict.text) == fold(verdict.suggestions[0]):
            return verdict
        return verdict._replace(suggestions=in_writers_style(self._resources, view, verdict.suggestions))

    def _awaits_next_word(self, view: View, verdict: Verdict, timing: Timing) -> bool:
        """That word may show this one to be a name, or to be quoted as it was found."""
        if timing.words_after or timing.final:
            return False
        splits = any(is_split(fold(verdict.text), fold(meant)) for meant in verdict.suggestions[:1])
        may_be_name = view.word.case is Case.TITLE or view.word.status is Status.MISCASED_HERE
        return may_be_name or (splits and view.begins_sentence) or self.mentions.is_in_quotation(view)

    def _text_vetoes(self, start: int, end: int) -> list[str]:
        passage = self._passage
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
