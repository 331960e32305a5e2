"""Fits the rescorer's trees: first its screen, and then its judge on what that screen lets through.

Both start from the first judge's scores, which would be too good on records that it was fitted to. So each record is
read with the trees of its fold, which have never seen it.
"""

from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import cache, partial
from pathlib import Path
from typing import NamedTuple, TypeVar

from builder.documents import SPECIALIST_SET, Sets, is_word_list
from purview import paths
from purview.engine.checker import Checker
from purview.engine.pipeline import Pipeline
from purview.engine.settings import Settings, assumed
from purview.evaluate.annotated import Record
from purview.evaluate.running_text import by_fold
from purview.evaluate.training import Example, examples, gap_examples
from purview.evaluate.validation import Counts, Trainer, check_records, checker_with, pooled
from purview.languages.english.ranking.judge import GAP, RESCORED, SCREEN
from purview.neural import folder
from purview.neural.cache import CachedModel
from purview.neural.loading import open_scorer
from purview.text.store import AnswerStore
from purview.view import Status, Word
from purview.view.ranking import Rescore

Result = TypeVar("Result")
# The text of each forest, by its name.
Trees = dict[str, str]
# Fitting asks the same questions several times over, so the cache is large enough for every answer.
_CACHE_BYTES = 4 << 30
_SETTINGS = Settings(dialect=assumed("en_US"), languages=("en",)).as_if_typed()
_CLASSIFIERS = RESCORED + "nonword", RESCORED + "realword"


class Batch(NamedTuple):
    """The records of one set that are in one fold."""

    name: str
    records: list[Record]
    trees: Trees
    answers: Path


class NonScoringModel(CachedModel):
    """A model that gives every candidate 0. It serves for fitting the screen, which comes before they are scored."""

    def score(self, prefix: str, continuations: Sequence[str]) -> list[float]:
        return [0.0] * len(continuations)


@cache
def _model(answers: Path, scores_candidates: bool) -> CachedModel:
    place = paths.model_folder()
    kind = CachedModel if scores_candidates else NonScoringModel
    return kind(AnswerStore(answers, _CACHE_BYTES), folder.identity(place), partial(open_scorer, place, 1))


def _checker(
    batch: Batch, scores_candidates: bool = True, is_thorough: bool = True, is_rescored: Callable[[Word], bool] = bool
) -> Checker:
    checker, model = checker_with(batch.trees), _model(batch.answers, scores_candidates)

    def rescorer(pipeline: Pipeline) -> Rescore:
        rescore = pipeline.rescorer(model, is_thorough)
        return lambda view, first: rescore(view, first) if is_rescored(view.word) else first

    checker.model.rescorer = rescorer  # type: ignore[method-assign]
    return checker


def _examples(batch: Batch, scores_candidates: bool = True, real_words: bool = True) -> list[Example]:
    real_words = real_words and batch.name != SPECIALIST_SET
    checker = _checker(batch, scores_candidates, is_rescored=lambda word: real_words or word.is_nonword)
    found = examples(checker, _SETTINGS, batch.records, real_words)
    return [example for example in found if example.classifier in _CLASSIFIERS]


def _screen_examples(batch: Batch) -> list[Example]:
    """Returns the screen's examples. It need only rank, which it can learn from the documents that have errors."""
    with_errors = [record for record in batch.records if record.errors]
    return _examples(batch._replace(records=with_errors), scores_candidates=False)


def _gap_examples(batch: Batch) -> list[Example]:
    checker = _checker(batch, is_rescored=lambda word: word.status is Status.GAP)
    found = gap_examples(checker, _SETTINGS, batch.records)
    return [example for example in found if example.classifier == RESCORED + GAP]


def _check(batch: Batch, is_thorough: bool) -> Counts:
    return check_records(_checker(batch, is_thorough=is_thorough), _SETTINGS, {batch.name: batch.records})


class RescorerFitting:
    """Fits the rescorer's forests fold by fold, and measures them on the records that they have not seen."""

    def __init__(self, folds: list[Trees], answers: Path) -> None:
        """`folds` are the first judge's trees, to which the rescorer's are added as they are fitted."""
        self._folds, self._answers = folds, answers

    def _for_each_batch(self, work: Callable[[Batch], Result], sets: Sets) -> list[tuple[str, Result]]:
        """Runs `work` on each batch in parallel, and returns each result with the name of its set."""
        batches = [
            Batch(name, own, trees, self._answers)
            for name, records in sets.items()
            # A word with no context is never rescored.
            if not is_word_list(records)
            for own, trees in zip(by_fold(records), self._folds, strict=True)
        ]
        with ProcessPoolExecutor() as pool:
            return list(zip((batch.name for batch in batches), pool.map(work, batches), strict=True))

    def _fit(self, gather: Callable[[Batch], list[Example]], sets: Sets, *forests: str) -> Trainer:
        by_set: dict[str, list[Example]] = {}
        for name, found in self._for_each_batch(gather, sets):
            by_set.setdefault(name, []).extend(found)
        trainer = Trainer(Checker(personal=False), by_set, forests)
        for trees, more in zip(self._folds, trainer.fit_folds(len(self._folds)), strict=True):
            trees |= more
        return trainer

    def fit_screen(self, sets: Sets) -> Trainer:
        with_real_words = {name: records for name, records in sets.items() if name != SPECIALIST_SET}
        return self._fit(_screen_examples, with_real_words, RESCORED + SCREEN)

    def fit_judges(self, sets: Sets, real_words: bool = True) -> Trainer:
        return self._fit(partial(_examples, real_words=real_words), sets, *_CLASSIFIERS)

    def fit_gaps(self, sets: Sets) -> Trainer:
        return self._fit(_gap_examples, sets, RESCORED + GAP)

    def held_out(self, sets: Sets, is_thorough: bool = True) -> Counts:
        return pooled([result for _, result in self._for_each_batch(partial(_check, is_thorough=is_thorough), sets)])
