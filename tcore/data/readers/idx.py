"""Read the IDX format of MNIST and its relatives."""

import math
import struct

import numpy as np

from tcore.data import limits
from tcore.data.files.damage import decoding
from tcore.data.files.file import File
from tcore.data.readers.contents import Contents, Variable

SIGNATURE = rb"\x00\x00[\x08\x09\x0b-\x0e][\x01-\x04]\x00"

_TYPES = {0x08: "u1", 0x09: "i1", 0x0B: ">i2", 0x0C: ">i4", 0x0D: ">f4", 0x0E: ">f8"}


def read_idx(file: File, budget: limits.Budget) -> Contents:
    with decoding(file.name):
        head = file.read(32)
        dtype, n_axes = np.dtype(_TYPES[head[2]]), head[3]
        shape = struct.unpack_from(f">{n_axes}I", head, 4)
        limits.check_stored(file.name, shape, dtype.itemsize)
        start = 4 + 4 * n_axes
        if not all(shape) or start + math.prod(shape) * dtype.itemsize != file.size:
            raise ValueError("its length does not match its header")
        array = np.frombuffer(file.hold(budget), dtype, offset=start).reshape(shape)
    name = file.name.rpartition("/")[2]
    contents = Contents({name: Variable([array], image_axis=0)})
    if "emnist" in name.lower() and array.ndim == 3:
        contents.variables[name].stack_order = "F"
        contents.notes.append("EMNIST stores every image transposed.")
    return contents


def companion_name(name: str) -> str | None:
    """Name the other file of a pair such as ``x-images-idx3-ubyte``, ``x-labels-idx1-ubyte``."""
    if "images" in name and "idx3" in name:
        return name.replace("images", "labels").replace("idx3", "idx1")
    if "labels" in name and "idx1" in name:
        return name.replace("labels", "images").replace("idx1", "idx3")
    return None
