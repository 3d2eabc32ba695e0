import io
import tarfile
import zipfile

import h5py
import numpy as np
import openpyxl
import pillow_heif
import pyarrow.parquet
import pytest
import scipy.io
import tifffile
from PIL import Image
from skimage.data import lfw_subset


@pytest.fixture(scope="session")
def faces():
    """Twelve 8-bit faces of 25 x 20, as (n, height, width)."""
    return np.rint(lfw_subset()[:12, :, 2:22] * 255).astype(np.uint8)


class Encode:
    """Files as bytes, written by other libraries than the readers under test."""

    @staticmethod
    def image(pixels, kind="PNG", **options):
        stream = io.BytesIO()
        picture = pixels if isinstance(pixels, Image.Image) else Image.fromarray(pixels)
        picture.save(stream, kind, **options)
        return stream.getvalue()

    @staticmethod
    def pages(images, kind):
        rest = [Image.fromarray(image) for image in images[1:]]
        return Encode.image(images[0], kind, save_all=True, append_images=rest)

    @staticmethod
    def zip(files, method=zipfile.ZIP_DEFLATED):
        stream = io.BytesIO()
        with zipfile.ZipFile(stream, "w", method) as archive:
            for name, content in files:
                archive.writestr(zipfile.ZipInfo(name), content, method)
        return stream.getvalue()

    @staticmethod
    def tar(files, mode="w"):
        stream = io.BytesIO()
        with tarfile.open(fileobj=stream, mode=mode) as archive:
            for name, content in files:
                info = tarfile.TarInfo(name)
                info.size = len(content)
                archive.addfile(info, io.BytesIO(content))
        return stream.getvalue()

    @staticmethod
    def npy(array):
        stream = io.BytesIO()
        np.save(stream, array)
        return stream.getvalue()

    @staticmethod
    def npz(**arrays):
        stream = io.BytesIO()
        np.savez_compressed(stream, **arrays)
        return stream.getvalue()

    @staticmethod
    def mat(compress=True, **arrays):
        stream = io.BytesIO()
        scipy.io.savemat(stream, arrays, do_compression=compress)
        return stream.getvalue()

    @staticmethod
    def mat73(fill):
        stream = io.BytesIO()
        with h5py.File(stream, "w", userblock_size=512) as root:
            fill(root)
        return b"MATLAB 7.3 MAT-file".ljust(512) + stream.getvalue()[512:]

    @staticmethod
    def idx(array):
        return (
            bytes([0, 0, 8, array.ndim]) + np.array(array.shape, ">u4").tobytes() + array.tobytes()
        )

    @staticmethod
    def csv(rows, delimiter=","):
        return "".join(delimiter.join(map(str, row)) + "\n" for row in rows).encode()

    @staticmethod
    def mat4(**arrays):
        stream = io.BytesIO()
        scipy.io.savemat(stream, arrays, format="4")
        return stream.getvalue()

    @staticmethod
    def octave(**arrays):
        lines = ["# Created by Octave 9.1.0, Mon Jan 01 00:00:00 2024 GMT"]
        for name, array in arrays.items():
            lines += [f"# name: {name}", "# type: matrix"]
            if array.ndim == 2:
                lines += [f"# rows: {len(array)}", f"# columns: {array.shape[1]}"]
                lines += [" " + " ".join(map(str, row)) for row in array]
            else:
                lines += [f"# ndims: {array.ndim}", " " + " ".join(map(str, array.shape))]
                lines += [f" {value}" for value in array.ravel("F")]
            lines += ["", ""]
        return "\n".join([*lines, ""]).encode()

    @staticmethod
    def hdf5(fill):
        stream = io.BytesIO()
        with h5py.File(stream, "w") as root:
            fill(root)
        return stream.getvalue()

    @staticmethod
    def tiff(array, **options):
        stream = io.BytesIO()
        tifffile.imwrite(stream, array, **{"photometric": "minisblack"} | options)
        return stream.getvalue()

    @staticmethod
    def heic(pixels):
        stream = io.BytesIO()
        pillow_heif.from_pillow(Image.fromarray(pixels).convert("RGB")).save(stream, quality=-1)
        return stream.getvalue()

    @staticmethod
    def parquet(**columns):
        stream = io.BytesIO()
        try:
            pyarrow.parquet.write_table(pyarrow.table(columns), stream)
        except pyarrow.ArrowNotImplementedError as error:
            pytest.skip(f"this PyArrow cannot write the file: {error}")
        return stream.getvalue()

    @staticmethod
    def xlsx(rows):
        stream, book = io.BytesIO(), openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
        book.save(stream)
        return stream.getvalue()

    @staticmethod
    def libsvm(labels, images):
        lines = (
            [label, *(f"{at}:{value}" for at, value in enumerate(image.ravel(), 1) if value)]
            for label, image in zip(labels, images, strict=True)
        )
        return Encode.csv(lines, " ")

    @staticmethod
    def video(images, container="avi", codec=None, pixels="gray", adjust=None):
        av = pytest.importorskip("av")
        stream = io.BytesIO()
        with av.open(stream, "w", format=container) as output:
            track = output.add_stream(codec or ("png" if container == "mov" else "ffv1"), rate=10)
            context = track.codec_context
            context.height, context.width = images[0].shape
            context.pix_fmt = pixels
            if adjust:
                adjust(output, track)
            for image in images:
                given = "gray" if image.dtype == np.uint8 else "gray16le"
                frame = av.VideoFrame.from_ndarray(np.ascontiguousarray(image), format=given)
                output.mux(track.encode(frame))
            output.mux(track.encode())
        return stream.getvalue()


@pytest.fixture(scope="session")
def encode():
    return Encode


@pytest.fixture(scope="session")
def assert_holds():
    """Check that a data set is these 8-bit images, upright and in order."""

    def check(data, images, levels=1e-9):
        assert data.tensor.dtype == np.float64
        assert data.tensor.flags.c_contiguous
        assert len(data.names) == len(images)
        np.testing.assert_allclose(data.tensor.transpose(1, 0, 2) * 255, images, atol=levels)

    return check
