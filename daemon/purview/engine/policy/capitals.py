"""Follows the writer in capitals: the reasons not to change a word's, and the capitals that a suggestion gets."""

from purview.lexicon.tuning import tuned
from purview.text.letters import Case, has_two_capitals
from purview.view import Resources, Status, View, Word
from purview.view.capitals import openings_before, sentence_end_before

_TUNED = tuned("mentions")


def capital_vetoes(resources: Resources, view: View, meant: str) -> dict[str, bool]:
    """For a correction that changes only the word's capitals."""
    word = view.word
    if word.case is not Case.LOWER:
        is_name = resources.pack.lexicon.usage(word.key).capital_share >= _TUNED.name_share
        return {
            "its capitals may be those of a name": view.may_be_name and not is_name and meant[0].isupper(),
            "it may be an initialism": _may_be_initialism(resources, view),
        }
    is_pronoun = word.key == resources.pack.facts["letter-i"]["pronoun"]
    vetoes = {
        "the writer does without capitals here": not openings_before(resources.pack, view).show_capitals,
        "the text has it as a variable": is_pronoun and _is_variable_nearby(view),
    }
    if word.status is Status.MISCASED_HERE and not is_pronoun:
        vetoes |= _opening_vetoes(resources, view)
    elif word.status is Status.MISCASED and sentence_end_before(view) is None:
        vetoes |= {
            "so rare a name may also be a term": resources.pack.lexicon.usage(word.key).zipf < _TUNED.rare_name,
            "it may be a particle within a name": _may_be_particle(view),
        }
    return vetoes


def in_writers_style(resources: Resources, view: View, suggestions: tuple[str, ...]) -> tuple[str, ...]:
    """The suggestions for a word that was typed in lower case."""
    is_first = sentence_end_before(view) is not None
    if not is_first and suggestions[0].islower():
        return suggestions
    openings = openings_before(resources.pack, view)
    if openings.show_lower_case:
        return tuple(dict.fromkeys(meant.lower() for meant in suggestions if meant.lower() != view.word.key))
    if is_first and openings.show_capitals and not any(_opening_vetoes(resources, view).values()):
        return tuple(dict.fromkeys(meant[0].upper() + meant[1:] if meant.islower() else meant for meant in suggestions))
    return suggestions


def _opening_vetoes(resources: Resources, view: View) -> dict[str, bool]:
    """The reasons why a word after a stop may not begin a sentence, or may begin one in lower case."""
    end = sentence_end_before(view)
    assert end
    (last, stop), facts, after = end, resources.pack.facts["capitals"], view.neighbour(1)
    begins_paragraph = view.surroundings.prose.count("\n", stop.token.end, view.word.token.start) > 0
    has_verb = any(_has_tag(resources, word, facts["finite-verbs"]) for word in view.words)
    is_subject = after is not None and _has_tag(resources, after, facts["after-name"])
    return {
        "it may follow an abbreviation": stop.token.text == "." and _may_be_abbreviation(resources, last),
        "the mark before it may be part of a name": stop.token.text != "." and last.case is not Case.LOWER,
        "it may begin a fragment": begins_paragraph and not has_verb,
        "it may be a program's name": is_subject and _has_tag(resources, view.word, facts["may-be-names"]),
    }


def _has_tag(resources: Resources, word: Word, tags: list[str]) -> bool:
    """Whether its likeliest tag is one of these. A contraction has two."""
    return any(tag in tags for tag in resources.pack.tags.ranked(word.key)[0][0].split("+"))


def _may_be_abbreviation(resources: Resources, word: Word) -> bool:
    if word.status is Status.SYMBOL or word.corrected or len(word.key) > _TUNED.longest_abbreviation:
        return False
    return bool(resources.vocabulary.rarity(word.key) > _TUNED.abbreviation_rarity or len(word.key) == 1)


def _may_be_initialism(resources: Resources, view: View) -> bool:
    """Such as "IT", which the lists have so, or "ORed". Only a small word that opens a sentence is likelier."""
    word, pack = view.word, resources.pack
    if word.case is Case.UPPER:
        category = pack.lexicon.category(word.key)
        return bool(category and Case.UPPER in category.cases)
    has_ending = has_two_capitals(word.token.text) and word.key[2:] in pack.facts["capitals"]["endings"]
    return has_ending and not (view.begins_sentence and pack.usage.is_function_word(word.key))


def _may_be_particle(view: View) -> bool:
    neighbours = view.in_sentence(-1), view.neighbour(1)
    is_between_names = all(word and word.case is Case.TITLE and word.key[1:] for word in neighbours)
    return is_between_names and view.word.key.isalpha() and len(view.word.key) <= _TUNED.longest_particle


def _is_variable_nearby(view: View) -> bool:
    nearby = (*view.previous, *view.earlier, *view.words)
    return any(word.token.text == view.word.token.text and word.status is Status.EXEMPT for word in nearby)
