"""Fits the rescorer's trees: first its screen, and then its judge on what that screen lets through.

Both start from the first judge's scores, which would be too good on records that it was fitted to. So each record is
read with the trees of its fold, which have never seen it.
"""

from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import cache, partial
from pathlib import Path
from typing import NamedTuple, TypeVar

from builder.documents import Sets, is_word_list
from purview import paths
from purview.engine.checker import Checker
from purview.engine.ranking.judge import RESCORED, SCREEN
from purview.engine.ranking.rescorer import Rescorer
from purview.engine.settings import Settings, assumed
from purview.evaluate.annotated import Record
from purview.evaluate.running_text import by_fold
from purview.evaluate.training import Example, examples
from purview.evaluate.validation import Counts, Trainer, check_records, checker_with, pooled
from purview.models.neural import folder
from purview.models.neural.cache import AnswerStore, CachedModel
from purview.models.neural.loading import open_scorer

Result = TypeVar("Result")
Trees = dict[str, str]
# Fitting asks the same questions several times over, so there is room to keep every answer.
_CACHE_BYTES = 4 << 30
_SETTINGS = Settings(dialect=assumed("en_US")).as_if_typed()
_JUDGES = RESCORED + "nonword", RESCORED + "realword"


class Batch(NamedTuple):
    """The records of one set that are in one fold."""

    name: str
    records: list[Record]
    trees: Trees
    answers: Path


class Untried(CachedModel):
    """For fitting the screen, which chooses what is to be tried, and so needs no trials."""

    def score(self, prefix: str, continuations: Sequence[str]) -> list[float]:
        return [0.0] * len(continuations)


@cache
def _model(answers: Path, has_trials: bool) -> CachedModel:
    place, kind = paths.model_folder(), CachedModel if has_trials else Untried
    return kind(AnswerStore(answers, _CACHE_BYTES), folder.identity(place), partial(open_scorer, place, 1))


def _checker(batch: Batch, has_trials: bool = True, is_thorough: bool = True) -> Checker:
    checker, model = checker_with(batch.trees), _model(batch.answers, has_trials)
    checker.model.rescorer = lambda pipeline: Rescorer(pipeline, model, is_thorough)  # type: ignore[method-assign]
    return checker


def _examples(batch: Batch, has_trials: bool = True) -> list[Example]:
    return [e for e in examples(_checker(batch, has_trials), _SETTINGS, batch.records) if e.case in _JUDGES]


def _untried_examples(batch: Batch) -> list[Example]:
    """The screen need only rank, which it can learn from the documents that have errors."""
    return _examples(batch._replace(records=[record for record in batch.records if record.errors]), has_trials=False)


def _check(batch: Batch, is_thorough: bool) -> Counts:
    return check_records(_checker(batch, is_thorough=is_thorough), _SETTINGS, {batch.name: batch.records})


class RescorerFitting:
    def __init__(self, folds: list[Trees], answers: Path) -> None:
        """`folds` are the first judge's trees, to which the rescorer's are added as they are fitted."""
        self._folds, self._answers = folds, answers

    def _for_each_batch(self, work: Callable[[Batch], Result], sets: Sets) -> list[tuple[str, Result]]:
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
        return self._fit(_untried_examples, sets, RESCORED + SCREEN)

    def fit_judges(self, sets: Sets) -> Trainer:
        return self._fit(_examples, sets, *_JUDGES)

    def held_out(self, sets: Sets, is_thorough: bool = True) -> Counts:
        return pooled([result for _, result in self._for_each_batch(partial(_check, is_thorough=is_thorough), sets)])
