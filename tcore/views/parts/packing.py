"""Arrays as compact little-endian base64 text, for a view's scene."""

import base64
import json
import zlib
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from tcore.common.arrays import Floats, Indices
from tcore.factors.weights import Weights

BASE64 = 4 / 3
WEIGHT_BYTES = 4 * BASE64


def packed(values: ArrayLike, kind: str) -> str:
    return base64.b64encode(np.ascontiguousarray(values, kind).tobytes()).decode()


def deflated(content: bytes) -> str:
    """For `inflated` in scenes.js. A higher level would gain little, and take twice as long."""
    return base64.b64encode(zlib.compress(content, 3)).decode()


def deflated_json(value: object) -> str:
    return deflated(json.dumps(value, separators=(",", ":")).encode())


def sparse(
    weights: Weights, r: int, p: int, lines: Indices | slice = slice(None), root_size: int = 2
) -> dict[str, Any]:
    """The nonzeros of each line, at places ``pick * p + shift``.

    A weight goes as the square root of its share of the largest, in ``root_size`` bytes, so that
    even two resolve small ones.
    """
    counts = weights.counts[lines]
    used = np.arange(weights.capacity) < counts[:, None]
    shifts, slots = np.divmod(weights.supports[lines][used], r)
    values = weights.values[lines][used]
    scale = float(values.max(initial=0)) or 1.0
    roots = np.rint((256**root_size - 1) * np.sqrt(values / scale))
    is_wide = r * p > 2**16
    return {
        "scale": scale,
        "isWide": is_wide,
        "starts": packed(np.append(0, np.cumsum(counts)), "<u4"),
        "places": packed(slots * p + shifts, "<u4" if is_wide else "<u2"),
        "rootSize": root_size,
        "roots": packed(roots.clip(1), f"<u{root_size}"),
    }


def levels(slices: Floats, size: int = 2) -> dict[str, Any]:
    """Lateral slices in ``size`` bytes an entry, each on its own scale."""
    slices = np.maximum(slices, 0).transpose(1, 0, 2)
    peaks = slices.max(axis=(1, 2), initial=0)
    shares = slices / np.where(peaks > 0, peaks, 1)[:, None, None]
    values = packed(np.rint((256**size - 1) * shares), f"<u{size}")
    return {"levels": values, "size": size, "peaks": peaks.tolist()}
