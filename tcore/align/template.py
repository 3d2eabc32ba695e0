"""Compare moved fields of edges with a template, and step them towards it."""

from functools import cached_property, lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tcore.align.edges import Fields
from tcore.align.kernels import sample_moved
from tcore.align.moves import Shape, lengths
from tcore.common.arrays import Floats, Singles

_REACH = 1.2  # of the weights, in half sides; so the corners, with their background, do not count
_LONGEST_STEP = 0.08


class Template:
    def __init__(self, field: Fields) -> None:
        self.field = field

    def fits(self, fields: Fields, moves: Floats) -> Floats:
        """The correlation of each moved field with the template."""
        weighted = self.field * _weights(self.field.shape)
        return _products(unit_rows(fields, moves), _unit(_rows(weighted[None])))[:, 0]

    def stepped(self, fields: Fields, moves: Floats) -> Floats:
        """The moves after one Gauss–Newton step on the correlation.

        The step is inverse compositional (Baker and Matthews 2004): it finds the move of the
        template that gives the image, so all images share one least-squares solution.
        """
        found = _products(moved_rows(fields, moves), self._solution)
        steps = found[:, 1:] / np.maximum(found[:, :1], 1e-9)
        steps /= np.maximum(lengths(steps) / _LONGEST_STEP, 1)[:, None]
        return _after_undoing(moves, steps)

    @cached_property
    def _solution(self) -> Singles:
        """Gives a row as a sum of the template and of its slopes by the four parts of a move."""
        field, (height, width) = self.field, self.field.shape
        y, x = np.ogrid[:height, :width]
        y, x, unit = y - (height - 1) / 2, x - (width - 1) / 2, np.sqrt(height * width) / 2
        down, across = np.gradient(field)
        by_turning = down * x - across * y - 2j * field
        terms = np.stack([field, across * x + down * y, by_turning, unit * across, unit * down])
        rows = _rows(terms * _weights(field.shape)).astype(np.float64)
        # The tolerance leaves out a move that changes nothing, such as one along stripes.
        return (np.linalg.pinv(rows @ rows.T, 1e-5, hermitian=True) @ rows).astype(np.float32)


def moved_rows(fields: Fields, moves: Floats) -> Singles:
    """Each field after its move, weighted towards the middle, as a row of real numbers."""
    return _rows(_moved(fields, moves, _weights(fields.shape[1:])))


def unit_rows(fields: Fields, moves: Floats) -> Singles:
    return _unit(moved_rows(fields, moves))


def mean_field(fields: Fields, moves: Floats) -> Fields:
    """The template of these moved fields, in which each counts alike."""
    moved = _moved(fields, moves, np.ones(fields.shape[1:], np.float32))
    shares = 1 / (_norms(_rows(moved)) * len(fields))
    return (shares @ _rows(moved)).view(np.complex64).reshape(fields.shape[1:])


def _after_undoing(moves: Floats, steps: Floats) -> Floats:
    factors, shifts = moves.view(complex).T
    factors = (1 + factors) / (1 + steps.view(complex)[:, 0])
    return np.column_stack([factors - 1, shifts - factors * steps.view(complex)[:, 1]]).view(float)


def _moved(fields: Fields, moves: Floats, weights: Singles) -> Fields:
    moved = np.empty_like(fields)
    sample_moved(fields, moves, weights, moved)
    return moved


def _rows(fields: NDArray[Any]) -> Singles:
    return fields.astype(np.complex64, copy=False).reshape(len(fields), -1).view(np.float32)


def _norms(rows: Singles) -> Singles:
    return np.sqrt(np.einsum("ij,ij->i", rows, rows)) + np.float32(1e-6)


def _unit(rows: Singles) -> Singles:
    return rows / _norms(rows)[:, None]


def _products(rows: Singles, others: Singles) -> Floats:
    """Row by row, so that an image's rounding does not depend on which others come with it."""
    return (others @ rows[:, :, None])[:, :, 0].astype(np.float64)


@lru_cache(16)
def _weights(grid: Shape) -> Singles:
    y, x = (np.linspace(-1, 1, side) for side in grid)
    squares = np.add.outer(y**2, x**2) / _REACH**2
    return np.maximum(1 - squares**2, 0).astype(np.float32)
