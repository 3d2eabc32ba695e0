"""The versioned .npz that a result is saved as. docs/python.md describes the format."""

import io
import json
import math
import os
import zipfile
from dataclasses import astuple, replace
from pathlib import Path
from typing import IO, Any

import numpy as np
from numpy.typing import NDArray

from tcore.align.edges import could_be_templates
from tcore.data.files.damage import decoding
from tcore.data.limits import Budget
from tcore.data.readers.numpy_file import RESULT_MARK
from tcore.errors import InputError
from tcore.factors.result import Factorization
from tcore.inputs.alignment import Reference
from tcore.inputs.checks import without
from tcore.inputs.constraints import ON_PICKS, AllConstraints, Constraints
from tcore.inputs.fitting import LIMITS, Fitting
from tcore.inputs.scale import FULL_RANGES, Scale
from tcore.runtime.atomic import write_atomically

# The version that first held each constraint. A file without any has version 1. For a new version,
# keep reading the older ones, and add a fixture to tests/export/fixtures. Never remake an old one.
_FIRST_VERSION = {"max_shift": 2, "max_terms": 3} | dict.fromkeys(ON_PICKS, 2)
_ALIGNED_VERSION = 3  # an older release would open such a result, and apply it wrongly
VERSION = max(*_FIRST_VERSION.values(), _ALIGNED_VERSION)

_ZIP = b"PK"
_ARRAYS = {"rows": "i8", "cols": "i8", "left": "f8", "core": "f8", "right": "f8", "history": "f8"}
_OF_A_REFERENCE = {"zoom": (1, 2), "least_fit": (0, 1), "least_gain": (0, 1)}  # with their ranges
_SETTINGS: dict[str, Any] = {
    "converged": bool,
    "shape": list,
    "digest": str,
    "pin_core": bool,
    "pixels": bool,
    "method": str | None,
    "seed": int,
    "options": dict,
    "names": list,
    "source": dict,
}


def result_bytes(result: Factorization) -> bytes:
    """In the lowest version that can hold the result, so that earlier releases may open it too."""
    settings = {name: getattr(result, name) for name in _SETTINGS}
    constraints = result.constraints.keywords
    version = max((_FIRST_VERSION[name] for name in constraints), default=1)
    arrays: dict[str, Any] = {name: getattr(result, name) for name in _ARRAYS}
    if result.reference:
        version = max(version, _ALIGNED_VERSION)
        arrays["templates"] = result.reference.templates
        settings["reference"] = {name: getattr(result.reference, name) for name in _OF_A_REFERENCE}
    if version >= 2:
        settings["constraints"] = constraints
    if result.scales:
        settings["scales"] = [astuple(scale) for scale in result.scales]
    arrays |= {RESULT_MARK: version, "settings": json.dumps(settings)}
    stream = io.BytesIO()
    np.savez_compressed(stream, **arrays)
    return stream.getvalue()


def save_result(result: Factorization, path: str | os.PathLike[str]) -> None:
    """Write a result as a compressed .npz file, atomically.

    Parameters
    ----------
    result : Factorization
    path : str or path
        Used as it is, with no suffix added. A file that is there is replaced.

    Notes
    -----
    The format is not from the paper. docs/python.md describes it.

    Examples
    --------
    >>> import tempfile
    >>> import tcore
    >>> result = tcore.fit(tcore.load("sample", limit=5), rows=[8, 16], cols=[3])
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     tcore.save_result(result, f"{folder}/result.npz")
    ...     tcore.load_result(f"{folder}/result.npz").score == result.score
    True
    """
    if not isinstance(result, Factorization):
        raise InputError("save_result needs a result first. Pass what fit or factorize returns.")
    write_atomically(path, result_bytes(result))


def load_result(path: str | os.PathLike[str]) -> Factorization:
    """Open what `save_result` wrote. Nothing is unpickled.

    Parameters
    ----------
    path : str or path
        It may also be the zip of all exports. A damaged file, or one in a newer format, raises
        `InputError`.

    Returns
    -------
    Factorization

    Notes
    -----
    The format is not from the paper. docs/python.md describes it.

    Examples
    --------
    >>> import tempfile
    >>> import tcore
    >>> result = tcore.fit(tcore.load("sample", limit=5), rows=[8, 16], cols=[3])
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     tcore.save_result(result, f"{folder}/result.npz")
    ...     tcore.load_result(f"{folder}/result.npz").rows
    array([ 8, 16])
    """
    try:
        stream = Path(path).expanduser().open("rb")
    except (OSError, TypeError, ValueError) as error:
        reason = getattr(error, "strerror", error)
        raise InputError(f"Cannot open {path} ({reason}). Check the path.") from error
    with stream:
        if inner := _in_everything(str(path), stream):
            return load_uploaded_result(str(path), inner)
        return _read(str(path), stream)


def load_uploaded_result(name: str, content: bytes) -> Factorization:
    """As `load_result`, within the limit on unpacked size."""
    content = _in_everything(name, io.BytesIO(content)) or content
    if content.startswith(_ZIP):
        with decoding(name), zipfile.ZipFile(io.BytesIO(content)) as archive:
            Budget().add_bytes(name, sum(member.file_size for member in archive.infolist()))
    return _read(name, io.BytesIO(content))


def _in_everything(name: str, stream: IO[bytes]) -> bytes | None:
    """The result inside a zip of all the exports, if this is one."""
    try:
        if stream.read(len(_ZIP)) != _ZIP:
            return None
        with decoding(name), zipfile.ZipFile(stream) as archive:
            for member in archive.infolist():
                if member.filename.rpartition("/")[2] == "result.npz":
                    Budget().add_bytes(name, member.file_size)
                    return archive.read(member)
        return None
    finally:
        stream.seek(0)


def _read(name: str, stream: IO[bytes]) -> Factorization:
    not_a_result = InputError(f"{name} is not a saved result. If it holds images, load it as data.")
    if stream.read(len(_ZIP)) != _ZIP:
        raise not_a_result
    with decoding(name), np.lib.npyio.NpzFile(stream, allow_pickle=False) as saved:
        if RESULT_MARK not in saved:
            raise not_a_result
        if saved[RESULT_MARK].shape or saved[RESULT_MARK].dtype.kind not in "iu":
            raise ValueError("its version is not a whole number")
        version = int(saved[RESULT_MARK])
        if not 1 <= version <= VERSION:
            raise InputError(
                f"{name} has format version {version}, and this release reads up to "
                f"{VERSION}. Upgrade tcore to open it."
            )
        if missing := sorted({"settings", *_ARRAYS} - set(saved)):
            raise ValueError(f"it lacks {missing[0]}")
        if not all(np.can_cast(saved[key].dtype, kind, "equiv") for key, kind in _ARRAYS.items()):
            raise ValueError("an array has the wrong type")
        stored = json.loads(str(saved["settings"]))
        if not isinstance(stored, dict) or _SETTINGS.keys() - stored.keys():
            raise ValueError("a setting is missing")
        settings = {key: stored[key] for key in _SETTINGS}
        if not all(isinstance(settings[key], kind) for key, kind in _SETTINGS.items()):
            raise ValueError("a setting has the wrong type")
        arrays: dict[str, Any] = {key: saved[key].astype(kind) for key, kind in _ARRAYS.items()}
        settings["shape"] = tuple(settings["shape"])
        scales = _scales(stored.get("scales", []))
        reference = _reference(stored.get("reference"), saved.get("templates"))
        result = Factorization(**arrays, **settings, scales=scales, reference=reference)
        _check(result)
        if version >= 2:
            result = _constrained(result, stored.get("constraints"))
    return result


def _scales(stored: object) -> tuple[Scale, ...]:
    scales = []
    for entry in stored if isinstance(stored, list) else [None]:
        match entry:
            case [str(kind), float(white), float(black)] if (
                kind in FULL_RANGES and -math.inf < black < white < math.inf
            ):
                scales.append(Scale(kind, white, black))
            case _:
                raise ValueError("its scale of brightness is impossible")
    return tuple(scales)


def _reference(stored: object, templates: NDArray[Any] | None) -> Reference | None:
    if stored is None and templates is None:
        return None
    if templates is None or not isinstance(stored, dict) or stored.keys() != _OF_A_REFERENCE.keys():
        raise ValueError("a part of its reference for alignment is missing")
    in_range = all(
        isinstance(stored[name], float) and low <= stored[name] <= high
        for name, (low, high) in _OF_A_REFERENCE.items()
    )
    if not (in_range and could_be_templates(templates)):
        raise ValueError("its reference for alignment is impossible")
    return Reference(templates.astype(np.complex64, order="C"), **stored)


def _constrained(result: Factorization, stored: object) -> Factorization:
    """The result with the file's constraints, which its weights and picks must obey."""
    if not isinstance(stored, dict) or stored.keys() - {*LIMITS, *ON_PICKS}:
        raise ValueError("its constraints are unknown")
    sizes = len(result.left), result.shape[1]
    try:
        fitting = Fitting.checked(result.pin_core, **without(stored, ON_PICKS))
        constraints = Constraints.checked(sizes, **without(stored, LIMITS))
    except InputError as error:
        raise ValueError("its constraints do not fit its shape") from error
    barred = fitting.barred_shifts(result.core.shape[2])
    if result.left[:, :, barred].any() or result.right[:, :, barred].any():
        raise ValueError("its weights shift further than it allows")
    if fitting.max_terms and np.count_nonzero(result.right, axis=(0, 2)).max() > fitting.max_terms:
        raise ValueError("an image has more terms than it allows")
    for axis, picks in enumerate((result.rows, result.cols)):
        if np.isin(picks, constraints.excluded(axis)).any():
            raise ValueError("it excludes its own picks")
    return replace(result, constraints=AllConstraints.of(constraints, fitting))


def _check(result: Factorization) -> None:
    m, n, p = result.shape
    if not all(type(side) is int and side > 0 for side in result.shape):
        raise ValueError("its shape is impossible")
    if result.pixels:
        m, p = m * p, 1
    for picks, size in ((result.rows, m), (result.cols, n)):
        if picks.shape != np.unique(picks).shape or picks.min() < 0 or picks.max() >= size:
            raise ValueError("its indices do not fit its shape")
    r1, r2 = len(result.rows), len(result.cols)
    arrays = result.left, result.core, result.right, result.history
    shapes = (m, r1, p), (r1, r2, p), (r2, n, p), (result.history.size,)
    for array, shape in zip(arrays, shapes, strict=True):
        if array.shape != shape or not (array.min() >= 0 and array.max() < np.inf):
            raise ValueError("its factors are not nonnegative arrays that fit together")
    if len(result.names) not in (0, n) or not all(isinstance(name, str) for name in result.names):
        raise ValueError("its names do not fit its images")
