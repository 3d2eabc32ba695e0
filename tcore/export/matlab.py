"""A result as a MATLAB file, under the paper's names and with 1-based indices."""

import io

import numpy as np

from tcore.data.files.own_output import MARK
from tcore.factors.result import Factorization
from tcore.inputs.fitting import LIMITS

_HEADER_TEXT = f"MATLAB 5.0 MAT-file. {MARK}".encode().ljust(116)


def matlab_bytes(result: Factorization) -> bytes:
    """``core`` is ``A(I, J, :)``, for pixels after ``reshape(permute(A, [3 1 2]), [], n)``."""
    from scipy.io import savemat

    variables = {
        "I": result.rows + 1.0,
        "J": result.cols + 1.0,
        "P1": result.left,
        "core": result.core,
        "P2": result.right,
        "relative_error": result.relative_error,
        "history": result.history,
        "pixels": result.pixels,
        **result.fitting.switches,
        **{name: float(result.fitting.limits.get(name, np.inf)) for name in LIMITS},
        "method": result.method or "by hand",
        "seed": float(result.seed),
        "digest": result.digest,
        "names": np.array(result.names, object),
    }
    stream = io.BytesIO()
    savemat(stream, variables, do_compression=True)
    return _HEADER_TEXT + stream.getvalue()[len(_HEADER_TEXT) :]
