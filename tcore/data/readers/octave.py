"""Read Octave's default text format, in which ``# key: value`` lines head each variable."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from tcore.data import limits
from tcore.data.files.damage import decoding
from tcore.data.files.file import File
from tcore.data.files.text import decode_text
from tcore.data.images.pixels import Array
from tcore.data.readers.contents import Contents

SIGNATURE = rb"([#%] Created by [^\n]*\n\s*)?[#%] name: [^\n]*\n[#%] type: "

_START = re.compile(r"^[#%] name: (.*?)\r?\n[#%] type: (?:global )?(.*?)\r?\n", re.MULTILINE)
_FIELD = re.compile(r"^[#%] (\w+): *(\d+)\s*?\n", re.MULTILINE)
_COMMENT = re.compile(r"^[#%].*", re.MULTILINE)
_REAL = re.compile(r"(u?int\d+ |float |bool )?(matrix|scalar)|bool")


@dataclass(frozen=True)
class _Block:
    name: str
    kind: str
    body: str

    @property
    def fields(self) -> dict[str, int]:
        return {key: int(value) for key, value in _FIELD.findall(self.body[:400])}

    def required(self, key: str) -> int:
        if key not in self.fields:
            raise ValueError(f"{self.name} lacks its {key}")
        return self.fields[key]

    @property
    def data(self) -> str:
        return _COMMENT.sub("", self.body)


def read_octave(file: File, budget: limits.Budget) -> Contents:
    """Cells become variables of several parts, and fields are ``name.field``, as in MATLAB."""
    contents = Contents()
    with decoding(file.name):
        text = decode_text(file.name, file.hold(budget), None, contents.notes)
        if not text.endswith("\n"):
            raise ValueError("its last line is incomplete")
        blocks = _blocks(file.name, text, budget)

        def take(block: _Block, name: str, depth: int) -> None:
            if depth > limits.MAX_NESTING:
                raise limits.LimitError(f"{file.name} nests cells too deeply. Save a plain array.")
            if block.kind == "cell":
                for _ in range(math.prod(_shape(block))):
                    take(next(blocks), name, depth + 1)
            elif block.kind.endswith("struct"):
                for _ in range(block.required("length")):
                    inner = next(blocks)
                    take(inner, f"{name}.{inner.name}", depth + 1)
            elif block.kind.endswith("string"):
                lines = re.findall(r"^[#%] length: \d+\r?\n(.*)", block.body, re.MULTILINE)
                contents.add(name, np.array([line.rstrip()[:200] for line in lines], dtype=str))
            elif _REAL.fullmatch(block.kind.removeprefix("sparse ")):
                contents.add(name, _array(file.name, block, budget))
            else:
                contents.unread.append(name)

        for block in blocks:
            take(block, block.name, 0)
    return contents


def _blocks(file_name: str, text: str, budget: limits.Budget) -> Iterator[_Block]:
    start = _START.search(text)
    while start is not None:
        budget.add_arrays(file_name)
        following = _START.search(text, start.end())
        end = following.start() if following else len(text)
        yield _Block(name=start[1][:80], kind=start[2], body=text[start.end() : end])
        start = following


def _shape(block: _Block) -> list[int]:
    fields = block.fields
    if "ndims" in fields:
        sides = block.body.partition("\n")[2].partition("\n")[0].split()
        return [abs(int(side)) for side in sides[:64]]
    return [fields.get("rows", 1), fields.get("columns", 1)]


def _array(file_name: str, block: _Block, budget: limits.Budget) -> Array:
    shape = _shape(block)
    limits.check_stored(f"{block.name} in {file_name}", shape)
    budget.add_bytes(file_name, 8 * math.prod(shape))
    if not all(shape):
        return np.empty(0)
    values = np.fromstring(re.sub(r"\bNA\b", "NaN", block.data), sep=" ")
    if block.kind.startswith("sparse"):
        rows, columns, entries = values.reshape(block.required("nnz"), 3).T
        array = np.zeros(shape)
        places = np.ravel_multi_index((rows.astype(int) - 1, columns.astype(int) - 1), shape)
        array.flat[places] = entries
        return array
    if "ndims" not in block.fields:
        return values.reshape(shape)
    array = values[len(shape) :].reshape(shape, order="F")
    whole = re.match(r"u?int(8|16)", block.kind)  # the type tells what white is
    return array.astype(whole[0]) if whole and np.isfinite(array).all() else array
