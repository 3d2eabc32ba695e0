"""Images grouped, and laid out, by the representatives that they lean on."""

from collections import Counter
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tcore.analysis.recipes import representative_brightness
from tcore.common.arrays import Floats, Indices
from tcore.factors.result import Factorization

MAP_IMAGES = 400


def shares(result: Factorization) -> Floats:
    """``out[a, j]``: the part of image j's brightness that representative ``a`` supplies."""
    supplied = result.right.sum(axis=2) * representative_brightness(result)[:, None]
    totals = supplied.sum(axis=0)
    return supplied / np.where(totals > 0, totals, 1)


def clusters(result: Factorization) -> Indices:
    """For each image, the position of its heaviest representative."""
    return shares(result).argmax(axis=0)


def members(result: Factorization, slot: int) -> tuple[Indices, Floats]:
    """The images that lean most on this representative, and its share in each, largest first."""
    found = np.flatnonzero(clusters(result) == slot)
    share = shares(result)[slot, found]
    order = np.argsort(-share, kind="stable")
    return found[order], share[order]


def commonest(labels: NDArray[Any]) -> tuple[Any, float]:
    """The commonest label and its share, which is the group's purity."""
    label, count = Counter(labels.tolist()).most_common(1)[0]
    return label, count / len(labels)


def _embed(points: Floats) -> Floats:
    """Two coordinates that keep distances: stress majorization from the principal axes."""
    from scipy.spatial.distance import cdist

    wanted, centred = cdist(points, points), points - points.mean(axis=0)
    u, values, _ = np.linalg.svd(centred, full_matrices=False)
    places = np.pad((u * values)[:, :2], ((0, 0), (0, 2 - len(values[:2]))))
    for _ in range(80):
        ratios = wanted / np.maximum(cdist(places, places), 1e-9)
        places = (ratios.sum(axis=1)[:, None] * places - ratios @ places) / len(points)
    return places


def weight_map(result: Factorization, aspect: float) -> tuple[Indices, Indices]:
    """Images and their ``(row, column)`` cells on a grid, alike weights lying close together.

    The grid has ``aspect`` columns per row. Of a large set, the representatives and an even
    sample are shown.
    """
    from scipy.optimize import linear_sum_assignment
    from scipy.spatial.distance import cdist

    n = result.shape[1]
    sample = np.linspace(0, n - 1, min(n, MAP_IMAGES)).round().astype(np.int64)
    shown = np.union1d(sample, result.cols)
    # Squared shares let the heaviest representative decide, so that clusters hold together.
    points = shares(result).T[shown] ** 2
    places = _embed(points / np.maximum(np.linalg.norm(points, axis=1, keepdims=True), 1e-300))
    places -= places.min(axis=0)
    places /= np.maximum(places.max(axis=0), 1e-9)
    height = max(1, round(np.sqrt(1.9 * len(shown) / aspect)))
    width = int(np.ceil(1.9 * len(shown) / height))
    cells = np.indices((height, width)).reshape(2, -1).T
    costs = cdist(places[:, ::-1] * (height - 1, width - 1), cells, "sqeuclidean")
    taken = cells[linear_sum_assignment(costs)[1]]
    return shown, taken - taken.min(axis=0)
