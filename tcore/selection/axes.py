"""Picking rows and picking images as one kind of problem: choose lateral slices of a tensor.

Rows are the lateral slices of the transposed tensor. Each problem is made as small as it can be.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from tcore.algebra.fourier import (
    LARGE,
    adjoint,
    blocks,
    column_energies,
    multiply,
    swapped,
    to_spectrum,
)
from tcore.common.arrays import Floats, Indices, Spectrum
from tcore.factors.alternate import Factors
from tcore.inputs.fitting import Fitting
from tcore.selection.request import Request

_LARGE = 4_000_000  # entries: the spectrum of a larger tensor is never held whole
_RIDGE = 1e-14
_DOWNSAMPLED_WIDTH, _WORTH_DOWNSAMPLING, _LEAST_ENERGY_KEPT = 64, 30_000, 0.99


@dataclass(frozen=True, eq=False)
class Axis:
    """Target slices, to be approximated by nonnegative sums of a few shifted ``atoms``.

    Atom j is what picking slice j provides, by default the slice itself. ``targets`` may lack a
    part that no atom could explain. ``energies``, the squared norms, and ``sums`` include it.
    The ``excluded`` slices are targets, but may not be picked.
    """

    targets: Spectrum
    p: int
    energies: Floats
    sums: Floats
    atoms: Spectrum | None
    fitting: Fitting
    excluded: Indices

    def downsampled(self) -> "Axis":
        """Drop the high frequencies along the tubes, if the axis is large and they are faint."""
        factor = math.ceil(self.p / _DOWNSAMPLED_WIDTH)
        if factor == 1 or len(self.energies) * self.p < _WORTH_DOWNSAMPLING:
            return self
        kept = self.p // factor // 2 + 1
        p = 2 * kept - 1
        scale = np.sqrt(p / self.p)  # which keeps every product of two slices
        targets = scale * self.targets[:kept]
        if (
            column_energies(targets, p).sum()
            < _LEAST_ENERGY_KEPT * column_energies(self.targets, self.p).sum()
        ):
            return self
        atoms = None if self.atoms is None else scale * self.atoms[:kept]
        fitting = self.fitting.resampled(self.p, p)
        return replace(self, targets=targets, p=p, atoms=atoms, fitting=fitting)


def _axis(
    request: Request,
    axis: int,
    targets: Spectrum,
    atoms: Spectrum | None = None,
    energies: Floats | None = None,
) -> Axis:
    p, excluded = request.tensor.shape[2], request.constraints.excluded(axis)
    sums = request.tensor.sum(axis=(1 - axis, 2), dtype=float)
    energies = column_energies(targets, p) if energies is None else energies
    return Axis(targets, p, energies, sums, atoms, request.fitting, excluded)


def _spectra(request: Request) -> Iterator[Spectrum]:
    """The spectrum, a few images at a time."""
    m, n, p = request.tensor.shape
    if request.tensor.size <= _LARGE:
        yield request.spectrum
        return
    step = max(1, _LARGE // (m * p))
    for start in range(0, n, step):
        request.checkpoint()
        yield to_spectrum(request.tensor[:, start : start + step])


def rows_of(request: Request, atoms: Spectrum | None = None) -> Axis:
    """Only the rows' Gram matrix matters, so its Cholesky factor replaces a large tensor."""
    m, n, _ = request.tensor.shape
    if atoms is not None or n <= m or request.tensor.size <= _LARGE:
        return _axis(request, 0, np.ascontiguousarray(adjoint(request.spectrum)), atoms)
    gram = sum(multiply(part, adjoint(part)) for part in _spectra(request))
    ridge = _RIDGE * np.einsum("fii->f", gram).real + 1e-300
    root = np.linalg.cholesky(gram + ridge[:, None, None] * np.eye(m))
    return _axis(request, 0, np.ascontiguousarray(adjoint(root)))


def images_of(request: Request) -> Axis:
    return _axis(request, 1, request.spectrum)


def images_through(request: Request, rows: Indices, left: Spectrum) -> Axis:
    """The atoms are rebuilt from their key rows, so only the range of P1, ``left``, matters."""
    p = request.tensor.shape[2]
    directions, triangle = np.linalg.qr(left)
    onto = np.ascontiguousarray(adjoint(directions))
    targets, atoms, energies = [], [], []
    for part in _spectra(request):
        targets.append(multiply(onto, part))
        atoms.append(multiply(triangle, part[:, rows]))
        energies.append(column_energies(part, p))
    return _axis(request, 1, np.dstack(targets), np.dstack(atoms), np.concatenate(energies))


def _rows_through(request: Request, cols: Indices, right: Spectrum) -> Axis:
    """As `images_through`, for the rows: only the row space of P2, ``right``, matters."""
    tensor = request.tensor
    directions, triangle = np.linalg.qr(adjoint(right))
    targets, energies = [], []
    for rows in blocks(tensor.shape, 0):
        request.checkpoint()
        part = to_spectrum(tensor[rows])
        targets.append(adjoint(multiply(part, directions)))
        energies.append(column_energies(swapped(part), tensor.shape[2]))
    atoms = multiply(triangle, adjoint(to_spectrum(tensor[:, cols])))
    return _axis(request, 0, np.dstack(targets), atoms, np.concatenate(energies))


def given_other_factor(request: Request, fitted: Factors, axis: int) -> Axis:
    """The rows (axis 0) or the images (axis 1), with the other axis's fitted factor fixed."""
    rows, cols, p = fitted.rows, fitted.cols, request.tensor.shape[2]
    if axis == 0 and request.tensor.size > LARGE:
        return _rows_through(request, cols, fitted.right.spectrum(len(cols), p))
    if axis == 0:
        rebuilt = multiply(request.spectrum[:, :, cols], fitted.right.spectrum(len(cols), p))
        return rows_of(request, adjoint(rebuilt))
    return images_through(request, rows, swapped(fitted.left_transposed.spectrum(len(rows), p)))
