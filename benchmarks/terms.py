"""What a limit on the terms costs in score and in time, beside the simplest way to meet it."""

from collections.abc import Iterator
from functools import partial

import numpy as np
from scipy.optimize import nnls

import tcore
from benchmarks.measure import Line, paper_tensor, seconds
from tcore.common.arrays import Floats
from tcore.factors.result import Factorization

_LIMITS = (8, 4, 2, 1)


def _sets() -> Iterator[tuple[str, Floats, tuple[int, int]]]:
    ten = [f"s{person}" for person in range(1, 11)]
    yield "Lamps", tcore.load("lamps").tensor, (24, 9)
    yield "Ten people of ORL", tcore.load("orl", (56, 46), only=ten).tensor, (28, 30)
    yield "ORL", tcore.load("orl", (56, 46)).tensor, (20, 40)
    yield "The paper's Yale B", paper_tensor("yaleb"), (24, 38)


def _heaviest_refitted(tensor: Floats, result: Factorization, most: int) -> float:
    """The score when each image keeps its heaviest terms, and SciPy weighs those again."""
    matrix = tcore.bcirc(tcore.tprod(result.left, result.core))
    missed = [
        nnls(matrix[:, np.argsort(-weights)[:most]], image)[1]
        for image, weights in zip(tcore.unfold(tensor).T, tcore.unfold(result.right).T, strict=True)
    ]
    return float(100 * (1 - np.linalg.norm(missed) / np.linalg.norm(tensor)))


def _time_with_four(work: partial[Factorization]) -> str:
    """The two take turns, since the machine's speed drifts."""
    limited = partial(work, max_terms=4)
    ratios = [seconds(limited, 1) / seconds(work, 1) for _ in range(15)]
    return f"{np.median(ratios):.2f}×"


def lines() -> Iterator[Line]:
    timed = "Time of `fit` with 4", "Of `factorize`"
    yield "Set, and ranks", "No limit (terms)", *map(str, _LIMITS), "The 4 heaviest", *timed
    for name, tensor, ranks in _sets():
        unlimited = tcore.factorize(tensor, *ranks)
        fit = partial(tcore.fit, tensor, unlimited.rows, unlimited.cols)
        terms = np.count_nonzero(unlimited.right, axis=(0, 2)).mean()
        yield (
            f"{name} {ranks}",
            f"{unlimited.score:.2f} ({terms:.1f})",
            *(f"{fit(max_terms=most).score:.2f}" for most in _LIMITS),
            f"{_heaviest_refitted(tensor, unlimited, 4):.2f}",
            _time_with_four(fit),
            _time_with_four(partial(tcore.factorize, tensor, *ranks)),
        )
