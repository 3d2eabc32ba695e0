"""The height map of the plaster bust that the ``lamps`` data set shows.

Lengths are in the model's own units, in which the head is 60 tall. x runs right from the middle,
and y runs down.
"""

import numpy as np

from tcore.common.arrays import Floats

SIZE = (96, 80)
EMPTY = -40.0  # the height where there is no plaster
_PIXELS_PER_UNIT = 1.3
_TOP = 8.0  # the image's upper edge


def _smoothstep(values: Floats, start: float, stop: float) -> Floats:
    """Rise smoothly from 0 at ``start`` to 1 at ``stop``."""
    share = np.clip((values - start) / (stop - start), 0, 1)
    return share * share * (3 - 2 * share)


def _bump(x: Floats, y: Floats | float, width: float, height: float) -> Floats:
    return np.exp(-((x / width) ** 2) - (y / height) ** 2)


def _dome(
    x: Floats, y: Floats | float, width: float | Floats, height: float, depth: float
) -> Floats:
    """The front half of an ellipsoid, and minus infinity around it."""
    inside = 1 - (x / width) ** 2 - (y / height) ** 2
    return np.where(inside > 0, depth * np.sqrt(np.abs(inside)), -np.inf)


def _eye(x: Floats, y: Floats) -> Floats:
    """The blank eye of a statue, under its brow. x runs outwards from the pupil."""
    arch = np.clip(1 - (x / 4.6) ** 2, 0, None)
    upper, lower = -2.0 * arch, 1.35 * arch
    opening = _smoothstep(y - upper, -0.3, 0.4) * _smoothstep(lower - y, -0.3, 0.4)
    socket = -3.6 * _bump(x + 1.2, y + 0.7, 6.0, 3.9)
    ball = 2.9 * _bump(x, y, 4.6, 3.1)
    lid = 0.45 * _bump(x, y - upper + 0.7, 4.6, 0.7)
    brow = 1.2 * _bump(x - 0.5, y + 5.3 - 0.045 * (x - 0.5) ** 2, 6.5, 1.6)
    return socket + ball - 0.85 * opening + lid + brow


def _nose(x: Floats, y: Floats) -> Floats:
    down = np.clip((y - 33) / 15, 0, 1)
    ridge = (0.9 + 5.4 * down) * _smoothstep(y, 28, 35) * _smoothstep(y, 51.4, 47.6)
    bridge = ridge * np.exp(-(np.abs(x / (2.3 + 0.9 * down)) ** 2.3))
    wings = 2.3 * _bump(x - 3.5, y - 48.9, 1.7, 1.8)
    nostrils = -1.3 * _bump(x - 2.2, y - 50.5, 1.2, 0.65)
    return bridge + wings + nostrils


def _mouth(x: Floats, y: Floats) -> Floats:
    y = y - 56.6 + 0.012 * x**2
    bow = 0.5 * _bump(x - 1.7, 0, 1.5, 1)
    muzzle = 1.6 * _bump(x, y + 0.8, 7.5, 5.5)
    lips = 1.2 * _bump(x, y + 1.1 + bow, 5.0, 1.1) + 1.6 * _bump(x, y - 1.7, 4.2, 1.4)
    parting = -1.2 * _bump(x, y, 6.2, 0.55) - 0.7 * _bump(x - 6.3, y, 1.3, 1.3)
    hollows = -0.4 * _bump(x, y + 3.4, 0.9, 1.5) - 0.7 * _bump(x, y - 4.4, 4.0, 1.3)
    return muzzle + lips + parting + hollows


def _head(x: Floats, y: Floats) -> Floats:
    width = 19.5 - 0.6 * _smoothstep(y, 42, 66)
    inside = 1 - np.abs(x / width) ** 2.2 - np.abs((y - 39) / 30) ** 2.4
    skull = np.where(inside > 0, 17 * np.abs(inside) ** 0.5, -np.inf)
    cheek = 1.6 * _bump(x - 11, y - 45.5, 5.0, 4.8)
    chin = 3.6 * _bump(x, y - 64.6, 5.6, 3.3)
    face = skull + cheek + chin + _eye(x - 8.4, y - 37.6) + _nose(x, y) + _mouth(x, y)
    ear_x = x - 20.2 + 0.18 * (y - 42)
    ear = _dome(ear_x, y - 42, 2.7, 5.8, 3.2) - 2.2 * _bump(ear_x + 0.3, y - 42, 1.2, 3.0)
    return np.maximum(face, ear)


def _hair(x: Floats, y: Floats) -> Floats:
    """Two arches of round curls, each dimpled, over the brow and down to the ears."""
    hair = np.full_like(x, -np.inf)
    for arch, (across, up, count, front) in enumerate(((17.8, 13.2, 11, 13.4), (19, 19.2, 10, 9))):
        for place, angle in enumerate(np.linspace(-1.5, 1.5, count) * (1 - 0.17 * arch)):
            wobble = 0.6 * np.sin(2.4 * place + 1.7 * arch)
            dx, dy = x - across * np.sin(angle), y - 33 + (up + wobble) * np.cos(angle)
            curl = _dome(dx, dy, 3.7, 4.4, 2.4) - 0.7 * _bump(dx - wobble, dy, 1.3, 1.8)
            hair = np.maximum(hair, 4 + (front - 4) * np.cos(angle) ** 0.6 + curl)
    return hair


def _torso(x: Floats, y: Floats) -> Floats:
    """The neck and the shoulders."""
    width = 12.8 + 20 * _smoothstep(y, 66, 88) ** 1.5
    body = _dome(x, 0, width, 1, 10) - 2 + 2 * _smoothstep(y, 72, 88)
    tendon = 0.6 * _bump(x - 2.2 - 0.5 * (77 - y), y - 71, 2.4, 7)
    collarbone = 0.7 * _bump(x - 11, y - 79.6 + 0.12 * x, 9, 1.5)
    notch = -0.8 * _bump(x, y - 77.5, 2.4, 2.0)
    return np.where(y > 50, body + tendon + collarbone + notch, -np.inf)


def relief(supersampling: int) -> Floats:
    """Return the heights in pixels, with ``supersampling`` samples per pixel along each axis."""
    samples = np.indices((SIZE[0] * supersampling, SIZE[1] * supersampling))
    down, right = (samples + 0.5) / supersampling
    x, y = (right - SIZE[1] / 2) / _PIXELS_PER_UNIT, _TOP + down / _PIXELS_PER_UNIT
    parts = [_head(np.abs(x), y), _hair(x, y), _torso(np.abs(x), y)]
    return np.maximum(_PIXELS_PER_UNIT * np.max(parts, axis=0), EMPTY)
