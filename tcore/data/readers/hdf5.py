"""Read HDF5 files, including those of MATLAB v7.3 and Octave, from a worker's records."""

import numpy as np

from tcore.data.files.file import File
from tcore.data.options import Hints
from tcore.data.readers.contents import Contents
from tcore.data.readers.run_worker import Records

SIGNATURE: bytes = rb"(.{512})?\x89HDF\r\n\x1a\n|MATLAB 7\.3"

_MAGIC = b"\x89HDF\r\n\x1a\n"


def has_user_block(file: File, head: bytes) -> bool:
    """A program may put its own bytes before the header, which then starts at a power of two."""
    with file.open() as stream:
        for power in range(10, min(file.size.bit_length(), 25)):
            stream.seek(2**power)
            if stream.read(len(_MAGIC)) == _MAGIC:
                return True
    return False


def read_hdf5(file: File, records: Records, hints: Hints) -> Contents:
    contents = Contents()
    for record in records:
        if "text" in record:
            contents.add(record["name"], np.array(record["text"], dtype=str))
        elif "left_out" in record:
            contents.left_out.append(record["name"])
        elif "array" not in record:
            contents.unread.append(record["name"])
        elif record["reversed"]:  # as MATLAB and Octave write their column-major arrays
            contents.add(record["name"], record["array"].T, "F")
        else:
            contents.add(record["name"], record["array"])
    return contents
