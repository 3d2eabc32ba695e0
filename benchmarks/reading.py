"""How soon too much input is refused, and how reading grows. A line is: work, measured, target."""

import io
import json
import re
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial
from pathlib import Path

import h5py
import numpy as np
import openpyxl
import tifffile

import tcore
from benchmarks.measure import Line, ratio, seconds

_SHEET = "xl/worksheets/sheet1.xml"
_MEMORY_CAP = 3 * 10**9
_CAPPED_LOAD = f"""
import json, resource, sys, time
resource.setrlimit(resource.RLIMIT_DATA, ({_MEMORY_CAP}, {_MEMORY_CAP}))
from tcore import InputError, load
start = time.perf_counter()
try:
    outcome = "read"
    load(sys.argv[1], **json.loads(sys.argv[2]))
except InputError as error:
    outcome = f"refused ({{type(error).__name__}})"
print(json.dumps([outcome, time.perf_counter() - start]))
"""


def _faces(count: int, size: tuple[int, int]) -> np.ndarray:
    faces = (255 * tcore.load("sample", size).tensor.transpose(1, 0, 2)).astype(np.uint8)
    return np.resize(faces, (count, *size))


def _write_video(path: Path) -> None:
    """An hour of 720p at 25 frames a second, as one second that is repeated without coding."""
    import av

    second = io.BytesIO()
    with av.open(second, "w", format="matroska") as output:
        track = output.add_stream("mpeg4", rate=25)
        track.height, track.width = 720, 1280
        for _ in range(25):
            frame = av.VideoFrame.from_ndarray(np.full((720, 1280), 99, np.uint8), format="gray")
            output.mux(track.encode(frame))
        output.mux(track.encode())
    with av.open(io.BytesIO(second.getvalue()), "r") as source, av.open(str(path), "w") as output:
        copy = output.add_stream_from_template(source.streams.video[0])
        coded = [(bytes(packet), packet.is_keyframe) for packet in source.demux() if packet.size]
        for index in range(25 * 3600):
            packet = av.Packet(coded[index % 25][0])
            packet.stream, packet.is_keyframe = copy, coded[index % 25][1]
            packet.time_base = Fraction(1, 1000)
            packet.pts = packet.dts = 40 * index
            output.mux(packet)


def _write_workbook(path: Path, count: int, size: tuple[int, int]) -> None:
    """One row is repeated in the sheet's XML, since openpyxl would take many minutes."""
    book, single = openpyxl.Workbook(write_only=True), io.BytesIO()
    book.create_sheet().append(_faces(1, size).ravel().tolist())
    book.save(single)
    with zipfile.ZipFile(single) as source:
        members = {name: source.read(name) for name in source.namelist()}
    start, row, end = re.split(rb"(<row .*</row>)", members.pop(_SHEET))
    # The row's number, 1, ends each reference in it, such as r="1" and r="AB1".
    between_numbers = re.split(rb'(?<=[A-Z"])1(?=")', row)
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as output:
        for name, content in members.items():
            output.writestr(name, content)
        with output.open(_SHEET, "w", force_zip64=True) as sheet:
            sheet.write(start)
            for number in range(1, count + 1):
                sheet.write((b"%d" % number).join(between_numbers))
            sheet.write(end)


def _write_tiff(path: Path, count: int, size: tuple[int, int], compression: str | None) -> None:
    tifffile.imwrite(path, _faces(count, size), compression=compression, metadata=None)


def _write_zip(path: Path) -> None:
    """1,100 pictures of a megabyte each, stored as they are."""
    content = b"P5 1000 1000 255\n" + _faces(1, (1000, 1000)).tobytes()
    with zipfile.ZipFile(path, "w") as archive:
        for index in range(1100):
            archive.writestr(f"{index}.pgm", content)


def _write_like_cifar(path: Path) -> None:
    train, test = (_faces(count, (32, 32))[..., None].repeat(3, 3) for count in (50_000, 10_000))
    np.savez(path, x_train=train, x_test=test, y_test=np.arange(10_000) % 10)


def _capped_load(path: Path, y: float, **keywords: object) -> str:
    command = [sys.executable, "-c", _CAPPED_LOAD, str(path), json.dumps(keywords)]
    outcome, taken = json.loads(subprocess.check_output(command, timeout=120))
    return f"{outcome} in {ratio(taken, y)}"


def lines(y: float) -> Iterator[Line]:
    many_pages = partial(_write_tiff, count=100_001, size=(8, 8), compression=None)
    many_rows = partial(_write_workbook, count=100_001, size=(8, 8))
    many_cells = partial(_write_workbook, count=11_700, size=(112, 92))
    cases: list[tuple[str, str, Callable[[Path], None], dict[str, object], str]] = [
        ("An hour of 720p video", "a.mkv", _write_video, {}, "refused in 10 s"),
        ("A workbook of 100,001 rows", "a.xlsx", many_rows, {}, "refused in 10 s"),
        ("A workbook of 11,700 × 10,304 cells", "a.xlsx", many_cells, {}, "refused in 10 s"),
        ("A TIFF of 100,001 pages", "a.tif", many_pages, {}, "refused in 10 s"),
        ("A zip of 1.1 GB", "a.zip", _write_zip, {}, "read"),
        (
            "`x_test` of a CIFAR-sized file",
            "a.npz",
            _write_like_cifar,
            {"variable": "x_test"},
            "read",
        ),
    ]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for work, file_name, write, keywords, target in cases:
            path = folder / file_name
            write(path)
            yield f"{work}, under a cap of 3 GB", _capped_load(path, y, **keywords), target
            path.unlink()

        times = []
        for count in (1000, 10_000):
            path = folder / "lzw.tif"
            _write_tiff(path, count, (32, 32), "lzw")
            times.append(seconds(partial(tcore.load, path), 3))
        yield "Ten times the pages of an LZW TIFF, from 1,000", f"{times[1] / times[0]:.1f}×", "12×"

        paths = [folder / f"{index}.h5" for index in range(50)]
        for path, face in zip(paths, _faces(50, (25, 20)), strict=True):
            with h5py.File(path, "w") as root:
                root["image"] = face
        yield "50 small HDF5 files", ratio(seconds(partial(tcore.load, paths), 3), y), "2 s"

        path = folder / "a.csv"
        np.savetxt(path, _faces(10_000, (28, 28)).reshape(10_000, -1), "%d", ",")
        ours, numpys = (seconds(partial(read, path), 3) for read in (tcore.load, _parse_only))
        yield "A CSV of 10,000 × 784, against `numpy.loadtxt` alone", f"{ours / numpys:.1f}×", ""


def _parse_only(path: Path) -> object:
    return np.loadtxt(path, delimiter=",")
