"""Who is it? The nearest cone on held-out images, beside four other ways to tell."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tcore.algebra.products import flatten
from tcore.apply.cones import Cones
from tcore.common.arrays import Floats, Record
from tcore.experiments.held_out import check_memory, leading_directions
from tcore.experiments.split import Split
from tcore.inputs.fitting import USUAL, Fitting
from tcore.runtime.memo import Memo
from tcore.runtime.progress import Progress, part

Labels = NDArray[Any]


def _unit_columns(tensor: Floats) -> Floats:
    matrix = flatten(tensor / (tensor.max() or 1))[:, :, 0]
    return matrix / np.maximum(np.linalg.norm(matrix, axis=0), 1e-300)


def nearest_neighbour(seen: Floats, labels: Labels, unseen: Floats) -> Labels:
    """By the cosine, which like the others ignores brightness."""
    return labels[(_unit_columns(unseen).T @ _unit_columns(seen)).argmax(axis=1)]


def nearest_subspace(seen: Floats, labels: Labels, unseen: Floats, count: int) -> Labels:
    classes, columns = np.unique(labels), _unit_columns(unseen)
    spans = (leading_directions(seen[:, labels == name], count) for name in classes)
    return classes[np.argmax([((span.T @ columns) ** 2).sum(axis=0) for span in spans], axis=0)]


@dataclass(frozen=True, eq=False)
class Recognition:
    """One split, with ``per_class`` representatives. The data must have labels."""

    split: Split
    per_class: int
    fitting: Fitting = USUAL
    detailed = False
    method = "greedy"

    @property
    def labels(self) -> Labels:
        assert self.split.data.labels is not None
        return self.split.data.labels

    @property
    def record_key(self) -> Hashable:
        split = self.split
        return (
            "recognition",
            split.key,
            split.data.labels_key,
            self.per_class,
            split.seed,
            self.fitting,
        )

    def cones(self, progress: Progress, method: str = "greedy", shifts: bool = True) -> Cones:
        seen, labels = self.split.seen_data().tensor, self.labels[self.split.seen]
        tensor = seen if shifts else flatten(seen)
        return Cones.of(
            tensor, labels, self.per_class, method, self.split.seed, progress, self.fitting
        )

    def as_own(self, record: Record) -> Record:
        return record | {"split": self.split.seed}

    def run(self, progress: Progress | None = None, memo: Memo | None = None) -> Record:
        """The share of held-out images that each way names rightly."""
        check_memory(self.split, of_seen=2, of_held_out=4)  # flattened, scaled and transformed
        split = self.split
        steps = [part(progress, at / 6, (at + 1) / 6) for at in range(6)]
        seen = split.seen_data().tensor
        labels = self.labels[split.seen]
        unseen = split.held_out()
        named = {
            "cone": self.cones(steps[0]).predict(unseen, steps[1]),
            "random": self.cones(steps[2], "random").predict(unseen, steps[3]),
            "flat": self.cones(steps[4], shifts=False).predict(flatten(unseen), steps[5]),
            "neighbour": nearest_neighbour(seen, labels, unseen),
            "subspace": nearest_subspace(seen, labels, unseen, self.per_class),
        }
        truth = self.labels[split.unseen]
        return {"per_class": self.per_class} | {
            way: float(np.mean(guesses == truth)) for way, guesses in named.items()
        }
