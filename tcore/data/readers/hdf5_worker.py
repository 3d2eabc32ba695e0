"""The script behind ``hdf5.py``: an HDF5 file on standard input, its arrays on standard output.

Each array is a line of JSON, followed by its bytes if it is numeric. The script imports nothing
from the package, so that it starts quickly.
"""

import io
import json
import sys
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import h5py
import numpy as np


class Refused(Exception):
    """The message completes a sentence that starts with the file's name."""


@dataclass
class Walker:
    root: h5py.File
    is_matlab: bool
    left: dict[str, int]

    def spend(self, what: str, amount: int) -> None:
        self.left[what] -= amount
        if self.left[what] < 0:
            raise Refused(f"holds more {what} than the limit allows")

    def visit(self, node: Any, name: str, depth: int) -> None:
        self.spend("arrays", 1)
        if depth > self.left["nesting"]:
            raise Refused("nests groups or cells deeper than the limit allows")
        if isinstance(node, h5py.Dataset):
            self.dataset(node, name, depth)
        elif not isinstance(node, h5py.Group) or "MATLAB_sparse" in node.attrs:
            emit(name=name)
        else:
            for key in node:
                link = node.get(key, getlink=True)
                if isinstance(link, h5py.ExternalLink):
                    raise Refused("links to other files, which are never followed")
                # A soft link is a second name for data, and MATLAB's cells point into "#refs#".
                if isinstance(link, h5py.HardLink) and not key.startswith("#"):
                    self.visit(node[key], f"{name}.{key}" if name else key, depth + 1)

    def dataset(self, node: Any, name: str, depth: int) -> None:
        if node.is_virtual or node.external:
            raise Refused("keeps its data in other files, which are never opened")
        if not node.size or node.attrs.get("MATLAB_empty", 0):
            return
        if node.size > self.left["entries"]:
            raise Refused(f"holds {node.size:,} numbers; the limit is {self.left['entries']:,}")
        self.spend("bytes", node.size * node.dtype.itemsize)
        kind = np.asarray(node.attrs.get("MATLAB_class", "")).astype(str).item()
        if h5py.check_ref_dtype(node.dtype) is h5py.Reference:
            self.spend("arrays", node.size)
            for reference in np.ravel(node[()]):
                self.visit(self.root[reference], name, depth + 1)
        elif h5py.check_string_dtype(node.dtype):
            self.spend("arrays", node.size)
            emit(name=name, text=[s[:200] for s in np.ravel(node.asstr("utf-8", "replace")[()])])
        elif node.dtype.kind not in "biuf" or "MATLAB_object_decode" in node.attrs:
            emit(name=name)
        elif kind == "char":
            rows = np.atleast_2d(node[()].T).astype("<u2")
            emit(name=name, text=[r.tobytes().decode("utf-16-le", "replace")[:200] for r in rows])
        else:
            array = np.asarray(node[()], order="C")
            emit(name=name, shape=array.shape, dtype=array.dtype.str, matlab=self.is_matlab)
            sys.stdout.buffer.write(array.reshape(-1).view(np.uint8).data)


def emit(**record: object) -> None:
    sys.stdout.buffer.write(json.dumps(record).encode() + b"\n")


def cap_memory(n_bytes: int) -> None:
    """Chunks and strings have sizes of their own, which only the system can bound."""
    with suppress(ImportError, OSError, ValueError):
        import resource

        resource.setrlimit(resource.RLIMIT_DATA, (n_bytes, n_bytes))


def main() -> None:
    bounds = json.loads(sys.argv[1])
    content = sys.stdin.buffer.read()
    cap_memory(len(content) + bounds["bytes"] + 2**32)
    with h5py.File(io.BytesIO(content), "r") as root:
        try:
            Walker(root, content.startswith(b"MATLAB"), bounds).visit(root, "", 0)
        except Refused as refusal:
            emit(refused=str(refusal))


if __name__ == "__main__":
    main()
