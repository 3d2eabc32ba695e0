"""The one measure of how much a reading looks like pictures.

In a picture, neighbouring pixels are much more alike than distant ones, about equally so down and
across, and the channels of a colour picture share their detail. Scores are natural logarithms of
such ratios. They are taken at a fixed number of places, so their cost does not grow with the data.
"""

import math
from dataclasses import dataclass

import numpy as np

from tcore.arrays import Floats
from tcore.data.images.pixels import Array

_PLACES = 16_000
_MIRROR_SIDE, _MIRROR_IMAGES = 96, 400
_FLOOR = 0.004  # of roughness: anything smoother is no more like a picture for it
_ROUGH = 0.7
_EVEN = math.log(1.5)  # pictures are often this much rougher one way than the other


@dataclass(frozen=True)
class Likeness:
    score: float
    is_clear: bool  # unlike noise, and unlike a signal that is merely smooth
    is_plain_fold: bool = False  # so smooth at its fold, and only there, that it is no accident


@dataclass(frozen=True)
class _Steps:
    """Mean squared differences between a pixel and others of its image."""

    down: float
    across: float
    along: float  # half a line away
    anywhere: float
    colour: float


def likeness(views: list[Array], is_folded: bool) -> Likeness:
    """``views`` are (groups, images, lines, line length, channels), in the order of storage."""
    some = views[:: -(-len(views) // 16)]
    peak = max(float(np.abs(_corner(view)).max()) for view in some) or 1.0
    each = [_steps(view, _PLACES // len(some), peak) for view in some]
    steps = _Steps(*np.mean([list(vars(one).values()) for one in each], axis=0))
    if not steps.anywhere:
        return Likeness(steps.colour, False)
    down, across = (step / steps.anywhere + _FLOOR for step in (steps.down, steps.across))
    slant = math.log(down / across)
    # A wrong fold can only set lines further apart. Among axes, time may be the smoothest of all.
    uneven = max(0.0, slant - _EVEN) if is_folded else abs(slant) - _EVEN / 2
    score = -math.log(down * across) / 2 - uneven + steps.colour
    meets_next_line = not is_folded or slant < 1.0 or steps.along > 1.5 * steps.down
    is_plain_fold = is_folded and score > 1.0 and steps.along > 1.2 * steps.down
    return Likeness(score, max(down, across) < _ROUGH and meets_next_line, is_plain_fold)


def _corner(view: Array) -> Floats:
    return view[:2, :8, :64, :64].astype(np.float64)


def _steps(view: Array, count: int, peak: float) -> _Steps:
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
    return _Steps(
        down if lines > 1 else anywhere, across if length > 1 else anywhere, along, anywhere, colour
    )


def _correlation(a: Floats, b: Floats) -> float:
    size = float(np.linalg.norm(a)) * float(np.linalg.norm(b))
    return float(a @ b) / size if size else 0.0


def _colour_score(red: Floats, green: Floats, blue: Floats, next_red: Floats) -> float:
    """Channels share their detail, and more so within a pixel than between it and the next."""
    kinship = math.log((1.02 - _correlation(blue, next_red)) / (1.02 - _correlation(red, blue)))
    shared = (_correlation(red, green) + _correlation(green, blue)) / 2
    return float(np.clip(kinship, -1.5, 0.8)) + 3 * min(0.0, shared - 0.6) - 0.1


def mirroring(view: Array) -> float:
    """Above zero where the mean image mirrors left to right better than top to bottom."""
    from scipy.ndimage import gaussian_filter

    picks = [
        np.linspace(0, size - 1, min(size, most)).round().astype(int)
        for size, most in zip(
            view.shape, (8, _MIRROR_IMAGES, _MIRROR_SIDE, _MIRROR_SIDE, 1), strict=True
        )
    ]
    values = view[np.ix_(*picks)].astype(np.float64)
    values /= np.abs(values).max() or 1.0
    mean = values.mean(axis=(0, 1, 4)) / (values.std() or 1.0)
    detail = mean - gaussian_filter(mean, min(mean.shape) / 6)  # light from one side is no detail
    down, across = (np.mean((detail - np.flip(detail, axis)) ** 2) + 1e-3 for axis in (0, 1))
    return math.log(down / across)


def standing_apart(rows: Array) -> float:
    """Above zero where the first column does not continue the second, as a label does not."""
    first, second, third = rows[:2000, :3].T.astype(np.float64) / 4  # differences cannot overflow
    if len(first) > 1 and first.min() == first.max():
        return -1.0
    jump, usual = (
        float(np.sum(np.abs(a - b) / len(a))) for a, b in ((first, second), (second, third))
    )
    if not (jump and usual):
        return float(np.sign(jump - usual))
    return float(np.clip(math.log(jump) - math.log(usual), -1.0, 1.0))


def likeliest_line(rows: Array) -> int:
    """The lag, near the side of a square, at which entries are most alike."""
    side = math.isqrt(rows.shape[1])
    some = rows[: max(1, 100_000 // rows.shape[1]), :100_000]
    some = some / (np.abs(some).max() or 1.0)
    lags = range(max(2, side // 2), min(2 * side + 2, some.shape[1]))
    return min(lags, key=lambda lag: np.mean((some[:, lag:] - some[:, :-lag]) ** 2), default=1)
