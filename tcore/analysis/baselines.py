"""Scores that a result should be read against, and that depend on the data alone."""

from dataclasses import dataclass, field
from functools import partial

import numpy as np

from tcore.algebra.spectral import flat_truncation_errors, truncation_errors
from tcore.analysis.quality import cluster_figures
from tcore.common.arrays import Floats, Record
from tcore.factors.result import NUMBER_BYTES
from tcore.inputs.dataset import Dataset
from tcore.runtime.memo import Memo, new_memo

_K_MEANS_RUNS = 3


@dataclass(frozen=True, eq=False)
class Baselines:
    """Each is computed when it is first asked for."""

    data: Dataset
    memo: Memo = field(default_factory=new_memo)

    @property
    def mean_score(self) -> float:
        return float(
            self.memo(("mean", self.data.digest), partial(mean_image_score, self.data.tensor))
        )

    def truncations(self, flattened: bool) -> list[Record]:
        """`truncated_tsvd`; or, if ``flattened``, the plain SVD of the flattened images."""
        tensor, key = self.data.tensor, ("truncations", self.data.digest, flattened)
        return list(self.memo(key, partial(truncated_tsvd, tensor, flattened)))

    def svd_around(self, budget: float) -> list[Record]:
        """The plain SVD at the highest rank that fits into ``budget`` bytes, and at the next.

        The first alone would flatter whatever takes the whole budget. Either may not exist.
        """
        curve = self.truncations(flattened=True)
        affordable = sum(point["bytes"] <= budget for point in curve)
        return curve[max(affordable - 1, 0) : affordable + 1]

    def k_means(self, count: int, seed: int) -> dict[str, float]:
        key = "k-means", self.data.digest, self.data.labels_key, count, seed
        return dict(self.memo(key, partial(k_means_figures, self.data, count, seed)))


def truncated_tsvd(tensor: Floats, flattened: bool = False) -> list[Record]:
    """The error, the score and the bytes at each tubal rank.

    No factorization can beat the error at rank min(r1, r2), its own highest tubal rank.
    """
    m, n, p = tensor.shape
    each = NUMBER_BYTES * (m * p + n if flattened else (m + n) * p)
    errors = (flat_truncation_errors if flattened else truncation_errors)(tensor)
    return [
        {"rank": rank, "error": error, "score": 100 * (1 - error), "bytes": rank * each}
        for rank, error in enumerate(errors.tolist(), 1)
    ]


def mean_image_score(tensor: Floats) -> float:
    """The score of answering every image with the mean of all."""
    scale, missed, whole = tensor.max(), 0.0, 0.0
    for row in tensor:
        scaled = row / scale
        missed += ((scaled - scaled.mean(axis=0)) ** 2).sum()
        whole += (scaled**2).sum()
    return float(100 * (1 - np.sqrt(missed / whole)))


def k_means_figures(data: Dataset, count: int, seed: int = 0) -> dict[str, float]:
    """How well the clusters of k-means, the best of a few runs on the pixels, match the labels."""
    from scipy.cluster.vq import vq

    assert data.labels is not None
    images = np.divide(data.tensor.swapaxes(0, 1), data.tensor.max(), order="C")
    points = images.reshape(len(images), -1)
    rng = np.random.default_rng(seed)
    runs = [vq(points, _centres(points, count, rng)) for _ in range(_K_MEANS_RUNS)]
    groups = min(runs, key=lambda run: (run[1] ** 2).sum())[0]
    return cluster_figures(data.labels, groups, count)


def _centres(points: Floats, count: int, rng: np.random.Generator) -> Floats:
    from scipy.cluster.vq import kmeans, kmeans2

    # k-means++ cannot draw more centres than there are different points.
    count = min(count, len(np.unique(points @ rng.random(points.shape[1]))))
    start = kmeans2(points, count, iter=1, minit="++", seed=rng)[0]
    return np.asarray(kmeans(points, start)[0])
