"""The methods that sample: random picks, and the paper's t-CUR-DEIM (Algorithm 4.4)."""

import math
from collections.abc import Callable

import numpy as np

from tcore.algebra.cur import deim_steps, sampling_probabilities
from tcore.algebra.spectral import singular_triplets
from tcore.common.arrays import Floats, Indices, Spectrum
from tcore.common.wording import counted
from tcore.runtime import memory
from tcore.selection.recorder import CLOSEST, ROUNDING, Reasons, Recorder
from tcore.selection.request import Request, Selection

DRAW = "Draw about r1 ln m rows and r2 ln n images: the sample"
_CHANCES = "Give each row and each image its chance"
_THINNING = (
    "W, S, V = the t-SVD of the sample",
    "I = r1 of its rows, by t-DEIM on W",
    "J = r2 of its images, by t-DEIM on V",
)
TCUR_OUTLINE = (_CHANCES, DRAW, *_THINNING)
_FAVOURED = {
    "uniform": "the same chance",
    "size": "a chance by the sum of its squared entries",
    "leverage": "a chance by its leverage, which is its share in the t-SVD's patterns",
}


def random_orders(shape: tuple[int, ...], rng: np.random.Generator) -> tuple[Indices, Indices]:
    return rng.permutation(shape[0]), rng.permutation(shape[1])


def at_random(request: Request) -> Selection:
    """Distinct indices, all equally likely."""
    rows, cols = random_orders(request.tensor.shape, request.rng)
    picks = rows[: request.r1], cols[: request.r2]
    for recorder, chosen in zip(request.recorders, picks, strict=True):
        recorder.outright(chosen, "drawn at random", "did not come up in the random draw")
    return Selection(*picks)


def _oversample(chances: Floats, r: int, factor: float, rng: np.random.Generator) -> Indices:
    """About ``factor r ln(size)`` distinct indices, at least ``r``, in the order drawn.

    With replacement, as printed, fewer than ``r`` distinct ones may turn up. The order must stay
    random: past the sample's rank, t-DEIM favours whichever slices come first.
    """
    size = len(chances)
    count = min(size, max(r, math.ceil(factor * r * math.log(size))))
    # Sorting exponential keys samples without replacement, and puts zero probabilities last.
    keys = rng.exponential(size=size) / np.maximum(chances, 1e-200)
    return np.argsort(keys)[:count]


def record_sample(recorder: Recorder, sample: Indices, chances: Floats) -> None:
    if not recorder:
        return
    values, size = np.full(len(chances), np.nan), counted(len(chances), recorder.noun)
    values[sample] = chances[sample]
    missed = f"was never sampled: it was not among the {len(sample)} of {size} drawn {{when}}"
    reasons = Reasons(of_slices=dict.fromkeys(np.flatnonzero(np.isnan(values)).tolist(), missed))
    text = f"The method goes on with a random sample of {len(sample)} of the {size}"
    if len(sample) == len(chances):
        text = f"The sample is so large that it holds all {size}"
    recorder.step([], text + recorder.if_allowed, values, "chance", reasons)


def draw_sample(
    request: Request, chances: tuple[Floats, Floats], factor: float
) -> tuple[Indices, Indices]:
    """More rows and more images than the ranks, each drawn by their own chances."""
    sample = []
    for axis, rank in enumerate((request.r1, request.r2)):
        sample.append(_oversample(chances[axis], rank, factor, request.rng))
        shares = chances[axis] / chances[axis].sum()
        record_sample(request.recorders[axis].at(line=DRAW), sample[axis], shares)
    return sample[0], sample[1]


def _thin(
    basis: Spectrum,
    p: int,
    count: int,
    rank: int,
    recorder: Recorder,
    checkpoint: Callable[[], object],
) -> Indices:
    """Past the sample's tubal ``rank``, the basis is an arbitrary one of its null space.

    Where it ends before ``count``, the sample's first other slices follow, which are random ones.
    """
    picks, residuals = deim_steps(basis, p, checkpoint)
    picks = np.concatenate([picks, np.delete(np.arange(basis.shape[1]), picks)])[:count]
    others = f"was in the sample, but was thinned out: {CLOSEST}"
    for done in range(len(picks) if recorder else 0):
        if done < rank:
            residuals[done, picks[:done]] = 0  # as they are, but for rounding
            recorder.largest(picks[: done + 1], residuals[done], "interpolation residual", others)
        else:
            recorder.make_up(picks[: done + 1], f"no pattern left in a sample of rank {rank}")
    return picks


def _vector_counts(request: Request, m: int, n: int) -> tuple[int, int]:
    """For a sample of this size. A matrix gets none from its null space: it may need thousands."""
    most = min(m, n) if request.tensor.shape[2] == 1 else max(m, n)
    return min(request.r1, most), min(request.r2, most)


def _thinning_bytes(request: Request, m: int, n: int) -> float:
    """For a sample of this size. Past its rank, the SVD must find all its singular vectors."""
    (r1, r2), frequencies = _vector_counts(request, m, n), request.tensor.shape[2] // 2 + 1
    all_vectors = 40 * max(m, n) ** 2 if max(r1, r2) > min(m, n) else 0
    spectra = 16 * frequencies * (2 * m * n + 4 * (m * r1 + n * r2))
    return 3 * request.tensor.nbytes + spectra + all_vectors


def tcur_deim(request: Request, distribution: str, oversampling: float) -> Selection:
    """Sample more slices than needed, and thin them out by t-DEIM on the sample's t-SVD."""
    tensor, r1, r2 = request.tensor, request.r1, request.r2
    request.progress(0, "Sampling slices")
    chances = sampling_probabilities(tensor, distribution, min(r1, r2))
    for recorder, values in zip(request.recorders, chances, strict=True):
        text = f"Every {recorder.noun} gets {_FAVOURED[distribution]}{recorder.if_allowed}"
        recorder.at(line=_CHANCES).step([], text, values, "chance")
    rows, cols = draw_sample(request, chances, oversampling)
    memory.check(
        _thinning_bytes(request, len(rows), len(cols)), "Lower r1, r2 or the oversampling."
    )
    request.progress(0.5, "Thinning the sample by t-DEIM")
    counts = _vector_counts(request, len(rows), len(cols))
    w, values, v = singular_triplets(tensor[np.ix_(rows, cols)], *counts)
    rank = int((values.max(axis=0) > ROUNDING * values.max()).sum())
    p = tensor.shape[2]
    by_row, by_col = request.recorders_within(rows, cols)
    return Selection(
        rows[_thin(w, p, r1, rank, by_row.at(line=_THINNING[1]), request.checkpoint)],
        cols[_thin(v, p, r2, rank, by_col.at(line=_THINNING[2]), request.checkpoint)],
        *chances,
        "sampling probability",
    )
