"""Read MATLAB's level 5 files (``save -v6`` and ``-v7``) with a parser of our own.

``scipy.io.loadmat`` trusts a file's type codes and sizes, so a damaged upload can crash the process
or exhaust its memory. This reader checks each against the bytes that are there. A worker process
would make SciPy safe, but takes several times as long to start as the paper's files take to load.
"""

import math
import struct
import zlib
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from tcore.data import limits
from tcore.data.files.damage import decoding
from tcore.data.files.file import File
from tcore.data.images.pixels import Array
from tcore.data.readers.contents import Contents

SIGNATURE = rb"MATLAB 5|.{124}(\x00\x01IM|\x01\x00MI)"

_HEADER_BYTES = 128
_MATRIX, _COMPRESSED, _UTF8 = 14, 15, 16
_STORAGE = {1: "i1", 2: "u1", 3: "i2", 4: "u2", 5: "i4", 6: "u4", 7: "f4", 9: "f8", 12: "i8"}
_STORAGE |= {13: "u8", _UTF8: "u1", 17: "u2", 18: "u4"}
_CELL, _STRUCT, _CHAR, _SPARSE, _OPAQUE = 1, 2, 4, 5, 17
_NUMERIC = range(6, 16)
_COMPLEX_FLAG, _LOGICAL_FLAG = 0x800, 0x200

Element = tuple[int, memoryview]


def read_matlab(file: File, budget: limits.Budget) -> Contents:
    """Cells and struct arrays become variables of several parts; fields are ``name.field``."""
    with decoding(file.name):
        content = memoryview(file.hold(budget))
        endian = {b"IM": "<", b"MI": ">"}.get(bytes(content[126:_HEADER_BYTES]))
        if endian is None or len(content) == _HEADER_BYTES:
            raise ValueError("it ends before its first variable")
        parser = _Parser(file.name, endian, budget, Contents())
        for kind, body in parser.elements(content[_HEADER_BYTES:]):
            if kind != _COMPRESSED:
                parser.matrix((kind, body))
            elif name := parser.unwanted_name(body):
                parser.contents.left_out.append(name)
            else:
                parser.matrix(parser.inflate(body))
    return parser.contents


@dataclass
class _Parser:
    file_name: str
    endian: str
    budget: limits.Budget
    contents: Contents

    def elements(self, data: memoryview) -> Iterator[Element]:
        start = 0
        while start < len(data):
            kind, length = struct.unpack_from(self.endian + "II", data, start)
            if kind >> 16:  # up to four bytes share their tag
                kind, length = kind & 0xFFFF, kind >> 16
                begin, end = start + 4, start + 8
            else:
                padding = 0 if kind == _COMPRESSED else -length % 8
                begin, end = start + 8, start + 8 + length + padding
            if begin + length > min(end, len(data)):
                raise ValueError("a variable is incomplete")
            yield kind, data[begin : begin + length]
            start = end

    def unwanted_name(self, packed: memoryview) -> str | None:
        """The name of a compressed variable that need not be unpacked."""
        head = zlib.decompressobj().decompress(packed[:4096], 512)
        _, length = struct.unpack_from(self.endian + "II", head)
        items = self.elements(memoryview(head)[8:])
        if self.budget.variable is None or self.integer(next(items)) & 0xFF == _OPAQUE:
            return None
        next(items)  # the shape
        name = _text(next(items)[1])
        return name if self.budget.leaves_out(name, length) else None

    def inflate(self, packed: memoryview) -> Element:
        tag = zlib.decompressobj().decompress(packed[:4096], 8)
        kind, length = struct.unpack(self.endian + "II", tag)
        self.budget.add_unpacked(self.file_name, length, len(packed))
        inflater = zlib.decompressobj()
        data = inflater.decompress(packed, length + 64)
        if not inflater.eof:  # only then has the checksum been compared
            raise ValueError("a compressed variable is incomplete")
        return kind, memoryview(data)[8:]

    def numbers(self, element: Element) -> Array:
        kind, body = element
        if kind not in _STORAGE:
            raise ValueError(f"unknown number type {kind}")
        return np.frombuffer(body, self.endian + _STORAGE[kind])

    def integers(self, element: Element) -> Array:
        values = self.numbers(element)
        if values.dtype.kind == "f":
            raise ValueError("a size or an index is not a whole number")
        return values

    def integer(self, element: Element) -> int:
        return int(next(iter(self.integers(element))))

    def matrix(self, element: Element, name: str | None = None, depth: int = 0) -> None:
        """Add a variable to the contents. A cell or a field is given the ``name`` to go under."""
        self.budget.add_arrays(self.file_name)
        if depth > limits.MAX_NESTING:
            raise limits.LimitError(f"{self.file_name} nests cells too deeply. Save a plain array.")
        if element[0] != _MATRIX:
            raise ValueError("a variable has an unknown type")
        if not element[1]:
            return
        items = self.elements(element[1])
        flags = self.integer(next(items))
        kind = flags & 0xFF
        if kind == _OPAQUE:  # strings, tables and other objects, which have no shape
            self.contents.unread.append(name or _text(next(items)[1]))
            return
        shape = [int(side) for side in self.numbers(next(items))[:64]]
        own_name = _text(next(items)[1])
        name = name or own_name
        if min(shape) < 0:
            raise ValueError("a variable has a negative size")
        limits.check_stored(f"{name} in {self.file_name}", shape, 1)
        if not name or not all(shape):  # MATLAB keeps its objects' state in a nameless variable
            return
        if kind in (_CELL, _STRUCT):
            names = [name] if kind == _CELL else [f"{name}.{field}" for field in self.fields(items)]
            self.budget.add_arrays(self.file_name, math.prod(shape))
            for _ in range(math.prod(shape)):
                for part_name in names:
                    self.matrix(next(items), part_name, depth + 1)
        elif kind == _CHAR:
            self.contents.add(name, self.lines(next(items), shape))
        elif flags & _COMPLEX_FLAG or not (kind in _NUMERIC or kind == _SPARSE):
            self.contents.unread.append(name)
        elif kind == _SPARSE:
            self.contents.add(name, self.dense(items, shape, bool(flags & _LOGICAL_FLAG)))
        else:
            self.contents.add(name, self.numbers(next(items)).reshape(shape, order="F"))

    def fields(self, items: Iterator[Element]) -> list[str]:
        width = self.integer(next(items))
        names = next(items)[1]
        self.budget.add_arrays(self.file_name, len(names) // max(width, 1))
        return [_text(names[start : start + width]) for start in range(0, len(names), width or 1)]

    def lines(self, element: Element, shape: list[int]) -> Array:
        """The rows of a matrix of characters, as text."""
        limits.check_images(shape[0], subsamples=True)
        if not element[1]:
            return np.array([""])
        if element[0] == _UTF8:
            codes = np.frombuffer(str(element[1], "utf-8", "replace").encode("utf-32-le"), "<u4")
        else:
            codes = self.numbers(element)
        rows = codes.reshape((shape[0], -1), order="F").astype("<u4")
        return np.array([row.tobytes().decode("utf-32-le", "replace").rstrip() for row in rows])

    def dense(self, items: Iterator[Element], shape: list[int], is_logical: bool) -> Array:
        """Expand a sparse matrix, which is stored column by column."""
        rows, starts = self.integers(next(items)), self.numbers(next(items))
        counts: Array = np.diff(starts.astype(np.int64))
        if [len(counts)] != shape[1:] or counts.min() < 0 or counts.sum() > len(rows):
            raise ValueError("a sparse matrix is inconsistent")
        columns = np.repeat(np.arange(shape[1]), counts)
        values = np.ones(len(columns), np.uint8) if is_logical else self.numbers(next(items))
        self.budget.add_bytes(self.file_name, math.prod(shape) * values.itemsize)
        array = np.zeros(shape, values.dtype)
        where = np.ravel_multi_index((rows[: len(columns)], columns), shape)
        array.flat[where] = values[: len(columns)]
        return array


def _text(data: memoryview) -> str:
    return bytes(data[:256]).partition(b"\0")[0].decode("utf-8", "replace")
