"""Fits the judge's weights to annotated sets by maximum likelihood, and prints how well calibrated they are.

Run it with `make judge SETS=DIR`. Thresholds are left as they are. So are the weights under `fixed`, which
are for evidence that sets of unrelated sentences cannot give, such as a writer's habits.
"""

import argparse
import json
import sys
import tomllib
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from itertools import pairwise
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize
from scipy.sparse import csr_matrix

from purview import paths
from purview.engine.checker import Checker
from purview.engine.judge import RESCORED
from purview.engine.settings import Settings
from purview.errors import PurviewError
from purview.evaluate.annotated import read_records
from purview.evaluate.training import FIRST_CANDIDATE, RULED_OUT, Example, examples

Vector = NDArray[np.float64]
JUDGE = paths.RULES / "judge.toml"
_EARLY_LOOK_WEIGHT = 0.25
_RIDGE = 0.3
# Some gold corrections are rewrites that nothing could foresee. This caps the harm that each does to the fit.
_LABEL_NOISE = 0.003
_BINS = (0, 0.2, 0.4, 0.6, 0.8, 0.9, 0.97, 0.99, 1)
_HEADER = """\
# The judge's thresholds and weights: see docs/architecture.md. `make judge` fits the weights and rewrites this file.
"""


class Problem:
    """Examples as a sparse matrix with a row for each outcome."""

    def __init__(self, weighted: list[tuple[Example, float]], fixed: dict[str, float]) -> None:
        fixed = fixed | {RULED_OUT: -100.0}
        rows = [features for example, _ in weighted for features in example.outcomes]
        self.names = sorted({name for row in rows for name, value in row.items() if value} - fixed.keys())
        column = {name: number for number, name in enumerate(self.names)}
        cells = [
            (float(v), r, column[name]) for r, row in enumerate(rows) for name, v in row.items() if v and name in column
        ]
        values, *places = zip(*cells, strict=True)
        self._matrix = csr_matrix((values, places), shape=(len(rows), len(column)))
        self._base = np.array([sum(row.get(name, 0) * weight for name, weight in fixed.items()) for row in rows])
        self._sizes = np.array([len(example.outcomes) for example, _ in weighted])
        self.starts = np.cumsum(self._sizes) - self._sizes
        self.right = np.array([n in example.right for example, _ in weighted for n in range(len(example.outcomes))])
        self.importance = np.array(
            [weight * (1 if example.last else _EARLY_LOOK_WEIGHT) for example, weight in weighted]
        )

    def _spread(self, per_example: Vector) -> Vector:
        return np.repeat(per_example, self._sizes)

    def chances(self, weights: Vector) -> Vector:
        scores = self._matrix @ weights + self._base
        odds = np.exp(scores - self._spread(np.maximum.reduceat(scores, self.starts))) + 1e-300
        return np.asarray(odds / self._spread(np.add.reduceat(odds, self.starts)))

    def fit(self, importance: Vector) -> tuple[Vector, float]:
        # Features come in very different units; in units of their own size they are equally easy to fit.
        scale = np.sqrt(np.asarray(self._matrix.power(2).sum(0)).ravel() / self._matrix.getnnz(0).clip(1))

        def loss(scaled: Vector) -> tuple[float, Vector]:
            weights = scaled / scale
            chances = self.chances(weights)
            of_right = np.add.reduceat(chances * self.right, self.starts)
            believed = self._spread(importance * of_right / (of_right + _LABEL_NOISE))
            gradient = self._matrix.T @ (believed * chances * (1 - self.right / self._spread(of_right)))
            penalty = _RIDGE * weights @ weights / 2
            return penalty - importance @ np.log(of_right + _LABEL_NOISE), (gradient + _RIDGE * weights) / scale

        result = minimize(loss, np.zeros(len(self.names)), jac=True, method="L-BFGS-B", options={"maxcor": 50})
        return result.x / scale, result.fun


def reliability(problem: Problem, weighted: list[tuple[Example, float]]) -> str:
    """How often the best candidate is right, by the chance that weights fitted to the other records give it."""
    halves = np.array([example.record % 2 for example, _ in weighted])
    chances = [problem.chances(problem.fit(problem.importance * (halves != half))[0]) for half in (0, 1)]
    said, right = [], []
    for (example, weight), start in zip(weighted, problem.starts, strict=True):
        own = chances[example.record % 2][start + FIRST_CANDIDATE : start + len(example.outcomes)]
        if example.last and weight >= 1 and len(own):
            said.append(own.max())
            right.append(problem.right[start + FIRST_CANDIDATE + own.argmax()])
    lines = ["| Probability | Words | Mean given | Right |", "|---|--:|--:|--:|"]
    for low, high in pairwise(_BINS):
        if (inside := (np.array(said) > low) & (np.array(said) <= high)).any():
            given, found = np.mean(said, where=inside), np.mean(right, where=inside)
            lines.append(f"| {low} to {high} | {inside.sum()} | {given:.1%} | {found:.1%} |")
    return "\n".join(lines)


def _examples_in(path: Path, neural: bool, every: int) -> list[Example]:
    settings = Settings(dialect=("en_US",), neural=neural)
    return list(examples(Checker(personal=False), settings, read_records(path)[::every]))


def _write(cases: dict[str, dict[str, dict[str, float]]]) -> None:
    tables = (
        f"\n[{case}.{part}]\n" + "".join(f"{json.dumps(name)} = {value}\n" for name, value in values.items())
        for case, parts in cases.items()
        for part, values in parts.items()
    )
    JUDGE.write_text(_HEADER + "".join(tables))


def main() -> None:
    parser = argparse.ArgumentParser(prog="builder.judge", description=__doc__)
    parser.add_argument("sets", type=Path, help="a folder of annotated JSON Lines sets")
    parser.add_argument("--reliability", action="store_true", help="print the cross-validated reliability tables")
    parser.add_argument("--neural", action="store_true", help="fit the rescorer's weights, with the installed model")
    parser.add_argument("--every", type=int, default=1, metavar="N", help="use only every Nth record")
    arguments = parser.parse_args()
    cases = tomllib.loads(JUDGE.read_text())
    files = sorted(arguments.sets.glob("*.jsonl"), key=lambda path: -path.stat().st_size)
    if not files:
        sys.exit(f"builder.judge: {arguments.sets}: no .jsonl sets; give their folder as SETS=DIR")
    try:
        with ProcessPoolExecutor() as pool:
            by_set = dict(
                zip(
                    (path.stem for path in files),
                    pool.map(partial(_examples_in, neural=arguments.neural, every=arguments.every), files),
                    strict=True,
                )
            )
    except PurviewError as error:
        sys.exit(f"builder.judge: {error}")
    for name, case in cases.items():
        weighted = [(t, case["sets"].get(stem, 1.0)) for stem, found in by_set.items() for t in found if t.case == name]
        if not weighted or name.startswith(RESCORED) != arguments.neural:
            continue
        problem = Problem(weighted, case["fixed"])
        weights, loss = problem.fit(problem.importance)
        fitted = dict(zip(problem.names, weights.round(2).tolist(), strict=True))
        case["weights"] = dict(sorted(fitted.items()))
        print(f"{name}: {len(weighted)} looks, {len(fitted)} weights, loss {loss:.1f}")
        if arguments.reliability:
            print(reliability(problem, weighted))
    _write(cases)


if __name__ == "__main__":
    main()
