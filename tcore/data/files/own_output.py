"""Recognise the files that this package writes, so that they are not read back as data.

Every new kind of export needs a mark here, or the command would read its own output.
"""

import re
import zipfile

from tcore.data.files.archive import first_zip_member
from tcore.data.files.file import File

MARK = "Written by tcore"  # in the metadata of a picture, and in the header of a MATLAB file

_HEADS = (
    rb"(\x89PNG|MATLAB 5).{0,80}" + MARK.encode(),
    rb"(\xef\xbb\xbf)?(kind,order,index|kind,index,share|iteration,error|image,name,error)[,\r]",
    rb'\xef\xbb\xbf"image","name","error"',
    rb"image,representative,shift,weight\r",
    rb"(\xef\xbb\xbf)?([a-z]+,)+method,r1,r2,(seed|runs),",
    rb"\\begin\{tabular\}",
    rb"import tcore\n",
    rb"<!doctype html>.*<title>Coseparable (factorization|workbench)",
)
# Matplotlib's PDF and SVG have the mark further in.
_FIGURES = (
    b"%PDF-1.4\n%\xac\xdc \xab\xba",
    b'<?xml version="1.0" encoding="utf-8" standalone="no"?>',
)
# The first member of each kind of zip, and the others that confirm it.
_MEMBERS = {
    b"rows.npy": {"tcore_format.npy"},
    b"right.npy": {"errors.npy", "rebuilt.npy"},
    b"result.npz": {"report.html", "reproduce.py"},
    b"errors.csv": {"weights.csv", "weights.npz"},
}


def is_own_output(file: File, head: bytes) -> bool:
    if others := _MEMBERS.get(first_zip_member(head) or b""):
        with file.open() as stream, zipfile.ZipFile(stream) as archive:
            return others <= set(archive.namelist())
    if head.startswith(_FIGURES):
        return MARK.encode() in file.read()
    return any(re.match(pattern, head, re.DOTALL) for pattern in _HEADS)
