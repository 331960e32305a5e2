"""Runs the model in a process of its own, since only ending one gives all the memory back, its libraries' too."""

import os
import pickle
import subprocess
import sys
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from purview.errors import PurviewError
from purview.models.neural.folder import failure, open_scorer
from purview.models.neural.questions import Foresight

# It yields the processor to the daemon and the editor.
_NICENESS = 5
_LARGE_BLOCK = 1 << 19


class ModelProcess:
    """The process starts at the first question, and again after `close`."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._process: subprocess.Popen[bytes] | None = None

    def foresee(self, prefix: str, pieces: Sequence[str], ahead: str, least: float) -> Foresight:
        return Foresight(*self._ask("foresee", prefix, pieces, ahead, least))

    def score(self, prefix: str, continuations: Sequence[str]) -> list[float]:
        return list(self._ask("score", prefix, continuations))

    def _ask(self, *question: object) -> Any:
        # The system may end a large process when memory is short, so a second one is tried.
        for _ in range(2):
            try:
                answer = self._exchange(question)
            except (EOFError, OSError, pickle.UnpicklingError):
                self.close()
                continue
            if isinstance(answer, PurviewError):
                self.close()
                raise answer
            return answer
        raise PurviewError("the neural model's process keeps ending")

    def _exchange(self, question: object) -> object:
        if self._process is None:
            command = [sys.executable, "-P", "-m", __name__, str(self._folder)]
            # Otherwise glibc keeps large blocks that have been freed.
            environment = os.environ | {"OPENBLAS_NUM_THREADS": "1", "MALLOC_MMAP_THRESHOLD_": str(_LARGE_BLOCK)}
            self._process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=environment)
        assert self._process.stdin and self._process.stdout
        pickle.dump(question, self._process.stdin)
        self._process.stdin.flush()
        return pickle.load(self._process.stdout)

    def close(self) -> None:
        if process := self._process:
            self._process = None
            process.kill()
            with suppress(OSError), process:
                pass


def _serve(folder: Path) -> None:
    """Answers until its input ends, as that does with the daemon."""
    os.nice(_NICENESS)
    # Whatever a library prints must not be taken for an answer.
    with os.fdopen(os.dup(1), "wb") as answers:
        os.dup2(2, 1)
        scorer = None
        while True:
            method, *arguments = pickle.load(sys.stdin.buffer)
            try:
                scorer = scorer or open_scorer(folder, threads=1, frugal=True)
                answer = getattr(scorer, method)(*arguments)
            except Exception as error:
                answer = failure(error)
            pickle.dump(answer, answers)
            answers.flush()


if __name__ == "__main__":
    with suppress(EOFError, BrokenPipeError):
        _serve(Path(sys.argv[1]))
