"""The cover image of each catalogue data set, found without loading a large set in full."""

import zipfile
from functools import lru_cache
from pathlib import Path

import numpy as np
from PIL import Image

from tcore.data import download
from tcore.data.catalogue import CATALOGUE, is_only_at_paper_size, load_at_paper_size
from tcore.data.images.originals import to_uint8
from tcore.data.images.pixels import Array
from tcore.data.load import load


def cover(name: str) -> Array | None:
    """Return an 8-bit image, or ``None`` if that needs a download or reading one large array."""
    remote = CATALOGUE[name].remote
    if remote is None:
        return _from_tensor(name, paper_size=False)
    path = download.find(remote)
    if path and zipfile.is_zipfile(path):
        return _from_zip(path)
    return _from_tensor(name, paper_size=True) if is_only_at_paper_size(name) else None


@lru_cache(16)
def _from_tensor(name: str, paper_size: bool) -> Array:
    data = load_at_paper_size(name) if paper_size else load(name)
    return to_uint8(data.tensor[:, CATALOGUE[name].cover or 0], 0, 1)


@lru_cache(16)
def _from_zip(path: Path) -> Array | None:
    with zipfile.ZipFile(path) as archive:
        images = [name for name in archive.namelist() if name.endswith(".pgm")]
        if not images:
            return None
        with archive.open(min(images)) as stream:
            return np.asarray(Image.open(stream).convert("L"))
