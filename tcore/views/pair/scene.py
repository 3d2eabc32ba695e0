"""What a browser needs to set two results side by side. The viewer's pair/model.js reads it."""

import json
import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from tcore.analysis.pair import TIE, Pair
from tcore.common.arrays import Floats
from tcore.common.wording import by, in_bytes
from tcore.views.parts.display import RESIDUAL_COLOURS, Display, data_address
from tcore.views.parts.packing import deflated

_MOST_ENTRIES = 1_100_000  # of the tensor, of which three bytes are sent for each
_FULL_COLOUR = 99.5  # per cent of the residuals lie within the colour scale


def _coarse(tensor: Floats, step: int) -> Floats:
    """The images, one after another, as the means over squares of ``step`` pixels a side."""
    for axis in (0, 2) if step > 1 else ():
        starts = np.arange(0, tensor.shape[axis], step)
        sizes = np.diff([*starts, tensor.shape[axis]]).reshape([-1, 1, 1] if axis == 0 else -1)
        tensor = np.add.reduceat(tensor, starts, axis) / sizes
    return tensor.transpose(1, 0, 2)


def _step(shape: tuple[int, ...]) -> int:
    m, n, p = shape
    fitting = (
        one
        for one in range(1, max(m, p))
        if math.ceil(m / one) * n * math.ceil(p / one) <= _MOST_ENTRIES
    )
    return next(fitting, max(m, p))


def pair_scene(
    pair: Pair, display: Display, names: Sequence[str], face: int | None = None
) -> dict[str, str]:
    """It opens on ``face``, or else on the image where the two differ most.

    A residual goes as the signed root of its share of the largest, which resolves small ones.
    """
    (m, n, p), (black, white), step = pair.tensor.shape, display.range, _step(pair.tensor.shape)
    original = _coarse(pair.tensor, step)
    residuals = np.array([original - _coarse(one.rebuilt, step) for one in pair.errors])
    sizes = np.abs(residuals)
    # Rounding must not be blown up to full colour.
    reach = max(
        float(np.percentile(sizes.flat[:: sizes.size // 100_000 + 1], _FULL_COLOUR)),
        1e-6 * (white - black),
    )
    largest = max(float(sizes.max()), reach)
    roots = np.rint(127 * np.sign(residuals) * np.sqrt(sizes / largest)).astype("i1")
    levels = np.rint(255 * np.clip((original - black) / (white - black), 0, 1)).astype("u1")
    shown = original.shape[1:]
    facts: dict[str, Any] = {
        "noun": display.noun,
        "verdict": pair.verdict(display.noun),
        "note": f"The pictures are shrunk to {by(shown)}; the errors are exact." * (step > 1),
        "size": (m, p),
        "shown": shown,
        "aspect": display.aspect,
        "span": white - black,
        "largest": largest,
        "reach": reach,
        "tie": TIE,
        "colours": RESIDUAL_COLOURS,
        "face": pair.telling_image if face is None else face,
        "titles": list(map(display.describe, range(n))),
        "sides": [
            {
                "name": name,
                "figures": f"score {result.score:.2f}, {in_bytes(result.storage.bytes)}",
                "pixels": result.pixels,
                "rows": result.rows.tolist(),
                "cols": result.cols.tolist(),
                "imageErrors": errors.by_image.tolist(),
                "rowErrors": errors.by_row.tolist(),
            }
            for name, result, errors in zip(names, pair.results, pair.errors, strict=True)
        ],
    }
    return {
        "facts": deflated(json.dumps(facts, separators=(",", ":")).encode()),
        "pixels": deflated(levels.tobytes() + roots.tobytes()),
        "mean": data_address(display.mean_portrait, exact=not display.shows_originals),
    }
