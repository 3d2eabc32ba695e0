"""Tell whether an index from the browser still means the row or the image that it was on screen.

The workbench stays in use while other data loads, so a click can be older than a drop or a resize.
"""

import zlib

from pages.kit.session import state
from pages.kit.session.settings import OF_A_SYNTHETIC, PREPARATION, values_of

NUMBERINGS = 2**20  # as in assets/workbench.js

_DECIDING = ("data", "upload", *PREPARATION, *OF_A_SYNTHETIC, "pixels")


def present() -> int:
    """A hash of the settings that decide the indices, the same on every start of the server."""
    return zlib.crc32(ascii(values_of(state.current(), _DECIDING)).encode()) % NUMBERINGS
