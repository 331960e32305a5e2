"""Some of the reasons not to change a word: its capitals may be the writer's choice."""

from purview.engine.policy.draft import DraftVerdict
from purview.engine.policy.sentence_start import Doubts, doubts_about_capital
from purview.lexicon.tuning import tuned
from purview.text.letters import Case, has_two_capitals
from purview.view import Status
from purview.view.capitals import sentence_end_before, sentence_starts_before

_TUNED = tuned("mentions")


def would_be_all_capitals(draft: DraftVerdict) -> bool:
    # The lists have "FORTRAN" and "UNIX", which many write with one capital or none.
    word, suggestion = draft.word, draft.verdict.suggestions[0]
    is_restyled = word.case is Case.TITLE or (word.case is Case.LOWER and draft.meant != word.key)
    return is_restyled and len(suggestion) > 1 and suggestion.isupper()


def is_name_in_lower_case_in_file(draft: DraftVerdict) -> bool:
    """Whether it is a word such as "english", when only non-words are to be corrected, as in a file."""
    return _adds_capital(draft) and draft.word.is_nonword and draft.auto_level == "nonwords"


def may_have_capitals_of_name(draft: DraftVerdict) -> bool:
    if not _alters_capitals(draft) or not draft.view.may_be_name:
        return False
    is_known_name = draft.pack.lexicon.usage(draft.word.key).capital_share >= _TUNED.name_share
    suggestion = draft.verdict.suggestions[0]
    return not is_known_name and suggestion[0].isupper()


def may_be_initialism(draft: DraftVerdict) -> bool:
    """Whether it is a word such as "IT", which the lists have in capitals, or such as "ORed"."""
    if not _alters_capitals(draft):
        return False
    word, pack = draft.word, draft.pack
    if word.case is Case.UPPER:
        category = pack.lexicon.category(word.key)
        return bool(category and Case.UPPER in category.cases)
    has_ending = has_two_capitals(word.token.text) and word.key[2:] in pack.facts["capitals"]["endings"]
    # Only a function word that opens a sentence is likelier to be a slip of the shift key.
    return has_ending and not (draft.view.begins_sentence and pack.usage.is_function_word(word.key))


def writer_omits_capitals(draft: DraftVerdict) -> bool:
    return _adds_capital(draft) and not sentence_starts_before(draft.pack, draft.view).show_capitals


def is_variable_nearby(draft: DraftVerdict) -> bool:
    """Whether it is "i", and this sentence or the last has "i" as a variable."""
    if not _adds_capital(draft) or not _is_pronoun_i(draft):
        return False
    view = draft.view
    nearby = (*view.previous, *view.earlier, *view.words)
    return any(word.token.text == view.word.token.text and word.status is Status.EXEMPT for word in nearby)


def sentence_start_doubts(draft: DraftVerdict) -> Doubts:
    """Returns the doubts about giving it a capital for beginning a sentence, if that is the correction."""
    if _adds_capital(draft) and draft.word.status is Status.MISCASED_HERE and not _is_pronoun_i(draft):
        return doubts_about_capital(draft.resources, draft.view)
    return Doubts()


def is_rare_name(draft: DraftVerdict) -> bool:
    return _adds_capital_to_name(draft) and draft.pack.lexicon.usage(draft.word.key).zipf < _TUNED.rare_name


def may_be_particle(draft: DraftVerdict) -> bool:
    """Whether it is a short word between two names, such as "van" or "ben"."""
    if not _adds_capital_to_name(draft):
        return False
    neighbours = draft.view.in_sentence(-1), draft.view.neighbour(1)
    is_between_names = all(word and word.case is Case.TITLE and len(word.key) > 1 for word in neighbours)
    return is_between_names and draft.word.key.isalpha() and len(draft.word.key) <= _TUNED.longest_particle


def _adds_capital(draft: DraftVerdict) -> bool:
    return draft.changes_only_capitals and draft.word.case is Case.LOWER


def _alters_capitals(draft: DraftVerdict) -> bool:
    """Whether the correction only changes the capitals of a word that was typed with some."""
    return draft.changes_only_capitals and draft.word.case is not Case.LOWER


def _adds_capital_to_name(draft: DraftVerdict) -> bool:
    return _adds_capital(draft) and draft.word.status is Status.MISCASED and sentence_end_before(draft.view) is None


def _is_pronoun_i(draft: DraftVerdict) -> bool:
    return bool(draft.word.key == draft.pack.facts["letter-i"]["pronoun"])
