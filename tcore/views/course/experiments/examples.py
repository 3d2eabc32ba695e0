"""The paper's two small examples, as sums of tiny pictures."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from tcore.algebra.products import tprod
from tcore.algebra.spectral import tpinv
from tcore.common.arrays import Floats
from tcore.data.generated.examples import first_example, first_example_factors
from tcore.model.api import fit

KEY = [0, 1]  # the key rows of both examples, and the representatives of the first


@dataclass(frozen=True, eq=False)
class Term:
    """``picture`` is slice ``index``, shifted but not yet weighted."""

    index: int
    shift: int
    weight: float
    picture: Floats


def _terms(tensor: Floats, picks: Sequence[int], weights: Floats) -> list[Term]:
    return [
        Term(index, shift, weight, np.roll(tensor[:, index], shift, axis=1))
        for index, tube in zip(picks, (weights.round(9) + 0.0).tolist(), strict=True)
        for shift, weight in enumerate(tube)
    ]


def rescaled(tensor: Floats, factor: float) -> Floats:
    """With its first row multiplied, and its last lateral slice divided, by ``factor``."""
    scaled = tensor.copy()
    scaled[0] *= factor
    scaled[:, -1] /= factor
    return scaled


def first_sums(a: float, b: float, scale: float) -> tuple[Floats, list[Term], list[Term]]:
    """The first example, rescaled; and the terms of its last image and of its last row."""
    tensor = rescaled(first_example(), scale)
    left, right = first_example_factors(a, b)
    of_image = _terms(tensor, KEY, right[:, -1] / scale)
    of_row = _terms(tensor.transpose(1, 0, 2), KEY, left[-1] / [[scale], [1]])
    return tensor, of_image, of_row


def signed_terms(tensor: Floats, cols: Sequence[int], image: int) -> list[Term]:
    """An image as the t-CUR rebuilds it."""
    return _terms(tensor, cols, tprod(tpinv(tensor[KEY][:, cols]), tensor[KEY])[:, image])


def nonnegative_terms(tensor: Floats, cols: Sequence[int], image: int) -> list[Term]:
    """The nearest that nonnegative weights come to it."""
    return _terms(tensor, cols, fit(tensor, range(len(tensor)), cols).right[:, image])
