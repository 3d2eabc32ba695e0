"""Where the three sampling distributions differ."""

from itertools import combinations

import numpy as np

from tcore.common.arrays import Floats, Indices

COPIES = (11, 5, 3, 1)
_BRIGHTNESS = (1.0, 0.8, 0.65, 0.5)
OWNERS = np.repeat(np.arange(len(COPIES)), COPIES)  # which face each image is


def lopsided_stack(faces: Floats) -> Floats:
    """A few faces, each as often as `COPIES` says. The rarer a face, the dimmer it is."""
    some = faces[:, : len(COPIES)]
    levelled = some / np.linalg.norm(some, axis=(0, 2), keepdims=True)
    dimmed = levelled * np.array(_BRIGHTNESS)[:, None]
    return np.asarray(dimmed[:, OWNERS] / dimmed.max())


def chance_of_every_face(chances: Floats, draws: int) -> float:
    """That so many draws, with replacement, miss no face: by inclusion and exclusion."""
    by_face = np.bincount(OWNERS, chances)
    total = sum(
        (-1) ** count * (1 - sum(missed)) ** draws
        for count in range(len(by_face))
        for missed in combinations(by_face, count)
    )
    return max(0.0, float(total))


def one_try(chances: Floats, draws: int, seed: int = 0) -> Indices:
    """More draws continue fewer, and all distributions get the same random numbers."""
    return np.searchsorted(np.cumsum(chances), np.random.default_rng(seed).random(draws))
