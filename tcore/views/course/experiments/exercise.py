"""Every way to pick a few faces, or a few rows, of a small set, with its weights and its score."""

from dataclasses import dataclass
from itertools import combinations
from statistics import median_low

import numpy as np

from tcore.common.arrays import Floats
from tcore.data.generated import lamps
from tcore.data.images.pixels import resize
from tcore.inputs.fitting import NO_SHIFTS
from tcore.model.spec import ByMethod

SLICES, PICKS = 16, 3
SEEDS = 25  # of a method that draws at random

_WIDTH = 40
_TIE = 6  # scores that agree to so many decimals share a rank


@dataclass(frozen=True, eq=False)
class Choice:
    """``weights`` is (slices, picks)."""

    weights: Floats
    score: float


def busts(axis: int) -> Floats:
    """Under lamps from every ring. Where the rows are picked, there are only `SLICES` of them."""
    images = lamps.images()[:: len(lamps.images()) // SLICES]
    size = (SLICES, _WIDTH) if axis == 0 else (48, _WIDTH)
    stack = np.stack([resize(image, size) for image in images], axis=1)
    return np.rint(255 * np.clip(stack, 0, 1).astype(np.float64)) / 255


def every_choice(tensor: Floats, axis: int) -> dict[tuple[int, ...], Choice]:
    """Of up to `PICKS` slices on this axis. All of the other axis is kept, and nothing shifts."""
    from scipy.optimize import nnls

    # The triangular factor has the slices' lengths and angles, in far fewer numbers.
    slices = np.asarray(np.linalg.qr(np.moveaxis(tensor, axis, -1).reshape(-1, SLICES), "r"))
    found = {}
    for count in range(1, PICKS + 1):
        for picks in combinations(range(SLICES), count):
            fits = [nnls(slices[:, picks], wanted) for wanted in slices.T]
            weights, gaps = zip(*fits, strict=True)
            error = float(np.linalg.norm(gaps) / np.linalg.norm(slices))
            found[picks] = Choice(np.array(weights), round(100 * (1 - error), _TIE))
    return found


def picks_of(
    method: str, tensor: Floats, axis: int, choices: dict[tuple[int, ...], Choice], seeds: int = 1
) -> tuple[int, ...]:
    """A method's picks under the same rules. Of several seeds, those with the median score."""
    r1, r2 = (PICKS, SLICES) if axis == 0 else (len(tensor), PICKS)
    scored = []
    for seed in range(seeds):
        selection = ByMethod(method, r1, r2, seed, fitting=NO_SHIFTS).select(tensor)
        indices = selection.rows if axis == 0 else selection.cols
        picks = tuple(sorted(indices.tolist()))
        scored.append((choices[picks].score, picks))
    _, median_picks = median_low(scored)
    return median_picks
