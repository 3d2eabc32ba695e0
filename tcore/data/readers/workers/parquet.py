"""The worker process that reads the columns of a Parquet file with PyArrow."""

import json
from contextlib import suppress
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from tcore.data.limits import MAX_TO_SUBSAMPLE
from tcore.data.readers.workers.protocol import (
    OverLimitError,
    RefusedError,
    Request,
    emit,
    emit_array,
    serve,
)


def read(content: bytes, request: Request) -> None:
    file = pq.ParquetFile(pa.BufferReader(content), page_checksum_verification=True)
    groups = [file.metadata.row_group(index) for index in range(file.metadata.num_row_groups)]
    chunks = [group.column(index) for group in groups for index in range(group.num_columns)]
    request.check("bytes", sum(chunk.total_uncompressed_size for chunk in chunks))
    request.check("bytes", sum(chunk.num_values for chunk in chunks))
    if file.metadata.num_rows > MAX_TO_SUBSAMPLE:
        raise OverLimitError(
            f"has {file.metadata.num_rows:,} rows; the limit is {MAX_TO_SUBSAMPLE:,}. Save a part "
            "of it, and load that"
        )
    batches = []
    # A few rows at a time, since a value that is stored once may be repeated in every row.
    for batch in file.iter_batches(max(16, min(1024, len(chunks))), use_threads=False):
        request.spend("bytes", batch.nbytes)
        batches.append(batch)
    table = pa.Table.from_batches(batches, file.schema_arrow)
    table.validate(full=True)
    class_names = _class_names(table.schema.metadata or {})
    for name, column in zip(table.column_names, table.columns, strict=True):
        _emit_column(name, column.combine_chunks(), class_names.get(name))


def _class_names(metadata: dict[bytes, bytes]) -> dict[str, list[str]]:
    """Data set hubs store labels as numbers, and their names beside the table."""
    with suppress(KeyError, ValueError, TypeError, AttributeError):
        features = json.loads(metadata[b"huggingface"])["info"]["features"]
        return {
            name: [str(label) for label in feature["names"]]
            for name, feature in features.items()
            if "names" in feature
        }
    return {}


def _emit_column(name: str, column: Any, class_names: list[str] | None) -> None:
    if isinstance(column.type, pa.FixedShapeTensorType) and len(column) and not column.null_count:
        emit_array(_tensors(column), name=name, kind="array")
        return
    if isinstance(column, pa.ExtensionArray):
        column = column.storage
    if pa.types.is_dictionary(column.type):
        column = column.dictionary_decode()
    if pa.types.is_struct(column.type) and column.type.get_field_index("bytes") >= 0:
        column = pc.struct_field(column, "bytes")
    kind = column.type
    if kind in (pa.binary(), pa.large_binary(), pa.binary_view()):
        for value in column.to_pylist():
            emit_array(np.frombuffer(value or b"", np.uint8), name=name, kind="file")
    elif _is_list(kind):
        _emit_lists(name, column)
    elif class_names and pa.types.is_integer(kind):
        names = dict(enumerate(class_names))
        emit(
            name=name,
            kind="text",
            text=[names.get(number, str(number)) for number in column.to_pylist()],
        )
    elif _is_number(kind):
        emit_array(_numbers(column), name=name, kind="numbers")
    elif kind in (pa.string(), pa.large_string(), pa.string_view()):
        emit(name=name, kind="text", text=[text or "" for text in column.to_pylist()])
    else:
        emit(name=name, kind="other")


def _emit_lists(name: str, column: Any) -> None:
    shape = [len(column)]
    while _is_list(column.type):
        lengths = pc.unique(pc.list_value_length(column)).to_pylist()
        if len(lengths) != 1 or not lengths[0]:
            emit(name=name, kind="other")
            return
        shape.append(lengths[0])
        column = column.flatten()
    if not _is_number(column.type):
        emit(name=name, kind="other")
    elif column.null_count:
        raise RefusedError(f"has missing values in {name}. Fill them in, or leave those rows out")
    else:
        emit_array(_numbers(column).reshape(shape), name=name, kind="array")


def _numbers(column: Any) -> Any:
    if pa.types.is_boolean(column.type):
        column = column.cast(pa.uint8())
    return column.to_numpy(zero_copy_only=False)


def _tensors(column: Any) -> Any:
    """Arrow's type gives the shape as stored, and the order in which to show those axes."""
    stored = _numbers(column.storage.flatten()).reshape(len(column), *column.type.shape)
    order = column.type.permutation or range(stored.ndim - 1)
    return stored.transpose(0, *(axis + 1 for axis in order))


def _is_list(kind: Any) -> bool:
    tests = pa.types.is_list, pa.types.is_large_list, pa.types.is_fixed_size_list
    views = pa.types.is_list_view, pa.types.is_large_list_view
    return any(test(kind) for test in (*tests, *views))


def _is_number(kind: Any) -> bool:
    return bool(pa.types.is_integer(kind) or pa.types.is_floating(kind) or kind == pa.bool_())


if __name__ == "__main__":
    serve(read)
