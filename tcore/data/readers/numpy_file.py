"""Read NumPy's .npy and .npz files, without ever unpickling."""

import io
import math
from dataclasses import replace

import numpy as np
from numpy.lib import format as npy

from tcore.data import limits
from tcore.data.files.archive import first_zip_member, list_zip
from tcore.data.files.damage import decoding
from tcore.data.files.file import File
from tcore.data.images.pixels import Array
from tcore.data.readers.contents import Contents
from tcore.errors import InputError

RESULT_MARK = "tcore_format"


def is_npz(file: File, head: bytes) -> bool:
    member = first_zip_member(head)
    if member is None:
        return False
    return file.suffix == ".npz" or (file.suffix != ".zip" and member.endswith(b".npy"))


def read_npy(file: File, budget: limits.Budget) -> Contents:
    contents = Contents()
    array = parse_npy(file, budget, contents.notes)
    if array is None:
        raise InputError(
            f"{file.name} holds pickled Python objects, which are never opened, since a pickle "
            "can run any code. Save a numeric array instead."
        )
    contents.add(file.stem, array)
    return contents


def read_npz(file: File, budget: limits.Budget) -> Contents:
    contents = Contents()
    for member in list_zip(file, budget):
        name = member.name.removesuffix(".npy")
        if name == RESULT_MARK:
            raise InputError(
                f"{file.name} is a saved result, not a data set. Open it under Saved result on "
                "the Data page, or in Python with load_result."
            )
        if budget.leaves_out(name, member.size):
            contents.left_out.append(name)
            continue
        named = replace(member, name=f"{name} in {file.name}")
        array = parse_npy(named, budget, contents.notes) if member.suffix == ".npy" else None
        if array is None:
            contents.unread.append(name)
        else:
            contents.add(name, array)
    return contents


def parse_npy(file: File, budget: limits.Budget, notes: list[str]) -> Array | None:
    """A view of the file's bytes, or ``None`` for pickled objects.

    ``np.load`` would set aside whatever memory the header declares.
    """
    with decoding(file.name):
        head = io.BytesIO(file.read(1 << 16))
        is_first_version = npy.read_magic(head) == (1, 0)
        read_header = npy.read_array_header_1_0 if is_first_version else npy.read_array_header_2_0
        try:
            shape, is_fortran, dtype = read_header(head)
        except (TypeError, IndexError) as error:  # NumPy evaluates the header before checking it
            raise ValueError("its header is broken") from error
        if dtype.hasobject:
            return None
        limits.check_stored(file.name, shape, max(dtype.itemsize, 1))
        end = head.tell() + math.prod(shape) * dtype.itemsize
        content = file.hold(budget)
        if content.startswith(npy.MAGIC_PREFIX, end):
            notes.append(f"{file.name} holds arrays one after another. Took the first.")
        elif content[end:].strip(b"\0\r\n") or end > len(content):
            raise ValueError("its length does not match its header")
        values = np.frombuffer(content, dtype, math.prod(shape), head.tell())
        if dtype.kind == "U" and values.size:  # NumPy does not check that code points exist
            values.tobytes().decode("utf-32-be" if dtype.byteorder == ">" else "utf-32-le")
        if dtype.kind == "S":
            values = np.char.decode(values, "utf-8", "replace")
        return values.reshape(shape, order="F" if is_fortran else "C")
