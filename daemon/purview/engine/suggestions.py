"""What else a word might have been, for a writer who asks though nothing is marked."""

from purview.engine.court import Court
from purview.engine.findings import finding
from purview.propose.view import Standing, View


def suggestions(court: Court, text: str, view: View, apostrophe: str) -> tuple[str, ...]:
    """The word in focus is heard as if the lexicon lacked it."""
    word = view.word._replace(standing=Standing.UNKNOWN)
    words = [*view.words[: view.focus], word, *view.words[view.focus + 1 :]]
    ruling = court.opinion(court.hear(view._replace(words=words, word=word))).ruling
    alone = [
        (1.0, candidate)
        for _, candidate in ruling.candidates
        if candidate.proposal[:2] == (view.focus, view.focus + 1) and candidate.proposal.replacement
    ]
    offered = finding(text, view, ruling._replace(candidates=alone), 0.0, apostrophe).suggestions
    return tuple(suggestion for suggestion in offered if suggestion != word.token.text)
