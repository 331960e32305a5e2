"""The reasons not to change a word unasked, also called vetoes. `purview explain` prints those that apply.

A marked word is corrected automatically unless one of them does. The list, at the end of this file, has three parts:
reasons that lie in the word, in the text where it stands, and in the correction. An editor adds only what it alone
knows, such as an open completion.
"""

import re
from collections.abc import Callable, Iterator

from rapidfuzz.distance import OSA

from purview.engine.passage import Passage
from purview.engine.policy import capitals, mentions
from purview.engine.policy.draft import DraftVerdict
from purview.engine.policy.finger_slips import is_finger_slip
from purview.engine.settings import Settings
from purview.engine.verdicts import Verdict
from purview.text.letters import Case, fold
from purview.view import Status, Word

_ENDS_PATH = re.compile(r"[\s\u2012-\u2015]")
# How far to each side of a word a slash is looked for.
_LONGEST_PATH = 200


def reasons_not_to_change(draft: DraftVerdict) -> Iterator[str]:
    """Yields those that apply, each as it is found."""
    yield from _of_the_word(draft.word, draft.auto_level)
    yield from _of_the_text(draft.passage, draft.verdict.start, draft.verdict.end)
    if draft.verdict.suggestions:
        yield from (reason for reason, applies in _OF_THE_CORRECTION.items() if applies(draft))
    else:
        yield _NO_CORRECTION


def may_change_word(word: Word, passage: Passage, settings: Settings) -> bool:
    """Whether the word passes the first two parts of the list, which need no correction to be known."""
    if any(_of_the_word(word, passage.auto_level(settings))):
        return False
    return not any(_of_the_text(passage, word.token.start, word.token.end))


def may_change_early(word: Word, auto_level: str) -> bool:
    """Whether the word may be corrected before all the words after it have come. A real word's slip shows in those."""
    return word.is_nonword or word.status is Status.MISCASED_HERE or auto_level == "all"


def may_still_change(correction: Verdict, whole_text: Passage) -> bool:
    """Whether an automatic correction, which was decided on a part of a text, passes the list in the whole of it."""
    if any(_of_the_text(whole_text, correction.start, correction.end)):
        return False
    return not (correction.may_be_noun and fold(correction.text) in whole_text.identifiers)


def probability_needed(draft: DraftVerdict) -> float:
    """How likely the correction must be. It must be surer before the next word has come, or the rescorer answered."""
    look, thresholds = draft.look, draft.ranking.thresholds
    has_context = look.is_final or look.words_after == 1
    if not has_context or draft.awaits_rescorer:
        return thresholds.sure
    if draft.changes_only_capitals:
        return thresholds.capitals or thresholds.auto
    # Jargon is often mistaken for these kinds of slip, so they may need more.
    if OSA.distance(draft.typed, draft.meant) > 1:
        return thresholds.far or thresholds.auto
    if draft.meant.count(" ") > draft.typed.count(" "):
        return thresholds.split or thresholds.auto
    return thresholds.auto


def _of_the_word(word: Word, auto_level: str) -> Iterator[str]:
    return (reason for reason, applies in _OF_THE_WORD.items() if applies(word, auto_level))


def _of_the_text(passage: Passage, start: int, end: int) -> Iterator[str]:
    return (reason for reason, applies in _OF_THE_TEXT.items() if applies(passage, start, end))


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
    if draft.look.is_final:
        return False
    if not may_change_early(draft.word, draft.auto_level):
        return True
    if draft.look.words_after:
        return draft.look.words_after > 1
    # The next word may show this one to be a name, or to be quoted as it was found.
    may_be_name = draft.word.case is Case.TITLE or draft.word.status is Status.MISCASED_HERE
    may_be_joined_name = draft.only_adds_space and draft.view.begins_sentence
    return may_be_name or may_be_joined_name or mentions.is_in_open_quotation(draft.view)


def _is_beyond_finger_slips(draft: DraftVerdict) -> bool:
    """Whether this real word is the writer's own choice, when only slips of the fingers are to be corrected."""
    if draft.auto_level != "slips" or draft.word.is_nonword or draft.changes_only_capitals:
        return False
    return not is_finger_slip(draft.resources, draft.verdict)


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
_NO_CORRECTION = "there is no correction"
# Cheap and common ones come first, since checking stops at the first that applies.
_OF_THE_CORRECTION: dict[str, Callable[[DraftVerdict], bool]] = {
    "it is not sure enough": lambda draft: draft.verdict.probability < probability_needed(draft),
    "more words are awaited": _awaits_more_words,
    "the writer has undone it before": lambda draft: draft.view.memory.was_rejected(draft.typed),
    "it is no slip of the fingers": _is_beyond_finger_slips,
    # Its capitals may be the writer's choice.
    "it would be put all in capitals": capitals.would_be_all_capitals,
    "it is a name that only lacks its capital": capitals.is_name_in_lower_case_in_file,
    "its capitals may be those of a name": capitals.may_have_capitals_of_name,
    "it may be an initialism": capitals.may_be_initialism,
    "the writer does without capitals here": capitals.writer_omits_capitals,
    "the text has it as a variable": capitals.is_variable_nearby,
    "it may begin a fragment": lambda draft: capitals.sentence_start_doubts(draft).begins_fragment,
    "it may be a program's name": lambda draft: capitals.sentence_start_doubts(draft).names_program,
    "so rare a name may also be a term": capitals.is_rare_name,
    "it may be a particle within a name": capitals.may_be_particle,
    # It may be spoken of, or be something's name.
    "it is in quotation marks of its own": mentions.is_quoted_alone,
    "an arrow points from it": mentions.is_before_arrow,
    "its correction stands beside it": mentions.is_beside_its_correction,
    "the sentence speaks of spelling": mentions.sentence_is_about_spelling,
    "it may be cited from another language": mentions.may_be_foreign,
    "it would lose an accent": mentions.would_lose_accent,
    "a letter is stretched": mentions.is_drawn_out,
    "it may be a name": mentions.may_be_name,
    "a name fits here better than two words": mentions.may_be_joined_name,
    "it opens a sentence in lower case, as a program's name does": mentions.opens_sentence_in_lower_case,
    "it may be the plural of a word that is spoken of": mentions.may_be_plural_of_mentioned_word,
    "it may end a contraction that has a space for its apostrophe": mentions.may_end_contraction,
    "an apostrophe joins an ending to a term": mentions.is_inflected_term,
    "programmers use it": mentions.may_be_jargon,
    "the text has it as an identifier": lambda draft: draft.may_be_noun and draft.typed in draft.passage.identifiers,
}
REASONS_NOT_TO_CHANGE = (*_OF_THE_WORD, *_OF_THE_TEXT, _NO_CORRECTION, *_OF_THE_CORRECTION)
