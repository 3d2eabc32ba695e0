"""The limits on the size of input, and the checks that enforce them.

What a file stores is limited in bytes, and is checked before any memory is allocated for it. The
limits on images and entries apply to the tensor, and so after sub-sampling and resizing.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass

from tcore.errors import HintError, InputError
from tcore.runtime import memory

MAX_UPLOAD_BYTES = 500 * 10**6
MAX_UNPACKED_BYTES = 2 * 10**9
MAX_FILES = 100_000
MAX_IMAGES = 100_000
MAX_TO_SUBSAMPLE = 1_000_000  # files or images, of which only some are to be kept
MAX_PIXELS = 80 * 10**6  # of one image
MAX_ENTRIES = 120 * 10**6  # of a tensor; all of Yale B has 78 million
MAX_ARRAYS = 300_000  # in one file, counting every cell and field
MAX_NESTING = 16  # of cells and structs
MAX_ARCHIVE_NESTING = 3
WORKER_SECONDS = 60.0  # to read a batch of HDF5 or Parquet files

LARGE_SIDE = 512  # a longer side marks a photograph...
SHRUNK_SIDE = 128  # ...which is shrunk to this as it is read
FACE_SEARCH_SIDE = 1280  # a photograph is kept at this until its face is cut out

ORIGINAL_SIDE = 640  # the longest side at which an original is kept for showing
ORIGINALS_BYTES = 80 * 10**6  # of all the originals of a set; all of Yale B fits
WINDOWS_BYTES = 400 * 10**6  # of all the pixels that are kept to align a set from

ALL_FILES = "all files"  # the variable that joins files of one array each

_SUGGESTED_LIMIT = 1000


class LimitError(InputError):
    """A limit is exceeded. Unlike one damaged file among many, this ends the whole load."""


class TooManyError(LimitError, HintError):
    """There are too many images or pixels, so the same files load with a smaller ``limit``."""


class TooLargeError(LimitError):
    """One picture passes a limit. Among others it is skipped, as a damaged one is."""


def check_upload(n_bytes: int) -> None:
    if n_bytes > MAX_UPLOAD_BYTES:
        raise LimitError(
            f"The upload has {n_bytes / 1e6:,.0f} MB; the limit is {MAX_UPLOAD_BYTES / 1e6:,.0f} "
            "MB. Upload fewer or smaller files."
        )


def check_pixels(name: str, height: int, width: int) -> None:
    if height * width > MAX_PIXELS:
        raise TooLargeError(
            f"{name} has {height:,} × {width:,} pixels; the limit is {MAX_PIXELS:,} for one "
            "image. Shrink it first."
        )


def check_images(count: int, pixels: int = 1, subsamples: bool = False) -> None:
    """Check a number of images that have so many ``pixels`` each, or are yet to be sub-sampled."""
    if count > max(MAX_TO_SUBSAMPLE, MAX_IMAGES):
        raise LimitError(
            f"There are {count:,} images or more, and the limit is {MAX_TO_SUBSAMPLE:,} even to "
            "choose from. Save a part of them, and load that."
        )
    if subsamples:
        return
    fitting = min(MAX_IMAGES, MAX_ENTRIES // max(pixels, 1))
    remedy = f"Give limit={min(fitting, _SUGGESTED_LIMIT)}"
    if count > MAX_IMAGES:
        raise TooManyError(
            f"There are {count:,} images or more; the limit is {MAX_IMAGES:,}. {remedy} to keep "
            "some of them."
        )
    if count > fitting:
        remedy = f"{remedy} to keep fewer, or a smaller size" if fitting else "Give a smaller size"
        raise TooManyError(
            f"{count:,} images of {pixels:,} pixels pass the limit of {MAX_ENTRIES:,} in all. "
            f"{remedy}."
        )


def check_stored(name: str, shape: Iterable[int], item_bytes: int = 8) -> None:
    """Check an array's declared shape against the limit on unpacked data."""
    n_bytes = item_bytes * math.prod(int(side) for side in shape)
    if n_bytes > MAX_UNPACKED_BYTES:
        raise TooLargeError(
            f"{name} would take {n_bytes // 10**6:,} MB; the limit on unpacked data is "
            f"{MAX_UNPACKED_BYTES / 1e6:,.0f} MB. Use fewer images: save a part, and load that."
        )


def is_unwanted(variable: str | None, name: str, n_bytes: int, most_bytes: int) -> bool:
    """Whether ``variable`` names another array, and this one is too large to be its labels."""
    if variable is None or variable == ALL_FILES or "*" in variable:  # it joins several
        return False
    return name not in variable and 20 * n_bytes > most_bytes


@dataclass
class Budget:
    """Running totals of one load, so that many small things cannot add up past a limit.

    It also knows what the caller asked for, since what is left out does not count.
    """

    files: int = 0
    unpacked: int = 0
    arrays: int = 0
    variable: str | None = None
    subsamples: bool = False
    shrinks: bool = False

    @property
    def bytes_left(self) -> int:
        return MAX_UNPACKED_BYTES - self.unpacked

    def leaves_out(self, name: str, n_bytes: int) -> bool:
        return is_unwanted(self.variable, name, n_bytes, MAX_UNPACKED_BYTES)

    def add_files(self, count: int = 1) -> None:
        self.check_files(count)
        self.files += count

    def check_entries(self, count: int) -> None:
        """Check an archive's entries before they are listed. Each file may bring a folder."""
        self.check_files(count // 2)

    def check_files(self, count: int) -> None:
        if self.subsamples:
            check_images(self.files + count, subsamples=True)
        elif self.files + count > MAX_FILES:
            raise TooManyError(
                f"The limit of {MAX_FILES:,} files is passed. Give limit="
                f"{min(MAX_FILES, _SUGGESTED_LIMIT)} to keep some of their images."
            )

    def add_bytes(self, name: str, count: int) -> None:
        self.unpacked += count
        if self.bytes_left < 0:
            raise LimitError(
                f"{name} takes the unpacked data to {self.unpacked // 10**6:,} MB, past the limit "
                f"of {MAX_UNPACKED_BYTES / 1e6:,.0f} MB. Save a part of it, and load that."
            )
        memory.reserve_for_reading(self.unpacked)

    def add_unpacked(self, name: str, count: int, packed: int) -> None:
        """Count what ``packed`` bytes unpack to in their place, since those are counted already."""
        self.add_bytes(name, max(0, count - packed))

    def add_arrays(self, name: str, count: int = 1) -> None:
        self.arrays += count
        if self.arrays > MAX_ARRAYS:
            raise LimitError(
                f"{name} passes the limit of {MAX_ARRAYS:,} variables, cells and fields. "
                "Save the images as one array."
            )
