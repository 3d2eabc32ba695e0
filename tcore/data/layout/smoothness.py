"""Measure how much an array, read in a given layout, looks like images.

In an image, neighbouring pixels are much more alike than distant ones, about equally so down and
across, and the colour channels share their detail. Scores are natural logarithms of such ratios.
They are estimated from a fixed number of pixels, so their cost does not grow with the data.
"""

import math
from dataclasses import dataclass

import numpy as np

from tcore.arrays import Floats
from tcore.data.images.pixels import Array

_SAMPLES = 16_000
_SYMMETRY_SIDE, _SYMMETRY_IMAGES = 96, 400
_MIN_ROUGHNESS = 0.004  # being smoother than this earns no higher score
_MAX_ROUGHNESS = 0.7
_USUAL_ANISOTROPY = math.log(1.5)  # images are often this much rougher one way than the other


@dataclass(frozen=True)
class Smoothness:
    score: float
    is_image_like: bool  # it is neither noise nor a smooth one-dimensional signal
    has_line_period: bool = False  # smooth at this line length only, so hardly by chance
    shares_detail: bool = False  # its channels agree as those of a colour image do


@dataclass(frozen=True)
class _Differences:
    """Mean squared differences between a pixel and others of its image."""

    down: float
    across: float
    along: float  # half a line away
    anywhere: float
    colour: float


def measure_smoothness(views: list[Array], is_flattened: bool) -> Smoothness:
    """Score ``views`` of shape (groups, images, lines, line length, channels), as stored."""
    some = views[:: -(-len(views) // 16)]
    peak = max(float(np.abs(_corner(view)).max()) for view in some) or 1.0
    each = [_differences(view, _SAMPLES // len(some), peak) for view in some]
    differences = _Differences(*np.mean([list(vars(one).values()) for one in each], axis=0))
    if not differences.anywhere:
        return Smoothness(differences.colour, False)
    down, across = (
        step / differences.anywhere + _MIN_ROUGHNESS
        for step in (differences.down, differences.across)
    )
    anisotropy = math.log(down / across)
    # A wrong line length only roughens the way down. Among axes, time may be the smoothest.
    penalty = (
        max(0.0, anisotropy - _USUAL_ANISOTROPY)
        if is_flattened
        else abs(anisotropy) - _USUAL_ANISOTROPY / 2
    )
    score = -math.log(down * across) / 2 - penalty + differences.colour
    meets_next_line = (
        not is_flattened or anisotropy < 1.0 or differences.along > 1.5 * differences.down
    )
    has_line_period = is_flattened and score > 1.0 and differences.along > 1.2 * differences.down
    is_image_like = max(down, across) < _MAX_ROUGHNESS and meets_next_line
    return Smoothness(score, is_image_like, has_line_period, differences.colour > 0)


def _corner(view: Array) -> Floats:
    return view[:2, :8, :64, :64].astype(np.float64)


def _differences(view: Array, count: int, peak: float) -> _Differences:
    groups, images, lines, length, depth = view.shape
    rng = np.random.default_rng(0)
    count = min(count, 8 * view.size)
    group, image, y, x, far_y, far_x = (
        rng.integers(max(size, 1), size=count)
        for size in (groups, images, *[lines - 1, length - 1] * 2)
    )

    def at(line: Array, place: Array, channel: int = min(depth - 1, 1)) -> Floats:
        values = view[group, image, line % lines, place % length, channel].astype(np.float64)
        with np.errstate(over="ignore"):
            return np.clip(values / peak, -1e60, 1e60)  # so that squares stay finite

    here = at(y, x)
    down, across, along, anywhere = (
        float(np.mean((here - there) ** 2))
        for there in (at(y + 1, x), at(y, x + 1), at(y, x + length // 2), at(far_y, far_x))
    )
    colour = 0.0
    if depth > 1:
        details = (
            at(y + 1, place, channel) - at(y, place, channel)
            for place, channel in ((x, 0), (x, 1), (x, 2), (x + 1, 0))
        )
        colour = _colour_score(*details)
    return _Differences(
        down if lines > 1 else anywhere, across if length > 1 else anywhere, along, anywhere, colour
    )


def _correlation(a: Floats, b: Floats) -> float:
    size = float(np.linalg.norm(a)) * float(np.linalg.norm(b))
    return float(a @ b) / size if size else 0.0


def _colour_score(red: Floats, green: Floats, blue: Floats, next_red: Floats) -> float:
    """Score how well the channels' detail agrees, within a pixel more than with the next one."""
    alignment = math.log((1.02 - _correlation(blue, next_red)) / (1.02 - _correlation(red, blue)))
    shared = (_correlation(red, green) + _correlation(green, blue)) / 2
    return float(np.clip(alignment, -1.5, 0.8)) + 3 * min(0.0, shared - 0.6) - 0.1


def gradualness(array: Array, axis: int) -> float:
    """The log of how much more the entries differ over two steps along an axis than over one.

    Across an image that is usually twice as much or more. Photographs of one scene may be more
    alike than neighbouring pixels, but each differs as much from the next as from the next but one.
    """
    moved = np.moveaxis(array, axis, 0)
    strides = [slice(None, None, 1 + side // 48) for side in moved.shape[1:]]
    values = moved[:300, *strides].astype(np.float64)
    values /= np.abs(values).max() or 1.0
    one, two = (np.mean((values[lag:] - values[:-lag]) ** 2) + 1e-12 for lag in (1, 2))
    return min(math.log(two / one), math.log(2))


def mirror_symmetry(view: Array) -> float:
    """Return a positive score if the mean image is more symmetric left to right than vertically."""
    from scipy.ndimage import gaussian_filter

    indices = [
        np.linspace(0, size - 1, min(size, most)).round().astype(int)
        for size, most in zip(
            view.shape, (8, _SYMMETRY_IMAGES, _SYMMETRY_SIDE, _SYMMETRY_SIDE, 1), strict=True
        )
    ]
    values = view[np.ix_(*indices)].astype(np.float64)
    values /= np.abs(values).max() or 1.0
    mean = values.mean(axis=(0, 1, 4)) / (values.std() or 1.0)
    detail = mean - gaussian_filter(mean, min(mean.shape) / 6)  # light from one side is no detail
    down, across = (np.mean((detail - np.flip(detail, axis)) ** 2) + 1e-3 for axis in (0, 1))
    return math.log(down / across)


def first_column_jump(rows: Array) -> float:
    """Return a positive score if the first column breaks with the next ones, as a label does."""
    first, second, third = rows[:2000, :3].T.astype(np.float64) / 4  # differences cannot overflow
    if len(first) > 1 and first.min() == first.max():
        return -1.0
    jump, usual = (
        float(np.sum(np.abs(a - b) / len(a))) for a, b in ((first, second), (second, third))
    )
    if not (jump and usual):
        return float(np.sign(jump - usual))
    return float(np.clip(math.log(jump) - math.log(usual), -1.0, 1.0))


def estimate_line_length(rows: Array) -> int:
    """Find the lag, near the side of a square image, at which a row's entries are most alike."""
    side = math.isqrt(rows.shape[1])
    some = rows[: max(1, 100_000 // rows.shape[1]), :100_000]
    some = some / (np.abs(some).max() or 1.0)
    lags = range(max(2, side // 2), min(2 * side + 2, some.shape[1]))
    return min(lags, key=lambda lag: np.mean((some[:, lag:] - some[:, :-lag]) ** 2), default=1)
