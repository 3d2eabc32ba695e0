"""The hash that identifies a tensor in caches and in saved results."""

import hashlib

import numpy as np

from tcore.common.arrays import Floats


def digest_of(tensor: Floats) -> str:
    """SHA-256 of a tensor's shape and of every one of its values."""
    hasher = hashlib.sha256(repr(tensor.shape).encode())
    for horizontal_slice in tensor:
        hasher.update(np.ascontiguousarray(horizontal_slice, dtype="<f8").data)
    return hasher.hexdigest()
