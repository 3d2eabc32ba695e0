import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import LinearConstraint, minimize

from tcore.selection.snmf import SelfDictionary, project_rows


def minimize_on_omega(objective, omega):
    """A general QP solver on Ω written out as linear constraints."""
    n = len(omega)
    unit = np.eye(n * n).reshape(n, n, -1)
    rules = [
        omega[j] * unit[i, i] - omega[i] * unit[i, j] for i in range(n) for j in range(n) if i != j
    ]
    found = minimize(
        objective,
        np.zeros(n * n),
        jac=True,
        method="SLSQP",
        bounds=[(0, 1 if i == j else None) for i in range(n) for j in range(n)],
        constraints=LinearConstraint(np.array(rules), 0),
        options={"ftol": 1e-15, "maxiter": 1000},
    )
    return found.x.reshape(n, n)


@pytest.mark.parametrize("seed", range(12))
def test_projection_agrees_with_a_general_solver(seed):
    rng = np.random.default_rng(seed)
    start, omega = rng.normal(0.3, 1, (6, 6)), rng.uniform(0.2, 3, 6)
    flat = start.ravel()
    expected = minimize_on_omega(lambda y: (((y - flat) ** 2).sum() / 2, y - flat), omega)
    projected = start.copy()
    project_rows(projected, np.arange(6), omega, rng.random(6))
    assert_allclose(projected, expected, atol=1e-6)


@pytest.mark.parametrize("penalty", [0.02, 0.25, 2.0])
def test_working_set_reaches_the_optimum_of_the_whole_problem(rng, penalty):
    matrix = rng.random((12, 7))

    def objective(flat):
        y = flat.reshape(7, 7)
        missed = matrix @ y - matrix
        gradient = matrix.T @ missed + penalty * np.eye(7)
        return (missed**2).sum() / 2 + penalty * np.trace(y), gradient.ravel()

    *_, last = SelfDictionary(matrix, flatten_spectrum=False).iterate(2, penalty, 3000)
    expected = minimize_on_omega(objective, matrix.sum(axis=0))
    assert_allclose(last.diagonal, expected.diagonal(), atol=1e-3)
