"""Figures of merit beyond the relative error."""

from dataclasses import dataclass, field
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tcore.analysis.clusters import clusters
from tcore.common.arrays import Floats, Indices
from tcore.factors.result import Factorization
from tcore.inputs.dataset import Dataset, Planted

_TYPICAL_SHARE = 0.1  # of the images, around the median error
_LEAST_REACH = 2  # images either side of it, so that a small set has some choice too


@dataclass(frozen=True, eq=False)
class Errors:
    """The reconstruction, and the relative error of each image and each row."""

    rebuilt: Floats
    by_image: Floats
    by_row: Floats
    energies: Floats

    @classmethod
    def of(cls, tensor: Floats, result: Factorization) -> "Errors":
        rebuilt, scale = result.reconstruct(), tensor.max()
        missed, whole = np.empty((2, *tensor.shape[:2]))
        for i, (row, copy) in enumerate(zip(tensor, rebuilt, strict=True)):
            missed[i] = (((row - copy) / scale) ** 2).sum(axis=1)
            whole[i] = ((row / scale) ** 2).sum(axis=1)

        def relative(axis: int) -> Floats:
            norms = whole.sum(axis)
            return np.sqrt(missed.sum(axis) / np.where(norms > 0, norms, np.inf))

        return cls(rebuilt, relative(0), relative(1), whole.sum(axis=0))

    def examples(self, picked: Indices) -> dict[str, int]:
        """A typical image, the best and the worst. Picks and blank images count only if all are.

        The typical one is the nearest to the median error that is not too dark to be seen well.
        """
        order = np.argsort(self.by_image, kind="stable")
        is_candidate = ~np.isin(order, picked) & (self.energies[order] > 0)
        if is_candidate.any():
            order = order[is_candidate]
        middle = len(order) // 2
        reach = min(max(int(len(order) * _TYPICAL_SHARE / 2), _LEAST_REACH), len(order) // 6)
        middling = order[middle - reach : middle + reach + 1]
        bright = middling[self.energies[middling] >= np.median(self.energies[middling])]
        off_median = np.abs(self.by_image[bright] - self.by_image[order[middle]])
        return {
            "typical": int(bright[off_median.argmin()]),
            "best": int(order[0]),
            "worst": int(order[-1]),
        }


def similarity(data: Dataset, result: Factorization) -> float | None:
    """The mean SSIM of the images and their reconstructions; None if they are under 3 pixels."""
    from skimage.metrics import structural_similarity

    side = min(*data.tensor.shape[::2], 7)
    if side < 3:
        return None
    white = 1.0 if data.is_images else data.tensor.max()
    of_pair = partial(structural_similarity, win_size=side - 1 + side % 2, data_range=1.0)
    pairs = zip(data.tensor.swapaxes(0, 1), result.reconstruct().swapaxes(0, 1), strict=True)
    return float(np.mean([of_pair(image / white, copy / white) for image, copy in pairs]))


def agreement(labels: NDArray[Any], groups: Indices) -> tuple[float, float]:
    """Accuracy under the best one-to-one matching, and NMI (normalized by the mean entropy)."""
    from scipy.optimize import linear_sum_assignment
    from scipy.stats import contingency, entropy

    joint = contingency.crosstab(labels, groups).count / len(labels)
    accuracy = joint[linear_sum_assignment(joint, maximize=True)].sum()
    entropies = entropy(joint.sum(axis=0)) + entropy(joint.sum(axis=1))
    mutual = entropies - entropy(joint.ravel())
    return float(accuracy), float(2 * mutual / entropies) if entropies > 1e-12 else 1.0


def cluster_figures(labels: NDArray[Any], groups: Indices, count: int) -> dict[str, float]:
    """The `agreement` of ``count`` clusters. With fewer than labels, also the accuracy's ceiling.

    Each cluster is matched to one label, so at best the commonest labels are right.
    """
    accuracy, nmi = agreement(labels, groups)
    sizes = np.sort(np.unique(labels, return_counts=True)[1])
    ceiling = {"ceiling": float(sizes[-count:].sum() / len(labels))} if count < len(sizes) else {}
    return {"accuracy": accuracy, **ceiling, "nmi": nmi}


def label_figures(data: Dataset, result: Factorization) -> dict[str, float]:
    """How many labels the representatives cover, and how well their clusters match the labels."""
    if data.labels is None or not data.has_several_labels:
        return {}
    figures = cluster_figures(data.labels, clusters(result), len(result.cols))
    return {"covered": len(set(data.labels[result.cols])), **figures}


@dataclass(frozen=True)
class Recovery:
    """Planted against picked indices, along one axis."""

    hits: list[int]
    misses: list[int]
    false: list[int]
    repeats: list[int] = field(default_factory=list)

    @classmethod
    def of(cls, planted: Indices, picked: Indices, originals: Indices | None = None) -> "Recovery":
        """A planted slice, or else by ``originals`` a copy of it, is a hit. More are repeats."""
        wanted, got = set(planted.tolist()), set(picked.tolist())
        hits, misses = wanted & got, wanted - got
        false, repeats = [], []
        for pick in sorted(got - wanted):
            original = pick if originals is None else int(originals[pick])
            if original in misses:
                misses.remove(original)
                hits.add(pick)
            elif original in wanted:
                repeats.append(pick)
            else:
                false.append(pick)
        return cls(sorted(hits), sorted(misses), false, repeats)


def planted_share(planted: Planted, result: Factorization) -> float:
    """The share of planted indices that were picked. A key pixel counts for its row."""
    by_row = Recovery.of(planted.rows, result.image_rows, planted.row_originals)
    by_col = Recovery.of(planted.cols, result.cols, planted.col_originals)
    return (len(by_row.hits) + len(by_col.hits)) / (len(planted.rows) + len(planted.cols))
