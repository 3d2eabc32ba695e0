"""The paper's CoS-NTF (Algorithm 4.1), on the whole tensor or, as `hybrid`, on a random sample.

It works on the unfolding, so it cannot see that one slice is a shift of another.
"""

from typing import Any

import numpy as np

from tcore.common.arrays import Indices
from tcore.runtime.parallel import map_tasks
from tcore.runtime.progress import Progress, part, silent
from tcore.selection.cos_ntf_steps import CosNtfSteps
from tcore.selection.cos_ntf_turns import MOST_STEPS, Penalty, Turns
from tcore.selection.duplicates import distinct
from tcore.selection.request import Request, Selection
from tcore.selection.sampling import draw_sample

# Faces like a strong penalty and exactly coseparable data a weak one, so weaker penalties
# are tried for as long as the error falls.
KAPPA_SCHEDULE = (1.0, 0.3, 0.1, 0.03)
_SMALL_SPECTRUM = 2_000_000  # entries
_MESSAGE = "Sharpening the diagonals"


def _errors_of(request: Request, cores: list[tuple[Indices, Indices]]) -> list[float]:
    """Small fits keep the processor's cores busier side by side than one after the other."""
    # Under the t-product, the first iteration ranks cores nearly as the last would.
    iterations = 1 if request.tensor.shape[2] > 1 else 5

    def error(core: tuple[Indices, Indices], report: Progress) -> float:
        return request.error_of(*core, report, iterations)

    return map_tasks(error, cores, request.spectrum.size < _SMALL_SPECTRUM, silent)


def _best_pair(
    request: Request,
    turns: Turns,
    used: tuple[Indices, Indices],
    penalties: list[Penalty],
    rounds: int,
) -> Selection:
    """Of all the pairs that come up, the one with the lowest true error on the whole tensor."""
    rows, cols = used
    found: list[tuple[float, Selection]] = []
    for position, penalty in enumerate(penalties):
        # Later penalties are often skipped, so each fills most of what is left of the bar.
        start, stop = (
            (0, 1) if len(penalties) == 1 else (1 - 0.5**position, 1 - 0.5 ** (position + 1))
        )
        report = part(request.progress, start, stop, _MESSAGE)
        before = min((error for error, _ in found), default=np.inf)
        pairs = list(turns.pairs(penalty, rounds, report))
        errors = _errors_of(request, [(rows[pair.rows], cols[pair.cols]) for pair in pairs])
        turns.reporter.judged(pairs, errors)
        found += zip(errors, pairs, strict=True)
        lowest, best = min(found, key=lambda scored: scored[0])
        # With hardly more nonzeros than picks, the penalty may still be too strong.
        crowded = np.count_nonzero(np.asarray(pairs[-1].col_scores)) > 2 * request.r2
        if lowest < 1e-6 or (crowded and lowest > 0.97 * before):
            break
    turns.reporter.won(best, lowest)
    return best


def _penalties(kappa: float | None, penalty: float | None, scale: float) -> list[Penalty]:
    if penalty is not None:
        return [Penalty(penalty / scale / scale, f"λ = {penalty:g}")]
    schedule = KAPPA_SCHEDULE if kappa is None else (kappa,)
    return [Penalty(strength, f"κ = {strength:g}") for strength in schedule]


def cos_ntf(
    request: Request,
    kappa: float | None,
    penalty: float | None,
    steps: int | None,
    rounds: int,
    delta: float | None,
    sample: tuple[Indices, Indices] | None = None,
) -> Selection:
    """Pick rows given the columns and columns given the rows, each by SNMF-FGM.

    It runs on the rows and images of ``sample``, by default all. With ``delta`` it is as printed.
    """
    m, n, _ = request.tensor.shape
    rows, cols = given = sample or (np.arange(m), np.arange(n))
    if delta is None:
        # Copies would share their part of the diagonal, and be picked together or not at all.
        rows = distinct(rows, request.tensor, request.r1)
        cols = distinct(cols, request.tensor.transpose(1, 0, 2), request.r2)
    reporter = CosNtfSteps(request.recorders, given, (rows, cols), steps or MOST_STEPS)
    whole = np.array_equal(rows, range(m)) and np.array_equal(cols, range(n))
    tensor = request.tensor if whole else request.tensor[np.ix_(rows, cols)]
    turns = Turns(tensor, (request.r1, request.r2), penalty is not None, steps, reporter)
    penalties = _penalties(kappa, penalty, request.scale)
    if delta is None:
        pair = _best_pair(request, turns, (rows, cols), penalties, rounds)
    else:
        report = part(request.progress, 0, 1, _MESSAGE)
        pair = turns.last_pair(penalties[0], rounds, delta / request.scale, report)
    return request.on_whole(pair, rows, cols)


def hybrid(request: Request, oversampling: float, **options: Any) -> Selection:
    """CoS-NTF on slices drawn uniformly at random (paper, section 5.2)."""
    m, n, _ = request.tensor.shape
    rows, cols = map(np.sort, draw_sample(request, (np.ones(m), np.ones(n)), oversampling))
    return cos_ntf(request, sample=(rows, cols), **options)
