"""What greedy's picks are worth beside simple ones, how often they come again, and the times."""

from collections.abc import Iterator
from functools import partial

import numpy as np

import tcore
from benchmarks.measure import Line, paper_tensor, ratio, seconds
from tcore.analysis.repeats import Stability
from tcore.analysis.result import Analysis
from tcore.analysis.verdict import Verdict
from tcore.common.arrays import Floats
from tcore.common.wording import signed
from tcore.factors.result import Factorization
from tcore.model.api import warm_up


def _sets() -> Iterator[tuple[str, Floats, tuple[int, int]]]:
    yield "Lamps", tcore.load("lamps").tensor, (24, 9)
    for name, align in (("ORL", False), ("ORL, aligned", True)):
        tensor = tcore.load("orl", (56, 46), align=align).tensor
        yield name, tensor, (8, 12)
        yield name, tensor, (20, 40)
    yield "The paper's Yale B", paper_tensor("yaleb"), (8, 12)
    yield "Planted, noise 1e-3", tcore.synthesize(noise=1e-3).tensor, (10, 3)
    yield "Uniform noise", np.random.default_rng(0).random((25, 100, 25)), (8, 12)


def _verdict(tensor: Floats, result: Factorization) -> Verdict:
    return Analysis(tcore.Dataset(tensor), result).verdict()


def _gaps(verdict: Verdict) -> Iterator[str]:
    for scores in filter(None, verdict.by_axis):
        yield f"{signed(verdict.score - scores.even)}; {signed(verdict.score - scores.random)}"


def _repeats(found: Stability) -> Iterator[str]:
    for axis, shares in ((0, found.row_shares), (0, found.band_shares), (1, found.col_shares)):
        repeats = found.repeats(axis, shares)
        yield f"{repeats.again:.2f} ({repeats.chance:.2f})" if repeats else ""


def lines(y: float) -> Iterator[Line]:
    warm_up()
    gaps = "Rows over even; random", "Faces over even; random"
    yield "Set", *gaps, "Rows again", "Bands", "Faces again", "Verdict", "`stability`"
    for name, tensor, ranks in _sets():
        verdict = partial(_verdict, tensor, tcore.factorize(tensor, *ranks))
        stability = partial(tcore.stability, tensor, *ranks)
        times = ratio(seconds(verdict, 3), y), ratio(seconds(stability, 1), y)
        yield f"{name} {ranks}", *_gaps(verdict()), *_repeats(stability()), *times
