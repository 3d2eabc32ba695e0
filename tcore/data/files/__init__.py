"""Collect the input files from folders, uploads and archives, before any is decoded."""

from tcore.data.files.damage import DamagedError, decoding
from tcore.data.files.file import File

__all__ = ["DamagedError", "File", "decoding"]  # docs/data.md imports these from here
