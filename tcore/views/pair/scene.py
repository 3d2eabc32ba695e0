"""What a browser needs to set two results side by side. model.js reads it."""

import math
from typing import Any

import numpy as np

from tcore.analysis.pair import TIE, Pair
from tcore.analysis.quality import Errors
from tcore.common.arrays import Floats
from tcore.common.wording import by, in_bytes
from tcore.factors.result import Factorization
from tcore.pictures.colours import RESIDUAL_COLOURS, SIDE_COLOURS
from tcore.pictures.pixels import data_address
from tcore.views.parts.captions import names_apart
from tcore.views.parts.display import Display
from tcore.views.parts.packing import deflated, deflated_json

_MOST_ENTRIES = 1_100_000  # of the tensor, of which three bytes are sent for each
_FULL_COLOUR = 99.5  # per cent of the residuals lie within the colour scale


def _coarse(tensor: Floats, step: int) -> Floats:
    """The images, one after another, as the means over squares of ``step`` pixels a side."""
    if step > 1:
        m, _, p = tensor.shape
        tops, lefts = np.arange(0, m, step), np.arange(0, p, step)
        tensor = np.add.reduceat(tensor, tops, axis=0) / np.diff([*tops, m])[:, None, None]
        tensor = np.add.reduceat(tensor, lefts, axis=2) / np.diff([*lefts, p])
    return tensor.transpose(1, 0, 2)


def _least_step(shape: tuple[int, ...]) -> int:
    """For `_coarse`, so that the tensor is small enough to send."""
    m, n, p = shape
    for step in range(1, max(m, p)):
        if math.ceil(m / step) * n * math.ceil(p / step) <= _MOST_ENTRIES:
            return step
    return max(m, p)


def _side(name: str, colour: str, result: Factorization, errors: Errors) -> dict[str, Any]:
    return {
        "name": name,
        "colour": colour,
        "figures": f"score {result.score:.2f}, {in_bytes(result.storage.bytes)}",
        "pixels": result.pixels,
        "rows": result.rows.tolist(),
        "cols": result.cols.tolist(),
        "imageErrors": errors.by_image.tolist(),
        "rowErrors": errors.by_row.tolist(),
    }


def pair_scene(pair: Pair, display: Display, face: int | None = None) -> dict[str, str]:
    """It opens on ``face``, or else on the image where the two differ most.

    A residual goes as the signed root of its share of the largest, which resolves small ones.
    """
    m, n, p = pair.tensor.shape
    black, white = display.range
    step = _least_step(pair.tensor.shape)
    original = _coarse(pair.tensor, step)
    levels = np.rint(255 * np.clip((original - black) / (white - black), 0, 1)).astype("u1")

    residuals = np.array([original - _coarse(errors.rebuilt, step) for errors in pair.errors])
    sizes = np.abs(residuals)
    sample = sizes.flat[:: sizes.size // 100_000 + 1]
    rounding = 1e-6 * (white - black)  # which must not be blown up to full colour
    reach = max(float(np.percentile(sample, _FULL_COLOUR)), rounding)
    largest = max(float(sizes.max()), reach)
    roots = np.rint(127 * np.sign(residuals) * np.sqrt(sizes / largest)).astype("i1")

    shown = original.shape[1:]
    names = names_apart(*pair.results, display.noun)
    sides = zip(names, SIDE_COLOURS, pair.results, pair.errors, strict=True)
    facts = {
        "noun": display.noun,
        "verdict": pair.verdict(display.noun),
        "note": f"The pictures are shrunk to {by(shown)}; the errors are exact."
        if step > 1
        else "",
        "size": (m, p),
        "shown": shown,
        "aspect": display.aspect,
        "span": white - black,
        "largest": largest,
        "reach": reach,
        "tie": TIE,
        "colours": RESIDUAL_COLOURS,
        "face": pair.telling_image if face is None else face,
        "titles": [display.describe(index) for index in range(n)],
        "sides": [_side(*side) for side in sides],
    }
    return {
        "facts": deflated_json(facts),
        "pixels": deflated(levels.tobytes() + roots.tobytes()),
        "mean": data_address(display.mean_portrait, exact=not display.shows_originals),
    }
