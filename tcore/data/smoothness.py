"""Evidence about an array's layout. Real images are smooth in both directions."""

import math

import numpy as np

from tcore.arrays import Floats
from tcore.data.pixels import Array

MOST_OBLONG = 4  # no shape with a longer side than this times the shorter is ever guessed

_SAMPLE_ENTRIES = 400_000
_TINY = 1e-9
_CLEAR_FOLD = 1.5  # noise gives about 1, faces several times that
_CLEAR_MIRROR = 2.5  # digits and profiles stay under this; frontal faces pass it


def _sample(rows: Array) -> Floats:
    """Some of the rows, spread evenly, and scaled to unit variance."""
    count = min(len(rows), max(2, _SAMPLE_ENTRIES // rows[0].size))
    return _unit(rows[np.linspace(0, len(rows) - 1, count).astype(int)])


def _unit(array: Array) -> Floats:
    values = array.astype(np.float64)
    values /= np.abs(values).max() or 1.0  # so that squares cannot overflow
    return values / (values.std() or 1.0)


def _step(rows: Floats, lag: int) -> float:
    """Mean squared difference of entries ``lag`` apart in a row."""
    return float(np.mean((rows[:, lag:] - rows[:, :-lag]) ** 2)) + _TINY


def row_lengths(n_pixels: int) -> list[int]:
    """The lengths of line that fold ``n_pixels`` into a plausible image, squarest first."""
    short_sides = range(math.isqrt(n_pixels), 1, -1)
    pairs = [(side, n_pixels // side) for side in short_sides if n_pixels % side == 0]
    return list(dict.fromkeys(side for a, b in pairs if b <= MOST_OBLONG * a for side in (a, b)))


def best_fold(rows: Array) -> tuple[int, float] | None:
    """The length of line at which each row folds into an image, and how clearly it does.

    At that lag a pixel meets its neighbour from the next line, and so differs less than at the
    lags between. A signal that is merely smooth has no such dip.
    """
    lengths = row_lengths(rows.shape[1])
    if not lengths:
        return None
    values = _sample(rows)
    folds = []
    for length in lengths:
        step = _step(values, length)
        between = max(_step(values, max(1, length * k // 4)) for k in (1, 2, 3))
        nearby = min(_step(values, length - 1), _step(values, length + 1))
        if between > _CLEAR_FOLD * step and step < 1.25 * nearby:
            folds.append((step, length, between / step))
    return min(folds)[1:] if folds else None


def image_likeness(rows: Array) -> float:
    """Ranks readings of a matrix as one image to a row: a clear fold, then a square count."""
    fold = best_fold(rows)
    is_square = math.isqrt(rows.shape[1]) ** 2 == rows.shape[1]
    return fold[1] if fold else float(is_square)


def roughness(array: Array, axis: int) -> float:
    """Mean squared step along an axis, as a share of what it would be after shuffling."""
    lines = np.moveaxis(array, axis, -1)
    if lines.shape[-1] < 2:
        return 1.0
    n_lines = math.prod(lines.shape[:-1])
    count = min(n_lines, max(16, _SAMPLE_ENTRIES // lines.shape[-1]))
    picks = np.random.default_rng(0).choice(n_lines, count, replace=False)
    values = _unit(lines[np.unravel_index(picks, lines.shape[:-1])])
    return _step(values, 1) / (2 * float(values.var(axis=1, ddof=1).mean()) + 1e3 * _TINY)


def mirror_axis(images: Array) -> int | None:
    """The axis of the mean image, 0 or 1, along which it is clearly nearer to symmetric."""
    from scipy.ndimage import gaussian_filter

    mean = _sample(images).mean(axis=0)
    detail = mean - gaussian_filter(mean, min(mean.shape) / 6)  # light from one side is no detail
    down, across = (np.mean((detail - np.flip(detail, axis)) ** 2) + 1e-3 for axis in (0, 1))
    if max(down, across) < _CLEAR_MIRROR * min(down, across):
        return None
    return 0 if down < across else 1
