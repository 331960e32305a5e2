"""The reasons not to mark a word. It is marked unless one of them applies, and `purview explain` prints those that do.

The list is at the end of this file. Its first few reasons say that the judge's ranking is not enough. The rest say
that the text around a spelling shows it to be deliberate, whatever the judge makes of it.
"""

import re
from collections.abc import Callable, Iterator

from purview.engine.policy.draft import DraftVerdict
from purview.lexicon.tuning import tuned
from purview.models.ngrams import NUMBER
from purview.text.letters import APOSTROPHES, Case, without_accents
from purview.text.tokens import Kind
from purview.view import PATTERN, Status

_TUNED = tuned("deliberate")
# What may part the pieces of one word: a hyphen at the end of a line, or a space of no width.
_JOINT = r"(?:[-\u2010][ \t]*\r?\n[\s\u200b]{0,40}|\u200b+)"
_PIECE_AFTER = re.compile(rf"{_JOINT}(?P<piece>[^\W\d_]+|\Z)")
_JOINT_ALONE = re.compile(_JOINT)
_ASIDE = re.compile(r"""[\s\u200b"'”’]{0,9}[\[(][\W_]{0,3}(?P<word>[a-z]+)[\W_]{0,3}[\])]""")


def _is_real_word_alone(draft: DraftVerdict) -> bool:
    # Only its context or a rule can speak against a real word, however often that word is a slip.
    return not draft.word.is_nonword and draft.view.is_alone and not draft.ranking.best_is_from_rule


def _is_too_early(draft: DraftVerdict) -> bool:
    view, ranking = draft.view, draft.ranking
    is_newest_word = view.is_open and view.focus == len(view.words) - 1
    lacks_words = is_newest_word or not draft.look.has_all_words
    return lacks_words and ranking.wrong < ranking.thresholds.early


def _next_word_is_the_error(draft: DraftVerdict) -> bool:
    """Whether the next word has the likelier correction. Two real words that clash each look wrong."""
    view, ranking, following = draft.view, draft.ranking, draft.view.neighbour(1)
    if view.word.is_nonword or following is None or following.status in (Status.SYMBOL, Status.EXEMPT):
        return False
    if ranking.best is None or ranking.best.is_from_rule:
        return False
    of_next = draft.pipeline.rank(view._replace(focus=view.focus + 1, word=following))
    if of_next is None or not of_next.is_likely_enough_to_mark:
        return False
    if following.is_nonword:
        # It is wrong in any case, and explains this word only if its correction takes this word in.
        return of_next.best is not None and of_next.best.proposal.start == view.focus
    return of_next.keep < ranking.keep or of_next.best_is_from_rule


def _is_piece_of_word(draft: DraftVerdict) -> bool:
    word, before, is_word = draft.word, draft.view.in_sentence(-1), draft.resources.vocabulary.is_word
    if after := _PIECE_AFTER.match(draft.passage.layout.prose, word.token.end):
        rest_is_to_come = not after["piece"] and "\n" in after[0]
        if rest_is_to_come or (after["piece"] and is_word(word.token.text + after["piece"])):
            return True
    return bool(before and _JOINT_ALONE.fullmatch(word.gap) and is_word(before.token.text + word.token.text))


def _has_elided_letter(draft: DraftVerdict) -> bool:
    """Whether it is a word such as "goin'"."""
    word = draft.word
    if not draft.passage.layout.prose.startswith(tuple(APOSTROPHES), word.token.end):
        return False
    return any(
        word.key.endswith(ending) and draft.resources.vocabulary.is_word(word.token.text.lower() + dropped)
        for ending, dropped in draft.pack.facts["deliberate"]["elided"].items()
    )


def _is_followed_by_sic(draft: DraftVerdict) -> bool:
    aside = _ASIDE.match(draft.passage.layout.prose, draft.word.token.end)
    return bool(aside and aside["word"] in draft.pack.facts["deliberate"]["as-written"])


def _is_label(draft: DraftVerdict) -> bool:
    """Whether it is a lone capital that begins no phrase, as in "plan B"."""
    word, after = draft.word, draft.view.neighbour(1)
    if len(word.key) != 1 or word.case is Case.LOWER or draft.verdict.rule.startswith(PATTERN):
        return False
    begins_phrase = after and after.token.kind is Kind.WORD and after.gap.isspace() and len(after.key) > 1
    return not begins_phrase


def _has_deliberate_accent(draft: DraftVerdict) -> bool:
    # An accent takes an effort, so it is seldom a slip.
    has_accent = draft.word.key != without_accents(draft.word.key)
    would_lose_it = has_accent and bool(draft.verdict.suggestions) and draft.meant.isascii()
    return would_lose_it and draft.verdict.probability < _TUNED.likely


def _may_be_emphasis(draft: DraftVerdict) -> bool:
    if draft.verdict.rule != "doubled-word" or draft.verdict.probability >= _TUNED.likely:
        return False
    return draft.pack.tags.likeliest(draft.word.key) in draft.pack.facts["deliberate"]["repeated-for-emphasis"]


def _may_be_unit(draft: DraftVerdict) -> bool:
    """Whether it is a short word after a number. There are too many units to list."""
    word, before = draft.word, draft.view.in_sentence(-1)
    if not before or before.token.kind is not Kind.NUMBER or len(word.key) > _TUNED.longest_unit:
        return False
    if not word.is_nonword and draft.pack.usage.is_function_word(word.key):
        return False
    # "2019 teh" and "3 dyas" are slips all the same.
    return not _correction_often_follows_number(draft) and not draft.resources.vocabulary.is_known_slip(word.key)


def _correction_often_follows_number(draft: DraftVerdict) -> bool:
    if not draft.verdict.suggestions:
        return False
    model = draft.pack.words
    first_pair = model.encode([NUMBER, *draft.meant.split()])[:2]
    return bool(model.pair_cost(first_pair) < _TUNED.after_number)


# Cheap and common ones come first, since checking stops at the first that applies.
REASONS_NOT_TO_MARK: dict[str, Callable[[DraftVerdict], bool]] = {
    "it is not likely enough to be wrong": lambda draft: not draft.ranking.is_likely_enough_to_mark,
    "it is a real word with no context": _is_real_word_alone,
    "the words still to come may show it to be right": _is_too_early,
    "the next word is likelier to be the wrong one": _next_word_is_the_error,
    "the writer has rejected its correction here": lambda draft: draft.view.memory.is_left_alone(draft.typed),
    "it is a piece of a longer word": _is_piece_of_word,
    "an apostrophe stands for its last letter": _has_elided_letter,
    "it is followed by [sic]": _is_followed_by_sic,
    "it is a letter used as a label": _is_label,
    "a name is spelt as its owner spells it": lambda draft: draft.verdict.rule == "dialect" and draft.view.may_be_name,
    "its accent was typed on purpose": _has_deliberate_accent,
    "it may be repeated for emphasis": _may_be_emphasis,
    "it may be a unit": _may_be_unit,
}


def reasons_not_to_mark(draft: DraftVerdict) -> Iterator[str]:
    """Yields those that apply, each as it is found."""
    return (reason for reason, applies in REASONS_NOT_TO_MARK.items() if applies(draft))
