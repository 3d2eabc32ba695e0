"""Recognise formats that we do not read, so that the error can say how to convert them."""

import re
from typing import NamedTuple

_TO_NPY = "and save the images with numpy.save"


class UnsupportedFormat(NamedTuple):
    signature: bytes
    description: str
    remedy: str


_UNSUPPORTED = (
    UnsupportedFormat(
        rb"version https://(git-lfs|hawser)\.github\.com/spec",
        "a Git LFS pointer, not the file that it stands for",
        "Run git lfs pull, or download the raw file",
    ),
    UnsupportedFormat(
        rb"(?i)(\xef\xbb\xbf)?\s*(<\?xml[^>]*>\s*|<!--.*?-->\s*)?<(!doctype html|html|head)[\s>]",
        "a saved web page, not the file that the page is about",
        "Download the file itself, by the page's Raw or Download link",
    ),
    UnsupportedFormat(
        rb"\x80[\x02\x03][](}cKUX]|\x80[\x04\x05]\x95|\(([dl]p\d+\n)|c(numpy|copy_reg)[\w.]*\n",
        "a Python pickle, which is never opened, since it can run any code",
        f"If you trust it, load it yourself {_TO_NPY}",
    ),
    UnsupportedFormat(
        rb"PK\x03\x04.{26}[^/]{0,200}/data\.pkl",
        "a PyTorch file, which holds a pickle and so is never opened",
        f"If you trust it, load it with torch.load {_TO_NPY}",
    ),
    UnsupportedFormat(
        rb"RD[ABX][23]\n|[BX]\n(\0\0\0[\x02\x03]|[\x02\x03]\0\0\0)|A\n[23]\n\d+\n",
        "in R's own format",
        "In R, write one image to a row with write.csv",
    ),
    UnsupportedFormat(
        rb".{128}DICM",
        "a DICOM scan",
        f"Read its pixel_array with pydicom {_TO_NPY}",
    ),
    UnsupportedFormat(
        rb".{344}n[+i]1\0|.{4}n[+i]2\0",
        "a NIfTI volume",
        f"Read it with nibabel's get_fdata {_TO_NPY}",
    ),
    UnsupportedFormat(rb"Octave-1-[LB]", "in Octave's binary format", "In Octave, use save -v7"),
    UnsupportedFormat(
        rb"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1",
        "an old or encrypted Office file",
        "Save it as xlsx without a password, or as CSV",
    ),
    UnsupportedFormat(
        rb"PK\x03\x04.{26}mimetype[^P]*opendocument",
        "an OpenDocument file",
        "Save it as xlsx or CSV",
    ),
    UnsupportedFormat(
        rb"Rar!\x1a\x07|7z\xbc\xaf\x27\x1c", "a RAR or 7z archive", "Pack it again as a zip"
    ),
    UnsupportedFormat(rb"%PDF-", "a PDF", "Export its pictures as PNG files"),
)


def unsupported_format(head: bytes) -> UnsupportedFormat | None:
    for unsupported in _UNSUPPORTED:
        if re.match(unsupported.signature, head, re.DOTALL):
            return unsupported
    return None
