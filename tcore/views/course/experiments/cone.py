"""All mixes of two lightings of the bust: a plane, in which a cone can be drawn true to scale.

A point is an image, at an angle in degrees from the plane's middle. Its distance from the origin
is the image's norm, relative to a pick's.
"""

from dataclasses import dataclass

import numpy as np

from tcore.common.arrays import Floats
from tcore.data.generated.lamps import render
from tcore.data.images.pixels import resize

EDGE = 18  # the picks stand at plus and minus this angle
REACH = 36  # further out, some pixels would be negative
ANGLES = range(-REACH, REACH + 1)

_LAMP_DEGREES = 75
_SIZE = (72, 60)


@dataclass(frozen=True, eq=False)
class Recipe:
    """The weights of the two picks in an image of norm 1."""

    signed: list[float]
    nonnegative: list[float]
    error: float  # of the nonnegative weights; the signed ones are exact


def _unit(image: Floats) -> Floats:
    return image / np.linalg.norm(image)


def _lit_from(degrees: float) -> Floats:
    return _unit(np.maximum(resize(render(degrees, 0), _SIZE), 0))


def axes() -> Floats:
    """Two orthogonal images of equal norm: the plane's middle, and the way to its right."""
    left, right = _lit_from(-_LAMP_DEGREES), _lit_from(_LAMP_DEGREES)
    pair = np.stack([_unit(right + left), _unit(right - left)])
    return np.asarray(pair / np.tensordot(direction(EDGE), pair, 1).max(), np.float64)


def direction(angle: float) -> Floats:
    return np.array([np.cos(np.radians(angle)), np.sin(np.radians(angle))])


def recipe(angle: float) -> Recipe:
    from scipy.optimize import lsq_linear

    picks = np.column_stack([direction(-EDGE), direction(EDGE)])
    wanted = direction(angle)
    weights = lsq_linear(picks, wanted, (0, np.inf), "bvls").x
    error = float(np.linalg.norm(picks @ weights - wanted))
    return Recipe(np.linalg.solve(picks, wanted).tolist(), weights.tolist(), error)


def members(count: int = 26, seed: int = 0) -> list[list[float]]:
    """The other images of the set, as angle and distance."""
    places = np.random.default_rng(seed).uniform((-EDGE, 0.3), (EDGE, 1.15), (count, 2))
    return list(places.tolist())
