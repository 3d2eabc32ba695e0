"""Measure how much an array, read in a given layout, looks like images.

In an image, neighbouring pixels are much more alike than distant ones, about equally so down and
across, and the colour channels share their detail. Scores are natural logarithms of such ratios.
They are estimated from a fixed number of pixels, so their cost does not grow with the data.
An image counts by its variance, but no more than that of the upper quartile. So a table's column
of labels or row numbers, if it is taken for an image, cannot outweigh the others.
"""

import math
from dataclasses import dataclass

import numpy as np

from tcore.common.arrays import Floats
from tcore.data.images.pixels import Array

_SAMPLES, _SAMPLED_IMAGES = 16_000, 64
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


def measure_smoothness(views: list[Array], is_flattened: bool) -> Smoothness:
    """Score ``views`` of shape (groups, images, lines, line length, channels), as stored."""
    some = views[:: math.ceil(len(views) / 16)]
    each = [_sampled_differences(view, len(some)) for view in some]
    contrasts, roughnesses, details = (
        np.concatenate(sampled, axis=-1) for sampled in zip(*each, strict=True)
    )
    colour = _colour_score(*details) if details.size else 0.0
    if not roughnesses.size:
        return Smoothness(colour, False)
    cap = np.quantile(contrasts, 0.75, method="lower")
    weights = (np.minimum(contrasts, cap) / cap) ** 2
    down, across, along = np.average(roughnesses, axis=1, weights=weights) + _MIN_ROUGHNESS
    anisotropy = math.log(down / across)
    # A wrong line length only roughens the way down. Among axes, time may be the smoothest.
    if is_flattened:
        penalty = max(0.0, anisotropy - _USUAL_ANISOTROPY)
    else:
        penalty = abs(anisotropy) - _USUAL_ANISOTROPY / 2
    score = -math.log(down * across) / 2 - penalty + colour
    meets_next_line = not is_flattened or anisotropy < 1.0 or along > 1.5 * down
    has_line_period = is_flattened and score > 1.0 and along > 1.2 * down
    is_image_like = max(down, across) < _MAX_ROUGHNESS and meets_next_line
    return Smoothness(score, is_image_like, has_line_period, colour > 0)


def _sampled_differences(view: Array, n_views: int) -> tuple[Floats, Floats, Floats]:
    """Return the contrasts and roughnesses of some images that are not blank, and colour details.

    The roughnesses have a column for each image: its mean squared differences down, across and
    half a line along, as shares of that between any two of its pixels.
    """
    groups, images, lines, length, depth = view.shape
    count = min(groups * images, _SAMPLED_IMAGES // n_views)
    rng = np.random.default_rng(0)
    group, image = np.divmod(rng.choice(groups * images, (count, 1), replace=False), images)
    pixels = min(_SAMPLES // (n_views * count), 8 * lines * length)
    y, x, far_y, far_x = (
        rng.integers(max(size - 1, 1), size=(count, pixels)) for size in (lines, length) * 2
    )

    def at(line: Array, place: Array, channel: int = min(depth - 1, 1)) -> Floats:
        return view[group, image, line % lines, place % length, channel].astype(np.float64)

    places = (y, x), (y + 1, x), (y, x + 1), (y, x + length // 2), (far_y, far_x)
    values = np.array([at(*place) for place in places])
    peaks = np.abs(values).max(axis=(0, 2))[:, np.newaxis]
    peaks[peaks == 0] = 1.0
    values /= peaks
    down, across, along, anywhere = np.mean((values[1:] - values[0]) ** 2, axis=2)
    steps = np.array([down if lines > 1 else anywhere, across if length > 1 else anywhere, along])
    contrasts = np.sqrt(anywhere) / 2 * peaks[:, 0]
    varies = contrasts > 0
    contrasts, roughnesses = contrasts[varies], steps[:, varies] / anywhere[varies]
    if depth == 1:
        return contrasts, roughnesses, np.empty((4, 0))
    with np.errstate(over="ignore", invalid="ignore"):
        details = [
            (at(y + 1, place, channel) - at(y, place, channel)) / peaks
            for place, channel in ((x, 0), (x, 1), (x, 2), (x + 1, 0))
        ]
    return contrasts, roughnesses, np.clip(details, -2.0, 2.0).reshape(4, -1)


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
    one_step, two_steps = (np.mean((values[lag:] - values[:-lag]) ** 2) + 1e-12 for lag in (1, 2))
    return min(math.log(two_steps / one_step), math.log(2))


def mirror_symmetry(view: Array) -> float:
    """Return a positive score if the mean image is more symmetric left to right than vertically."""
    from scipy.ndimage import gaussian_filter

    most_along_axes = (8, _SYMMETRY_IMAGES, _SYMMETRY_SIDE, _SYMMETRY_SIDE, 1)
    indices = [
        np.linspace(0, size - 1, min(size, most)).round().astype(int)
        for size, most in zip(view.shape, most_along_axes, strict=True)
    ]
    values = view[np.ix_(*indices)].astype(np.float64)
    values /= np.abs(values).max() or 1.0
    mean = values.mean(axis=(0, 1, 4)) / (values.std() or 1.0)
    detail = mean - gaussian_filter(mean, min(mean.shape) / 6)  # light from one side is no detail
    down, across = (np.mean((detail - np.flip(detail, axis)) ** 2) + 1e-3 for axis in (0, 1))
    return math.log(down / across)


def column_jumps(rows: Array, width: int) -> list[float]:
    """Score each of the first ``width`` columns: positive if it breaks with the two after them."""
    *sides, first, second = rows[:2000, : width + 2].T.astype(np.float64) / 4  # against overflow

    def distance_from_first(column: Floats) -> float:
        return float(np.sum(np.abs(column - first) / len(first)))

    usual = distance_from_first(second)
    scores = []
    for side in sides:
        jump = distance_from_first(side)
        if jump and usual:
            scores.append(float(np.clip(math.log(jump) - math.log(usual), -1.0, 1.0)))
        else:
            scores.append(float(np.sign(jump - usual)))
    return scores


def estimate_line_length(rows: Array) -> int:
    """Find the lag, near the side of a square image, at which a row's entries are most alike."""
    side = math.isqrt(rows.shape[1])
    some = rows[: max(1, 100_000 // rows.shape[1]), :100_000]
    some = some / (np.abs(some).max() or 1.0)
    lags = range(max(2, side // 2), min(2 * side + 2, some.shape[1]))
    return min(lags, key=lambda lag: np.mean((some[:, lag:] - some[:, :-lag]) ** 2), default=1)
