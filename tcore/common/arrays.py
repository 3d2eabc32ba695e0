"""Names for the kinds of value that pass between modules."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Singles: TypeAlias = NDArray[np.float32]
Indices: TypeAlias = NDArray[np.int64]
Spectrum: TypeAlias = NDArray[np.complex128]
Record: TypeAlias = dict[str, Any]  # one line of a table, by the names of its columns
