"""Recognition by the nearest cone: each class keeps a few images, and their shifts."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tcore.algebra.fourier import to_spectrum
from tcore.algebra.products import tprod
from tcore.common.arrays import Floats, Indices
from tcore.factors.nnls import Regression
from tcore.inputs.fitting import USUAL, Fitting
from tcore.model.api import checked_request, run_request
from tcore.runtime.parallel import serial_blas
from tcore.runtime.progress import Progress, silent, substep
from tcore.selection.methods import MethodLike, method_named

# A smaller distance is zero, so that an image inside several cones always gets the first of them.
_ROUNDING = 1e-6


@dataclass(frozen=True, eq=False)
class Cones:
    """For each of ``classes``: which of the given images it keeps, and those images."""

    classes: NDArray[Any]
    picks: list[Indices]
    images: list[Floats]
    fitting: Fitting = USUAL

    @classmethod
    def of(
        cls,
        tensor: Floats,
        labels: NDArray[Any],
        per_class: int,
        method: MethodLike = "greedy",
        seed: int = 0,
        progress: Progress = silent,
        fitting: Fitting = USUAL,
    ) -> "Cones":
        """A class with no more than ``per_class`` images keeps them all. Every row is kept."""
        classes, picks = np.unique(labels), []
        m, _, p = tensor.shape
        chosen = method_named(method)
        r1 = m * p if chosen.pixels else m
        for done, name in enumerate(classes):
            members = np.flatnonzero(labels == name)
            own, report = tensor[:, members], substep(progress, done, len(classes), "Picking")
            if len(members) > per_class and own.any():
                request = checked_request(
                    own, r1, per_class, chosen, seed, fitting, (), report, weighs_rows=False
                )
                members = members[run_request(chosen, request, {}).cols]
            picks.append(members[:per_class])
        return cls(classes, picks, [tensor[:, kept] for kept in picks], fitting)

    def _regression(self, tensor: Floats) -> Regression:
        targets = to_spectrum(tensor / (np.abs(tensor).max() or 1))
        return Regression(targets, tensor.shape[2], self.fitting)

    def _unit(self, place: int) -> Floats:
        return self.images[place] / (self.images[place].max() or 1)

    @serial_blas()
    def distances(self, tensor: Floats, progress: Progress = silent) -> Floats:
        """``out[j, c]``: the relative error of image j, rebuilt from the cone of class c."""
        regression = self._regression(tensor)
        distances = np.zeros((tensor.shape[1], len(self.classes)))
        for place in range(len(self.classes) if regression.energies.any() else 0):
            progress(place / len(self.classes), "Recognizing")
            regression.restart()
            regression.solve(to_spectrum(self._unit(place)))
            distances[:, place] = regression.errors
        return np.where(distances < _ROUNDING, 0, distances)

    def predict(self, tensor: Floats, progress: Progress = silent) -> NDArray[Any]:
        return self.classes[self.distances(tensor, progress).argmin(axis=1)]

    def rebuilt(self, image: Floats, place: int) -> Floats:
        """The nearest point to one image in the cone of the class at this place."""
        if not image.any():
            return image
        regression, basis = self._regression(image[:, None]), self._unit(place)
        regression.solve(to_spectrum(basis))
        weights = regression.weights.dense(*basis.shape[1:])
        return np.abs(image).max() * tprod(basis, weights)[:, 0]
