"""Caches the neural model's answers, so that text which has been checked is not read again."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

from purview.neural.interface import Prediction, Predictor
from purview.text.store import AnswerStore


class CachedModel:
    """A model whose answers are kept. It is not even loaded until it is asked something new."""

    def __init__(self, store: AnswerStore, identity: str, load: Callable[[], Predictor]) -> None:
        """`identity` tells this model from any that would answer otherwise."""
        self._store, self._identity, self._load = store, identity, load

    @cached_property
    def _model(self) -> Predictor:
        return self._load()

    def predict(self, prefix: str, pieces: Sequence[str], ahead: str, least: float) -> Prediction:
        question = ["predict", prefix, pieces, least]
        return Prediction(*self._answer(question, lambda: self._model.predict(prefix, pieces, ahead, least)))

    def score(self, prefix: str, continuations: Sequence[str]) -> list[float]:
        return list(self._answer(["score", prefix, continuations], lambda: self._model.score(prefix, continuations)))

    def _answer(self, question: list[object], ask: Callable[[], object]) -> Any:
        """Returns the stored answer to the question, or else calls `ask` and stores what it returns."""
        answer = self._store.get([self._identity, question])
        if answer is None:
            answer = ask()
            self._store.put([self._identity, question], answer)
        return answer
