"""The reasons not to mark a word. It is marked unless one of them applies, and `purview explain` prints those that do.

The list is at the end of this file. Its first few reasons say that the judge's ranking is not enough. The rest say
that the text around a spelling shows it to be deliberate, whatever the judge makes of it. The language adds its own.
"""

import re
from functools import partial

from purview.languages.interface import Language, Reason
from purview.text.letters import Case
from purview.text.tokens import Kind
from purview.view import PATTERN, Status
from purview.view.draft import DraftVerdict

# What may part the pieces of one word: a hyphen at the end of a line, or a space of no width.
_JOINT = r"(?:[-\u2010][ \t]*\r?\n[\s\u200b]{0,40}|\u200b+)"
_PIECE_AFTER = re.compile(rf"{_JOINT}(?P<piece>[^\W\d_]+|\Z)")
_JOINT_ALONE = re.compile(_JOINT)
_WORDS_AFTER_GAP = 2


def _is_real_word_alone(draft: DraftVerdict) -> bool:
    # Only its context or a rule can speak against a real word, however often that word is a slip.
    return not draft.word.is_nonword and draft.view.is_alone and not draft.ranking.best_is_from_rule


def _is_too_early(draft: DraftVerdict) -> bool:
    view, ranking = draft.view, draft.ranking
    if draft.word.status is Status.GAP and draft.passage.is_being_typed:
        # The writer has only paused, and what belongs in a gap depends on the words after it.
        return view.ends_in_word and draft.look.words_after < _WORDS_AFTER_GAP
    lacks_words = view.ends_at_focus or draft.look.stage != "final"
    return lacks_words and ranking.wrong < ranking.thresholds.early


def _next_word_is_the_error(language: Language, draft: DraftVerdict) -> bool:
    """Whether the next word has the likelier correction. Two real words that clash each look wrong."""
    view, ranking, following = draft.view, draft.ranking, draft.view.neighbour(1)
    if view.word.is_nonword or following is None or following.status in (Status.SYMBOL, Status.EXEMPT):
        return False
    if ranking.best is None or ranking.best.is_from_rule:
        return False
    of_next = language.rank(view._replace(focus=view.focus + 1, word=following))
    if of_next is None or not of_next.is_likely_enough_to_mark:
        return False
    if following.is_nonword:
        # It is wrong in any case, and explains this word only if its correction takes this word in.
        return of_next.best is not None and of_next.best.proposal.start == view.focus
    # A correction that takes in the word before has its own cause, whatever a rule says of the next.
    return of_next.keep < ranking.keep or (of_next.best_is_from_rule and ranking.best.proposal.start == view.focus)


def _is_piece_of_word(language: Language, draft: DraftVerdict) -> bool:
    word, before, is_word = draft.word, draft.view.in_sentence(-1), language.is_word
    if after := _PIECE_AFTER.match(draft.passage.layout.prose, word.token.end):
        rest_is_to_come = not after["piece"] and "\n" in after[0]
        if rest_is_to_come or (after["piece"] and is_word(word.token.text + after["piece"])):
            return True
    return bool(before and _JOINT_ALONE.fullmatch(word.gap) and is_word(before.token.text + word.token.text))


def _is_label(draft: DraftVerdict) -> bool:
    """Whether it is a lone capital that begins no phrase, as in "plan B"."""
    word, after = draft.word, draft.view.neighbour(1)
    if len(word.key) != 1 or word.case is Case.LOWER or draft.verdict.rule.startswith(PATTERN):
        return False
    begins_phrase = after and after.token.kind is Kind.WORD and after.gap.isspace() and len(after.key) > 1
    return not begins_phrase


def reasons_not_to_mark(language: Language) -> dict[str, Reason]:
    """Returns them by name. Cheap and common ones come first, since checking stops at the first that applies."""
    return {
        "it is not likely enough to be wrong": lambda draft: not draft.ranking.is_likely_enough_to_mark,
        "it is a real word with no context": _is_real_word_alone,
        "the words still to come may show it to be right": _is_too_early,
        "the next word is likelier to be the wrong one": partial(_next_word_is_the_error, language),
        "the writer has rejected its correction here": lambda draft: draft.view.memory.is_left_alone(draft.typed),
        "it is a piece of a longer word": partial(_is_piece_of_word, language),
        "it is a letter used as a label": _is_label,
        "a name is spelt as its owner spells it": lambda draft: (
            draft.verdict.rule == "dialect" and draft.view.may_be_name
        ),
        **language.reasons_not_to_mark,
    }
