"""Runs the engine over annotated text, and keeps each look at a word with the outcomes that would have been right."""

import sys
from collections.abc import Collection, Iterator
from typing import NamedTuple

from purview.engine.checker import Checker
from purview.engine.settings import Settings
from purview.evaluate.annotated import OPTIONAL, PLANTED, Record
from purview.languages.english.language import English
from purview.languages.english.ranking.candidates import CandidateFinder
from purview.languages.english.ranking.judge import GAP_SCREEN, NONWORD_SCREEN, SCREEN, classifier_name
from purview.lexicon.tuning import tuned
from purview.view import Features, Options, Status, View
from purview.view.draft import DraftVerdict

_TUNED = tuned("training")
KEEP_OUTCOME, OTHER_ERROR_OUTCOME, FIRST_CANDIDATE = range(3)


class Example(NamedTuple):
    """One look at one word, as the judge is fitted to it."""

    # The name of the classifier that judges it.
    classifier: str
    # The features for keeping the text, for an error that no candidate corrects, and for each candidate.
    outcomes: list[Features]
    # The indexes of the outcomes that are right.
    right: list[int]
    # Whether this was the word's last look, or an earlier one with less context.
    is_last_look: bool
    # A list of misspellings shows which correction is best, but not how often a word is wrong.
    is_known_error: bool
    # The `fold_key` of its record.
    fold_key: int
    # How many characters came before the word.
    depth: int = 0
    is_planted: bool = False


def right_outcomes(record: Record, options: Options) -> list[int]:
    """Returns the indexes of the outcomes that the annotation makes right; none where it does not say."""
    token = options.view.word.token
    touched = [error for error in record.errors if error.touches(token.start, token.end)]
    right = []
    for number, candidate in enumerate(options.candidates, FIRST_CANDIDATE):
        start, end = options.view.span(*candidate.proposal.indexes)
        replacement = candidate.proposal.replacement
        if replacement is not None and record.corrected_by(start, end, replacement):
            right.append(number)
    if right or record.text.isalpha():
        return right
    if options.view.word.status is Status.MISCASED_HERE:
        return [] if touched else [KEEP_OUTCOME]
    if options.view.word.status is Status.GAP:
        return [KEEP_OUTCOME]
    if not options.view.word.is_nonword:
        if not touched:
            return [KEEP_OUTCOME]
        numbered = enumerate(options.candidates, FIRST_CANDIDATE)
        return [KEEP_OUTCOME, *(number for number, candidate in numbered if candidate.proposal.replacement is None)]
    if any(error.kind != OPTIONAL and error.start < error.end for error in touched):
        return [OTHER_ERROR_OUTCOME]
    return [] if touched else [KEEP_OUTCOME]


def examples(checker: Checker, settings: Settings, records: list[Record], real_words: bool = True) -> Iterator[Example]:
    """Yields an example for each look at each word. It alters the `checker`, which is of no other use afterwards.

    Without `real_words`, only the capitals of those are judged, which is many times faster.
    """
    settings = settings.updated({"dialect": settings.dialect})
    english = _searching_widely(checker, settings)
    # Gaps are learned from other documents, since most sets do not label them.
    english.doubts_gap = lambda view: False
    classifiers = english.judge.classifiers
    # With no automatic corrections to cut them short, every word has all its looks.
    for name, classifier in classifiers.items():
        unreachable = classifier.thresholds._replace(auto=2.0, sure=2.0)
        classifiers[name] = classifier._replace(thresholds=unreachable)
    if not real_words:
        _pass_real_words(english.finder)
    for record in records:
        drafts: list[DraftVerdict] = []
        list(checker.window(settings, observer=drafts.append).read(record.text))
        yield from filter(None, (example_of(record, draft) for draft in drafts))


def gap_examples(checker: Checker, settings: Settings, records: list[Record]) -> Iterator[Example]:
    """Yields an example for each gap that is judged. It alters the `checker` too."""
    settings = settings.updated({"dialect": settings.dialect})
    _searching_widely(checker, settings, of_gaps=True)
    for record in records:
        drafts: list[DraftVerdict] = []
        list(checker.window(settings, observer=drafts.append).read(record.text))
        yield from filter(None, (example_of(record, draft) for draft in drafts if draft.word.status is Status.GAP))


def _searching_widely(checker: Checker, settings: Settings, of_gaps: bool = False) -> English:
    """Returns English with more suspects among the words or the gaps, and without their screens.

    The rescorer, though, learns from what it will be shown.
    """
    if settings.neural:
        return checker.pipeline(settings).language
    hide_screens(checker, (GAP_SCREEN,) if of_gaps else (SCREEN, NONWORD_SCREEN))
    english = checker.pipeline(settings).language
    if of_gaps:
        english.resources.detector.gap_threshold -= _TUNED.wider_search
    else:
        english.resources.detector.threshold -= _TUNED.wider_search
    return english


def hide_screens(checker: Checker, names: Collection[str]) -> None:
    """Has the checker do without these screens, since one must not choose what is to be learned from."""
    forest = checker.pack.forest
    checker.pack.forest = lambda name: None if name in names else forest(name)


def _pass_real_words(finder: CandidateFinder) -> None:
    find = finder.find

    def find_unless_real(view: View, known: Options | None = None) -> Options | None:
        return None if view.word.status is Status.ORDINARY else find(view, known)

    finder.find = find_unless_real  # type: ignore[method-assign]


def example_of(record: Record, draft: DraftVerdict) -> Example | None:
    options, token = draft.ranking.options, draft.ranking.options.view.word.token
    if not (right := right_outcomes(record, options)):
        return None
    span = draft.verdict.span if draft.word.status is Status.GAP else (token.start, token.end)
    outcomes = [options.keep, options.other_error, *(candidate.features for candidate in options.candidates)]
    return Example(
        classifier_name(options),
        list(map(_compact, outcomes)),
        right,
        is_last_look=draft.look.stage != "early",
        is_known_error=record.text.isalpha(),
        fold_key=record.fold_key,
        depth=token.start,
        is_planted=any(e.kind.startswith(PLANTED) and e.touches(*span) for e in record.errors),
    )


def _compact(features: Features) -> Features:
    """Returns the features that are not 0, with their names interned to save memory."""
    return {sys.intern(name): value for name, value in features.items() if value}
