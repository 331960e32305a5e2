"""The reasons not to change a word unasked, also called vetoes. `purview explain` prints those that apply.

A marked word is corrected automatically unless one of them does. The list, at the end of this file, has three parts:
reasons that lie in the word, in the text where it stands, and in the correction. The language adds its own to the
last. An editor adds only what it alone knows, such as an open completion.
"""

import re
from collections.abc import Callable
from functools import partial

from rapidfuzz.distance import OSA

from purview.engine.policy import deliberate
from purview.languages.interface import Language, Reason
from purview.text.letters import Case, fold
from purview.view import Status, Word
from purview.view.draft import DraftVerdict
from purview.view.passage import Passage
from purview.view.verdicts import Verdict

_ENDS_PATH = re.compile(r"[\s\u2012-\u2015]")
# How far to each side of a word a slash is looked for.
_LONGEST_PATH = 200


def reasons_not_to_change(language: Language) -> dict[str, Reason]:
    """Returns them by name. Those that lie in the correction never apply to a word that has none."""
    return {
        **{name: partial(_lies_in_word, applies) for name, applies in _OF_THE_WORD.items()},
        **{name: partial(_lies_in_text, applies) for name, applies in _OF_THE_TEXT.items()},
        "there is no correction": lambda draft: not draft.verdict.suggestions,
        **{
            name: partial(_lies_in_correction, applies)
            for name, applies in (_OF_THE_CORRECTION | language.reasons_not_to_change).items()
        },
    }


def may_change_word(word: Word, passage: Passage, auto_level: str) -> bool:
    """Whether the word passes the first two parts of the list, which need no correction to be known."""
    if any(applies(word, auto_level) for applies in _OF_THE_WORD.values()):
        return False
    return _may_change_text(passage, word.token.start, word.token.end)


def may_change_early(word: Word, auto_level: str) -> bool:
    """Whether the word may be corrected before all the words after it have come. A real word's slip shows in those."""
    return word.is_nonword or word.status is Status.MISCASED_HERE or auto_level == "all"


def may_still_change(correction: Verdict, whole_text: Passage) -> bool:
    """Whether an automatic correction, which was decided on a part of a text, passes the list in the whole of it."""
    if not _may_change_text(whole_text, *correction.span):
        return False
    return not (correction.may_be_noun and fold(correction.text) in whole_text.identifiers)


def probability_needed(draft: DraftVerdict) -> float:
    """How likely the correction must be. It must be surer before the next word has come, or the rescorer answered."""
    look, thresholds = draft.look, draft.ranking.thresholds
    has_context = look.stage == "final" or look.words_after == 1
    if not has_context or draft.awaits_rescorer:
        return thresholds.sure
    if draft.changes_only_capitals:
        return thresholds.capitals or thresholds.auto
    if thresholds.agreed and draft.ranking.repeats_sure_correction:
        return thresholds.agreed
    # Jargon is often mistaken for these kinds of slip, so they may need more.
    if OSA.distance(draft.typed, draft.meant) > 1:
        return thresholds.far or thresholds.auto
    if draft.meant.count(" ") > draft.typed.count(" "):
        return thresholds.split or thresholds.auto
    return thresholds.auto


def _lies_in_word(applies: Callable[[Word, str], bool], draft: DraftVerdict) -> bool:
    return applies(draft.word, draft.auto_level)


def _lies_in_text(applies: Callable[[Passage, int, int], bool], draft: DraftVerdict) -> bool:
    return applies(draft.passage, *draft.verdict.span)


def _lies_in_correction(applies: Reason, draft: DraftVerdict) -> bool:
    return bool(draft.verdict.suggestions) and applies(draft)


def _may_change_text(passage: Passage, start: int, end: int) -> bool:
    return not any(applies(passage, start, end) for applies in _OF_THE_TEXT.values())


def _is_in_path(passage: Passage, start: int, end: int) -> bool:
    """Whether a slash is joined to it, with no space between: `src/name`, `topic/fix-the-name`."""
    text = passage.layout.prose
    before = _ENDS_PATH.split(text[max(0, start - _LONGEST_PATH) : start])[-1]
    after = _ENDS_PATH.split(text[end : end + _LONGEST_PATH], maxsplit=1)[0]
    return "/" in before + text[start:end] + after


def _has_markup(passage: Passage, start: int, end: int) -> bool:
    return passage.layout.prose[start:end] != passage.written[start:end]


def _awaits_more_words(draft: DraftVerdict) -> bool:
    """Whether the correction must wait. Only a look with no word after it, with one, or with all may make one."""
    if draft.look.stage == "final":
        return False
    if not may_change_early(draft.word, draft.auto_level):
        return True
    if draft.look.words_after:
        return draft.look.words_after > 1
    # The next word may show this one to be a name, or to be quoted as it was found.
    may_be_name = draft.word.case is Case.TITLE or draft.word.status is Status.MISCASED_HERE
    may_be_joined_name = draft.only_adds_space and draft.view.begins_sentence
    return may_be_name or may_be_joined_name or deliberate.is_in_open_quotation(draft.view)


_OF_THE_WORD: dict[str, Callable[[Word, str], bool]] = {
    "automatic corrections are off": lambda word, level: level == "off",
    "it is a real word": lambda word, level: level == "nonwords" and not word.is_nonword,
    "it has a digit or a punctuation mark in it": lambda word, level: (
        level == "nonwords" and word.status is Status.STRAY_KEY
    ),
    "it is another dialect's spelling": lambda word, level: word.status is Status.DIALECT,
    "it is part of an identifier": lambda word, level: word.token.identifier,
}
_OF_THE_TEXT: dict[str, Callable[[Passage, int, int], bool]] = {
    "the text is protected": lambda passage, start, end: passage.layout.protects(start, end),
    "it may be part of a path": _is_in_path,
    "there is markup within it": _has_markup,
    "it was not just typed": lambda passage, start, end: not passage.may_change(start, end),
}
# Cheap and common ones come first, since checking stops at the first that applies.
_OF_THE_CORRECTION: dict[str, Reason] = {
    "it is not sure enough": lambda draft: draft.verdict.probability < probability_needed(draft),
    "more words are awaited": _awaits_more_words,
    "the language of its sentence is not sure": lambda draft: not draft.is_language_sure,
    "the writer has undone it before": lambda draft: draft.view.memory.was_rejected(draft.typed),
    "it would be put all in capitals": deliberate.would_be_all_capitals,
    "it is a name that only lacks its capital": deliberate.is_name_in_lower_case_in_file,
    "it is in quotation marks of its own": deliberate.is_quoted_alone,
    "an arrow points from it": deliberate.is_before_arrow,
    "it would lose an accent": deliberate.would_lose_accent,
    "a letter is stretched": deliberate.is_drawn_out,
    "the text has it as an identifier": lambda draft: draft.may_be_noun and draft.typed in draft.passage.identifiers,
}
