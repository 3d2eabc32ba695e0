"""Algorithm 4.1 with ``delta``, against the printed lines written out one by one."""

import numpy as np
import pytest

import tcore
from tcore import ttranspose, unfold
from tcore.selection.snmf import SelfDictionary

PRINTED = {"penalty": 0.25, "steps": 200}


def snmf_fgm(matrix, r):
    *_, last = SelfDictionary(matrix, flatten_spectrum=False).iterate(r, 0.25, 200)
    return last.largest(r)


def algorithm(a, r1, r2, maxiter, delta):
    i = snmf_fgm(unfold(ttranspose(a)), r1)
    j = snmf_fgm(unfold(a[i]), r2)
    for _ in range(maxiter):
        old_i, old_j = a[i], a[:, j]
        i = snmf_fgm(unfold(ttranspose(a[:, j])), r1)
        j = snmf_fgm(unfold(a[i]), r2)
        if np.linalg.norm(old_i - a[i]) + np.linalg.norm(old_j - a[:, j]) <= delta:
            break
    return [i.tolist(), j.tolist()]


@pytest.mark.parametrize(
    ("maxiter", "delta"), [(1, 0), (2, 0), (7, 1e-2), (8, 1e-2), (8, 25), (8, 1e9)]
)
@pytest.mark.parametrize("seed", range(4))
def test_it_returns_the_pair_of_the_printed_lines(seed, maxiter, delta):
    tensor = 3 * np.random.default_rng(seed).random((12, 16, 3))
    chosen = tcore.select(tensor, 4, 3, "cos-ntf", delta=delta, rounds=maxiter, **PRINTED)
    assert [chosen.rows.tolist(), chosen.cols.tolist()] == algorithm(tensor, 4, 3, maxiter, delta)


def test_it_keeps_duplicates_and_a_last_pair_that_is_not_the_best(faces):
    twins = np.hstack([9 * faces[:, :1], 9 * faces[:, :1], faces[:, 1:4] * 1e-3])
    assert set(tcore.select(twins, 25, 2, "cos-ntf", delta=0, **PRINTED).cols) == {0, 1}
    assert set(tcore.select(twins, 25, 2, "cos-ntf", **PRINTED).cols) != {0, 1}
    ours = tcore.factorize(faces[:, :40], 5, 4, "cos-ntf", rounds=9, **PRINTED)
    assert (
        ours.score
        > tcore.factorize(faces[:, :40], 5, 4, "cos-ntf", delta=0, rounds=8, **PRINTED).score
    )


@pytest.mark.parametrize("method", ["cos-ntf", "hybrid", "cos-nmf"])
@pytest.mark.parametrize("rounds", [1, 12])
def test_its_replay_ends_on_the_last_pair_and_explains_every_pick(faces, method, rounds):
    task, options = (
        (faces[::2, :30, ::2], 4, 3, method),
        PRINTED | {"delta": 0.01, "rounds": rounds},
    )
    run, chosen = tcore.replay(*task, **options), tcore.select(*task, **options)
    assert [step.picks.tolist() for step in run.steps[-2:]] == [
        chosen.rows.tolist(),
        chosen.cols.tolist(),
    ]
    assert "last pair" in run.steps[-1].line and run.html
    for name, picks in (("row", chosen.rows), ("col", chosen.cols)):
        assert all("picks" in run.why(**{name: index}) for index in picks)
