"""Render the ``lamps`` data set: a plaster bust, lit by one distant lamp at a time.

Light adds up, so the set is nearly coseparable. A lamp's place is (right, up) in degrees, as on a
polar map centred on the camera: its distance from (0, 0) is the angle between the lamp and the line
of sight.
"""

from collections.abc import Sequence
from functools import cache
from typing import Any

import numpy as np

from tcore.common.arrays import Floats, Singles
from tcore.data.generated import bust
from tcore.data.prepare import prepare
from tcore.inputs.dataset import Dataset

CREDIT = "Rendered by tcore: a plaster bust, not a person"
REACH = 50.0
RINGS = {10.0: 5, 20.0: 11, 30.0: 17, 40.0: 21, REACH: 26}  # lamps at each angle
_SUPERSAMPLING = 2
_ALBEDO = 0.9  # the share of light that plaster reflects
_AMBIENT = 0.06  # light from the room, which reaches the shadows too
_PENUMBRA = 0.6  # a lamp's width in radians, which softens the shadows


def places() -> Floats:
    """List the 80 lamps' places, ring by ring from the middle and clockwise from the top."""
    rings = []
    for radius, count in RINGS.items():
        angles = 2 * np.pi * np.arange(count) / count
        rings.append(radius * np.column_stack([np.sin(angles), np.cos(angles)]))
    return np.vstack(rings)


def describe(right: float, up: float) -> str:
    across = "right" if right >= 0 else "left"
    down = "up" if up >= 0 else "down"
    return f"lamp {abs(right):.0f}° {across}, {abs(up):.0f}° {down}"


@cache
def _surface() -> tuple[Singles, Singles]:
    """Return the heights and the normals (right, down, towards the viewer; zero off the bust)."""
    heights = bust.relief(_SUPERSAMPLING)
    solid = heights > bust.EMPTY
    down, right = np.gradient(np.where(solid, heights, -3), 1 / _SUPERSAMPLING)
    normals = np.stack([-right, -down, np.ones_like(heights)], axis=-1)
    normals *= (solid / np.linalg.norm(normals, axis=-1))[..., None]
    return heights.astype(np.float32), normals.astype(np.float32)


def _lamp_visibility(heights: Singles, towards: Floats) -> Singles:
    """Find how much of the lamp each point sees, by stepping from it towards the lamp."""
    flat = np.hypot(*towards[:2])
    if flat < 1e-6:
        return np.ones_like(heights)
    distances = np.geomspace(1.5, 34 * _SUPERSAMPLING, 22)
    steps = np.unique(np.rint(np.outer(distances, towards[:2] / flat)).astype(int), axis=0)
    margin = np.abs(steps).max()
    m, p = heights.shape
    padded = np.pad(heights, margin, constant_values=bust.EMPTY)
    horizon = np.full_like(heights, -np.inf)
    for right, down in steps + margin:
        distance = float(np.hypot(right - margin, down - margin)) / _SUPERSAMPLING
        rise = padded[down : down + m, right : right + p] - heights
        np.maximum(horizon, rise / distance, out=horizon)
    clearance = float(np.arctan2(towards[2], flat)) - np.arctan(horizon)
    return np.clip(0.5 + clearance / _PENUMBRA, 0, 1)


def render(right: float, up: float) -> Floats:
    """Render the 96 x 80 image for a lamp at this place, in 256 grey levels from 0 to 1."""
    off_centre, bearing = np.radians(np.hypot(right, up)), np.arctan2(-up, right)
    sideways = np.sin(off_centre) * np.array([np.cos(bearing), np.sin(bearing)])
    towards = np.append(sideways, np.cos(off_centre))
    heights, normals = _surface()
    facing = np.maximum(normals @ towards.astype(np.float32), 0)
    direct = facing * _lamp_visibility(heights, towards)
    light = _ALBEDO * direct + _AMBIENT * normals[..., 2]
    m, p = bust.SIZE
    pixels = light.reshape(m, _SUPERSAMPLING, p, _SUPERSAMPLING).mean(axis=(1, 3), dtype=float)
    return np.rint(255 * pixels) / 255


@cache
def images() -> Floats:
    """Render the whole set, as (lamps, height, width)."""
    stack = np.stack([render(*place) for place in places()])
    stack.flags.writeable = False
    return stack


def places_of(names: Sequence[str]) -> Floats:
    """Look up the places of the lamps from the names of their images."""
    known = {describe(*place): place for place in places()}
    return np.array([known[name] for name in names])


def lit_from(place: Sequence[float], **steps: Any) -> Dataset:
    """Render one image for a lamp at any place, and `prepare` it with ``steps``."""
    image = Dataset(render(*place)[:, None], names=[describe(*place)], credit=CREDIT)
    return prepare(image, **steps)


def is_place(value: object) -> bool:
    """Whether this is a list of two numbers within the lamps' reach."""
    if not isinstance(value, list) or len(value) != 2:
        return False
    numbers = all(isinstance(angle, int | float) and abs(angle) <= REACH for angle in value)
    return numbers and bool(np.hypot(*value) <= REACH + 1e-6)


def count_on_outer_ring(some: Floats) -> int:
    """Count the places that lie on the outermost ring."""
    return int(np.isclose(np.hypot(*some.T), REACH).sum())
