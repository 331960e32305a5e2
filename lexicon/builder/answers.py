"""Keeps the neural model's answers on disk, since fitting asks the same questions several times over."""

import hashlib
import pickle
import sqlite3
from collections.abc import Sequence
from functools import cached_property
from pathlib import Path
from typing import Any

from purview import paths
from purview.models.neural import folder
from purview.models.neural.questions import Foresight, Predictor

_PATIENCE = 600


class KeptAnswers:
    def __init__(self, path: Path) -> None:
        self._model_name = folder.description_file().read_text()
        self._store = sqlite3.connect(path, _PATIENCE, isolation_level=None)
        self._store.executescript("""
            PRAGMA journal_mode = WAL; PRAGMA synchronous = OFF;
            CREATE TABLE IF NOT EXISTS answers (question BLOB PRIMARY KEY, answer BLOB)""")

    @cached_property
    def _model(self) -> Predictor:
        return folder.open_scorer(paths.model_folder(), threads=1)

    def _key(self, *question: object) -> bytes:
        return hashlib.blake2b(repr((self._model_name, question)).encode(), digest_size=16).digest()

    def _recall(self, key: bytes) -> Any:
        row = self._store.execute("SELECT answer FROM answers WHERE question = ?", [key]).fetchone()
        return pickle.loads(row[0]) if row else None

    def _keep(self, key: bytes, answer: object) -> None:
        self._store.execute("REPLACE INTO answers VALUES (?, ?)", [key, pickle.dumps(answer)])

    def foresee(self, prefix: str, pieces: Sequence[str], ahead: str, least: float) -> Foresight:
        answer: Foresight | None = self._recall(key := self._key(prefix, pieces, least))
        if answer is None:
            self._keep(key, answer := self._model.foresee(prefix, pieces, ahead, least))
        return answer

    def score(self, prefix: str, continuations: Sequence[str]) -> list[float]:
        scores = {text: self._recall(self._key(prefix, text)) for text in continuations}
        if new := [text for text, score in scores.items() if score is None]:
            for text, score in zip(new, self._model.score(prefix, new), strict=True):
                scores[text] = score
                self._keep(self._key(prefix, text), score)
        return [scores[text] for text in continuations]


class Untried(KeptAnswers):
    """For fitting the screen, which chooses what is to be tried, and so needs no trials."""

    def score(self, prefix: str, continuations: Sequence[str]) -> list[float]:
        return [0.0] * len(continuations)
