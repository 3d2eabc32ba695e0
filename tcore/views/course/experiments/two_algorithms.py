"""The paper's two algorithms on the same images: what each looks at, picks, and takes."""

import time
from dataclasses import dataclass

import numpy as np

from tcore.common.arrays import Floats, Indices
from tcore.factors.result import Factorization
from tcore.model.api import fit
from tcore.model.spec import ByMethod

R1, R2 = 12, 6


@dataclass(frozen=True, eq=False)
class Run:
    """``seen`` has the images that the method looked at, and ``seconds`` is its time to pick."""

    result: Factorization
    seen: Indices
    seconds: float


def run(tensor: Floats, method: str, seed: int = 0) -> Run:
    start = time.perf_counter()
    recorded = ByMethod(method, R1, R2, seed).record(tensor, "image")
    seconds = time.perf_counter() - start
    chosen = recorded.selection
    seen = np.flatnonzero(~np.isnan(recorded.steps[-1].values))
    return Run(fit(tensor, chosen.rows, chosen.cols), seen, seconds)
