"""The worker process that reads the arrays of an HDF5 file with h5py."""

import io
from dataclasses import dataclass
from typing import Any

import h5py
import numpy as np

from tcore.data.limits import MAX_NESTING
from tcore.data.readers.workers.protocol import (
    RefusedError,
    Request,
    emit,
    emit_array,
    serve,
)

_REMEDY = "Save just the images anew"
_FILTERS = {307: "bzip2", 32001: "Blosc", 32004: "LZ4", 32008: "bitshuffle", 32015: "Zstandard"}
_MAX_TEXT_LENGTH = 200


@dataclass
class Walker:
    root: h5py.File
    is_matlab: bool
    request: Request

    def visit(self, node: Any, name: str, depth: int) -> None:
        self.request.spend("arrays", 1)
        if depth > MAX_NESTING:
            raise RefusedError(f"nests groups or cells deeper than the limit allows. {_REMEDY}")
        if isinstance(node, h5py.Dataset):
            self.dataset(node, name, depth, self.is_matlab)
        elif not isinstance(node, h5py.Group) or "MATLAB_sparse" in node.attrs:
            emit(name=name)
        elif "OCTAVE_NEW_FORMAT" in node.attrs:
            self.octave(children(node), name, depth)
        else:
            for key, child in children(node).items():
                self.visit(child, f"{name}.{key}" if name else key, depth + 1)

    def octave(self, variable: dict[str, Any], name: str, depth: int) -> None:
        """Octave wraps each variable in a group of its ``type`` and its ``value``."""
        if not isinstance(variable.get("type"), h5py.Dataset) or "value" not in variable:
            raise ValueError(f"{name} lacks its type or its value")
        self.check(variable["type"])
        kind, value = bytes(variable["type"][()]).decode(), variable["value"]
        if "OCTAVE_EMPTY_MATRIX" in value.attrs:
            return
        if isinstance(value, h5py.Dataset) and kind.endswith("string"):
            self.check(value)
            rows = np.atleast_2d(value[()].T).astype(np.uint8)
            emit(name=name, text=[text_of(row, "utf-8") for row in rows])
        elif isinstance(value, h5py.Dataset):
            self.dataset(value, name, depth, True)
        elif kind == "cell":
            cells = {int(key[1:]): cell for key, cell in children(value).items() if key != "dims"}
            for index in sorted(cells):
                self.visit(cells[index], name, depth + 1)
        elif kind.endswith("struct"):
            self.visit(value, name, depth + 1)
        else:
            emit(name=name)

    def check(self, node: Any) -> None:
        if node.is_virtual or node.external:
            raise RefusedError(f"keeps its data in other files, which are never opened. {_REMEDY}")
        self.request.spend("bytes", (node.size or 0) * node.dtype.itemsize)
        settings = node.id.get_create_plist()
        for code, *_ in map(settings.get_filter, range(settings.get_nfilters())):
            if not h5py.h5z.filter_avail(code):
                raise RefusedError(
                    f"is compressed with an HDF5 filter that is not installed "
                    f"({_FILTERS.get(code, code)}). Convert it where it is, with "
                    "h5repack -f GZIP=4, or with h5py and hdf5plugin"
                )

    def dataset(self, node: Any, name: str, depth: int, is_reversed: bool) -> None:
        if self.request.leaves_out(name, (node.size or 0) * node.dtype.itemsize):
            emit(name=name, left_out=True)
            return
        self.check(node)
        if not node.size or node.attrs.get("MATLAB_empty", 0):
            return
        kind = np.asarray(node.attrs.get("MATLAB_class", "")).astype(str).item()
        if h5py.check_ref_dtype(node.dtype) is h5py.Reference:
            self.request.spend("arrays", node.size)
            for reference in np.ravel(node[()]):
                self.visit(self.root[reference], name, depth + 1)
        elif h5py.check_string_dtype(node.dtype):
            self.request.spend("arrays", node.size)
            texts = np.ravel(node.asstr("utf-8", "replace")[()])
            emit(name=name, text=[text[:_MAX_TEXT_LENGTH] for text in texts])
        elif node.dtype.kind not in "biuf" or "MATLAB_object_decode" in node.attrs:
            emit(name=name)
        elif kind == "char":
            rows = np.atleast_2d(node[()].T).astype("<u2")
            emit(name=name, text=[text_of(row, "utf-16-le") for row in rows])
        else:
            emit_array(node[()], name=name, reversed=is_reversed)


def children(group: h5py.Group) -> dict[str, Any]:
    found = {}
    for key in group:
        stored = key if isinstance(key, bytes) else key.encode()  # h5py decodes only UTF-8
        link = group.id.links.get_info(stored).type
        if link == h5py.h5l.TYPE_EXTERNAL:
            raise RefusedError(f"links to other files, which are never followed. {_REMEDY}")
        # A soft link is a second name for data, and MATLAB's cells point into "#refs#".
        if link == h5py.h5l.TYPE_HARD and not stored.startswith(b"#"):
            found[key.decode("latin-1") if isinstance(key, bytes) else key] = group[key]
    return found


def text_of(codes: Any, encoding: str) -> str:
    return str(codes.tobytes(), encoding, "replace")[:_MAX_TEXT_LENGTH]


def read(content: bytes, request: Request) -> None:
    with h5py.File(io.BytesIO(content), "r") as root:
        Walker(root, content.startswith(b"MATLAB"), request).visit(root, "", 0)


if __name__ == "__main__":
    serve(read)
