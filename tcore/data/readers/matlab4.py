"""Read MATLAB's level 4 files (``save -v4``) with SciPy, after checking their sizes."""

import io
import re
import struct

from tcore.data import limits
from tcore.data.files.damage import decoding
from tcore.data.files.file import File
from tcore.data.readers.contents import Contents

_HEADER_BYTES = 20
_ITEM_BYTES = (8, 4, 4, 2, 2, 1)
_NAME = re.compile(rb"[A-Za-z_][\w.]*\0")


def is_matlab4(file: File, head: bytes) -> bool:
    """The format has no signature, but few other files start with a valid variable header."""
    return _header(head, 0) is not None


def read_matlab4(file: File, budget: limits.Budget) -> Contents:
    import scipy.io
    import scipy.sparse

    contents = Contents()
    with decoding(file.name):
        content = file.hold(budget)
        start = 0
        while start < len(content):
            budget.add_arrays(file.name)
            header = _header(content, start)
            if header is None:
                raise ValueError("a variable's header is broken")
            shape, length = header
            limits.check_stored(file.name, shape, 1)
            start += length
        if start > len(content):
            raise ValueError("a variable is incomplete")
        for name, array in scipy.io.loadmat(io.BytesIO(content)).items():
            if scipy.sparse.issparse(array):
                budget.add_bytes(file.name, 8 * array.shape[0] * array.shape[1])
                array = array.toarray()
            contents.add(name, array)
    return contents


def _header(content: bytes, start: int) -> tuple[tuple[int, int], int] | None:
    """The shape of the variable at ``start``, and all the bytes that it takes."""
    if len(content) < start + _HEADER_BYTES:
        return None
    for machine, endian in enumerate("<>"):
        code, rows, columns, is_complex, name_bytes = struct.unpack_from(
            f"{endian}5I", content, start
        )
        precision, kind = divmod(code - 1000 * machine, 10)
        name = content[start + _HEADER_BYTES : start + _HEADER_BYTES + min(name_bytes, 256)]
        if precision in range(6) and kind < 3 and is_complex < 2 and _NAME.fullmatch(name):
            data_bytes = rows * columns * _ITEM_BYTES[precision] * (1 + is_complex)
            return (rows, columns), _HEADER_BYTES + name_bytes + data_bytes
    return None
