"""Some of the reasons not to change a word, which hold in any language: its spelling may be deliberate."""

import re

from purview.text.letters import Case, has_stretched_letter, with_runs_cut
from purview.text.tokens import CLOSING_QUOTES
from purview.view import View
from purview.view.draft import DraftVerdict

_ARROW = re.compile(r" ?(?:[-=]>|→)")


def is_in_open_quotation(view: View) -> bool:
    """Whether a quotation has begun in the sentence, so that a "[sic]" or a closing mark may be about to come."""
    between_words = "".join([word.gap for word in (*view.earlier, *view.words[: view.focus + 1])])
    return between_words.count('"') % 2 == 1 or between_words.count("“") > between_words.count("”")


def is_quoted_alone(draft: DraftVerdict) -> bool:
    after = draft.passage.layout.prose[draft.verdict.end : draft.verdict.end + 2]
    return draft.word.quoted and after.lstrip(".,").startswith(tuple(CLOSING_QUOTES))


def is_before_arrow(draft: DraftVerdict) -> bool:
    return bool(_ARROW.match(draft.passage.written, draft.verdict.end))


def would_lose_accent(draft: DraftVerdict) -> bool:
    return not draft.typed.isascii() and draft.meant.isascii()


def is_drawn_out(draft: DraftVerdict) -> bool:
    """Whether it is a word such as "sooo". A doubled letter that comes three times is only a key that bounced."""
    return has_stretched_letter(draft.typed) and with_runs_cut(draft.typed, 2, longest=3) != draft.meant


def would_be_all_capitals(draft: DraftVerdict) -> bool:
    # The lists have "FORTRAN" and "UNIX", which many write with one capital or none.
    word, suggestion = draft.word, draft.verdict.suggestions[0]
    is_restyled = word.case is Case.TITLE or (word.case is Case.LOWER and draft.meant != word.key)
    return is_restyled and len(suggestion) > 1 and suggestion.isupper()


def is_name_in_lower_case_in_file(draft: DraftVerdict) -> bool:
    """Whether it is a word such as "english", when only non-words are to be corrected, as in a file."""
    return draft.only_adds_capital and draft.word.is_nonword and draft.auto_level == "nonwords"
