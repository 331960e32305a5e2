"""Whether a lower-case word after a full stop really begins a sentence, and should have a capital."""

from typing import NamedTuple

from purview.view import Resources, View, Word
from purview.view.capitals import sentence_end_before


class Doubts(NamedTuple):
    """The ways in which the word may be right without a capital."""

    begins_fragment: bool = False
    names_program: bool = False


def doubts_about_capital(resources: Resources, view: View) -> Doubts:
    """Returns the doubts about the word in focus. There are none if it does not follow the end of a sentence."""
    end = sentence_end_before(view)
    if end is None:
        return Doubts()
    stop = end.stop
    facts, after = resources.pack.facts["capitals"], view.neighbour(1)
    begins_paragraph = "\n" in view.surroundings.prose[stop.token.end : view.word.token.start]
    has_verb = any(_has_tag(resources, word, facts["finite-verbs"]) for word in view.words)
    is_subject = after is not None and _has_tag(resources, after, facts["after-name"])
    return Doubts(
        begins_fragment=begins_paragraph and not has_verb,
        names_program=is_subject and _has_tag(resources, view.word, facts["may-be-names"]),
    )


def _has_tag(resources: Resources, word: Word, tags: list[str]) -> bool:
    """Whether its likeliest tag is one of these. A contraction has two."""
    return any(tag in tags for tag in resources.pack.tags.likeliest(word.key).split("+"))
