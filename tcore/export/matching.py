"""Tell whether a tensor is the one that a saved result was fitted to."""

from dataclasses import replace

import numpy as np

from tcore.algebra.products import flatten
from tcore.factors.result import Factorization
from tcore.inputs.dataset import Dataset

_ROUNDING = 1e-5  # resizing works in float32
_ALIGNED_ROUNDING = 1e-3  # the search for the moves magnifies another processor's rounding
_DIM = 4  # data takes its own peak as white if it is this many times darker than the usual white
_OVERSHOOT = 0.25  # the most by which bicubic resizing passes white


def matched(result: Factorization, data: Dataset) -> Factorization | None:
    """Return the result as one of this data, or ``None`` if it is of other data.

    The digest differs after the least rounding, and if white was taken to be another value. So it
    is enough that the core and the error agree, up to one factor of brightness.
    """
    if data.tensor.shape != result.shape:
        return None
    if data.digest == result.digest:
        return result
    rounding = _ALIGNED_ROUNDING if result.reference else _ROUNDING
    rebuilt = result.reconstruct()
    if result.pin_core:
        tensor = flatten(data.tensor) if result.pixels else data.tensor
        saved, found = result.core, tensor[np.ix_(result.rows, result.cols)]
    else:  # the best weights leave a residual that is orthogonal to the rebuilt images
        saved, found = rebuilt, data.tensor
    # Release 0.1 left dim data dim, so resizing could overshoot where it is now clipped at white.
    unclipped = found != 1
    if not found[unclipped].any():  # all is black or white
        unclipped[...] = True
    factor = np.vdot(found[unclipped], saved[unclipped]) / (np.sum(saved[unclipped] ** 2) or 1.0)
    if not factor > 0:
        return None
    was_dim = factor > _DIM
    core = factor * result.core
    if result.pin_core:
        if was_dim:
            core = np.where(found == 1, np.minimum(core, 1), core)
        if np.linalg.norm(found - core) > rounding * np.linalg.norm(core):
            return None
        core = np.maximum(found, 0)
    rebuilt *= factor
    rebuilt -= data.tensor
    norm = np.linalg.norm(data.tensor)
    clipped = _OVERSHOOT * np.sqrt(np.count_nonzero(data.tensor == 1)) if was_dim else 0.0
    if abs(np.linalg.norm(rebuilt) / norm - result.relative_error) > rounding + clipped / norm:
        return None
    return replace(result, core=core, digest=data.digest)
