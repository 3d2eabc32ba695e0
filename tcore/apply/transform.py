"""`transform`: the weights of new images on the core of an existing result."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

import numpy as np

from tcore.algebra.fourier import multiply, to_spectrum
from tcore.algebra.products import flatten, tprod
from tcore.align.dataset import aligned
from tcore.apply.rescale import Rescaling, rescaling
from tcore.common.arrays import Floats, Indices
from tcore.errors import InputError
from tcore.factors.nnls import Regression
from tcore.factors.result import Factorization
from tcore.factors.solve import Tolerance
from tcore.inputs.checks import TensorLike, as_tensor
from tcore.inputs.dataset import Dataset
from tcore.runtime.parallel import serial_blas
from tcore.runtime.progress import Progress, part

# Where several sets of weights are equally good, rounding must not choose between them, since it
# depends on which other images are transformed in the same call.
_REPEATABLE = Tolerance(tie=1e-7)


@dataclass(frozen=True, eq=False)
class Transformed:
    """``right`` is P2 for the new images, and ``errors`` has the relative error of each."""

    result: Factorization = field(repr=False)
    right: Floats = field(repr=False)
    errors: Floats = field(repr=False)
    relative_error: float
    rescaled: Rescaling | None = field(default=None, repr=False)
    aligned: Dataset | None = field(default=None, repr=False)

    @property
    def score(self) -> float:
        return 100 * (1 - self.relative_error)

    def reconstruct(self) -> Floats:
        """The approximation of the new images, with their shape and on their scale."""
        rebuilt = self.result.rebuild(self.right)
        return self.rescaled.undo(rebuilt) if self.rescaled else rebuilt

    def placed(self, indices: Indices, count: int) -> tuple[Floats, Floats]:
        """The weights and the errors at these indices of a larger set, with zeros for the rest."""
        right, errors = np.zeros((len(self.right), count, self.right.shape[2])), np.zeros(count)
        right[:, indices], errors[indices] = self.right, self.errors
        return right, errors


def as_result(result: object) -> Factorization:
    if not isinstance(result, Factorization):
        raise InputError(
            "A result must come first. Pass what factorize, fit or load_result returns."
        )
    return result


def as_new_images(values: TensorLike, name: str, p: int) -> Floats:
    if p == 1:
        return as_tensor(values, name)
    return as_tensor(values, name, "For one image M, pass M[:, None, :].")


@serial_blas()
def transform(
    result: Factorization, tensor: TensorLike, *, progress: Progress | None = None
) -> Transformed:
    """Find the best nonnegative weights of new images, with P1 and the core held still.

    Parameters
    ----------
    result : Factorization
        Fitted to images of m × p pixels. Its data is not needed. Its limits on weights hold.
    tensor : array_like or Dataset, shape (m, k, p)
        The new images. Those of a data set are weighed on the scale of the result's own, whatever
        `load` took for white in them, and are aligned to its ``reference``, if it has one and they
        are not yet. An array is taken as it is.
    progress : callable, optional
        Called as ``progress(fraction, message)``. It cancels the work by raising.

    Returns
    -------
    Transformed
        The weights ``right`` (r2, k, p), each image's relative error in ``errors`` (k,),
        ``relative_error``, ``score`` and ``reconstruct()``. For a matrix method, ``right`` is
        (r2, k, 1). If the images had to be aligned, ``aligned`` is the data set that was rebuilt,
        and its notes name any image that could not be.

    Notes
    -----
    The paper has no new images. This is the step for P2 of its Algorithm 4.5.

    Examples
    --------
    >>> import tcore
    >>> tensor = tcore.load("sample").tensor
    >>> result = tcore.factorize(tensor[:, :20], 4, 3)
    >>> tcore.transform(result, tensor[:, 20:25]).right.shape
    (3, 5, 25)
    """
    m, _, p = as_result(result).shape
    images = as_new_images(tensor, "The tensor", p)
    if images.shape[::2] != (m, p):
        raise InputError(
            f"The new images are {images.shape[0]} × {images.shape[2]}, but the result was fitted "
            f"at {m} × {p}. Load them with size=({m}, {p})."
        )
    moved = None
    if isinstance(tensor, Dataset) and result.reference not in (None, tensor.reference):
        moved = aligned(replace(tensor, tensor=images), result.reference, part(progress, 0, 0.3))
        images, progress = moved.tensor, part(progress, 0.3, 1)
    rescaled = rescaling(tensor, result.scales) if isinstance(tensor, Dataset) else None
    if rescaled:
        images = rescaled.apply(images)
    targets = flatten(images) if result.pixels else images
    # Each on its own scale, so that squares neither overflow nor vanish.
    core_scale, scale = result.core.max() or 1.0, np.abs(targets).max() or 1.0
    targets = targets / scale
    basis = multiply(to_spectrum(result.left), to_spectrum(result.core / core_scale))
    regression = Regression(to_spectrum(targets), targets.shape[2], result.fitting, _REPEATABLE)
    if targets.any():
        regression.solve(basis, progress)
    right = regression.weights.dense(len(result.cols), targets.shape[2])
    del regression  # whose spectrum is as large as the images
    residual = tprod(result.left, result.core / core_scale, right)
    residual -= targets
    missed = np.einsum("ijk,ijk->j", residual, residual)
    whole = np.einsum("ijk,ijk->j", targets, targets)
    return Transformed(
        result,
        right * (scale / core_scale),
        np.sqrt(missed / np.where(whole > 0, whole, np.inf)),
        float(np.sqrt(missed.sum() / (whole.sum() or 1))),
        rescaled,
        moved,
    )
