"""Fits the weights by which the judge sets the neural model's scores against its own, by maximum likelihood."""

from collections.abc import Mapping

import numpy as np
import tomlkit
from numpy.typing import NDArray
from scipy.optimize import minimize
from scipy.sparse import csr_matrix

from purview import paths
from purview.engine.judge import RESCORED, with_biases
from purview.evaluate.training import Example
from purview.evaluate.validation import importance

Vector = NDArray[np.float64]
_RIDGE = 0.3
# Some gold corrections are rewrites that nothing could foresee. This caps the harm that each does to the fit.
_LABEL_NOISE = 0.003


class Problem:
    """Examples as a sparse matrix with a row for each outcome."""

    def __init__(self, weighted: list[tuple[Example, float]], fixed: dict[str, float]) -> None:
        rows = [features for example, _ in weighted for features in with_biases(*example.outcomes)]
        self.names = sorted({name for row in rows for name, value in row.items() if value} - fixed.keys())
        column = {name: number for number, name in enumerate(self.names)}
        cells = [
            (float(v), r, column[name]) for r, row in enumerate(rows) for name, v in row.items() if v and name in column
        ]
        values, *places = zip(*cells, strict=True)
        self._matrix = csr_matrix((values, places), shape=(len(rows), len(column)))
        self._base = np.array([sum(row.get(name, 0) * weight for name, weight in fixed.items()) for row in rows])
        self._sizes = np.array([len(example.outcomes) for example, _ in weighted])
        self._starts = np.cumsum(self._sizes) - self._sizes
        self._right = np.array([n in example.right for example, _ in weighted for n in range(len(example.outcomes))])
        self._importance = np.array([weight for _, weight in weighted])

    def _spread(self, per_example: Vector) -> Vector:
        return np.repeat(per_example, self._sizes)

    def _chances(self, weights: Vector) -> Vector:
        scores = self._matrix @ weights + self._base
        odds = np.exp(scores - self._spread(np.maximum.reduceat(scores, self._starts))) + 1e-300
        return np.asarray(odds / self._spread(np.add.reduceat(odds, self._starts)))

    def fit(self) -> tuple[Vector, float]:
        importance = self._importance
        # Features come in very different units; in units of their own size they are equally easy to fit.
        scale = np.sqrt(np.asarray(self._matrix.power(2).sum(0)).ravel() / self._matrix.getnnz(0).clip(1))

        def loss(scaled: Vector) -> tuple[float, Vector]:
            weights = scaled / scale
            chances = self._chances(weights)
            of_right = np.add.reduceat(chances * self._right, self._starts)
            believed = self._spread(importance * of_right / (of_right + _LABEL_NOISE))
            gradient = self._matrix.T @ (believed * chances * (1 - self._right / self._spread(of_right)))
            penalty = _RIDGE * weights @ weights / 2
            return penalty - importance @ np.log(of_right + _LABEL_NOISE), (gradient + _RIDGE * weights) / scale

        result = minimize(loss, np.zeros(len(self.names)), jac=True, method="L-BFGS-B", options={"maxcor": 50})
        return result.x / scale, result.fun


def fit_rescorer(by_set: Mapping[str, list[Example]]) -> None:
    """Rewrites the weights of its cases in judge.toml."""
    path = paths.RULES / "judge.toml"
    document = tomlkit.parse(path.read_text())
    for name, case in document.items():
        weighted = [(e, importance(stem, e)) for stem, found in by_set.items() for e in found if e.case == name]
        if weighted and name.startswith(RESCORED):
            problem = Problem(weighted, case["fixed"].unwrap())
            weights, loss = problem.fit()
            case["weights"] = dict(zip(problem.names, weights.round(2).tolist(), strict=True))
            print(f"{name}: {len(weighted)} looks, {len(weights)} weights, loss {loss:.1f}")
    path.write_text(tomlkit.dumps(document))
