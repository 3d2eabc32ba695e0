"""MATLAB v7.3 and other HDF5 files.

The HDF5 library can crash or loop on a damaged file, so it runs in a process of its own.
"""

import json
import os
import subprocess
import sys
from pathlib import Path

import numpy as np

from tcore.data import limits
from tcore.data.files import File, decoding
from tcore.data.readers.variable import Contents
from tcore.errors import InputError

_WORKER = Path(__file__).with_name("hdf5_worker.py")


def read_hdf5(file: File, budget: limits.Budget) -> Contents:
    bounds = {
        "entries": limits.MAX_ENTRIES,
        "bytes": budget.bytes_left,
        "arrays": limits.MAX_ARRAYS,
        "nesting": limits.MAX_NESTING,
    }
    contents = Contents()
    with decoding(file.name):
        try:
            run = subprocess.run(
                [sys.executable, "-P", _WORKER, json.dumps(bounds)],
                input=file.hold(budget),
                capture_output=True,
                timeout=limits.HDF5_SECONDS,
                env=os.environ | {"HDF5_PLUGIN_PRELOAD": "::"},  # a file may not pick code to load
            )
        except subprocess.TimeoutExpired:
            raise ValueError("reading it did not end in time") from None
        if run.returncode:
            raise ValueError(
                run.stderr.decode(errors="replace").strip().rpartition("\n")[2]
                or "the reader gave up"
            )
        budget.add_bytes(file.name, len(run.stdout))
        start = 0
        while start < len(run.stdout):
            end = run.stdout.index(b"\n", start) + 1
            record = json.loads(run.stdout[start:end])
            start = end
            if "refused" in record:
                raise InputError(f"{file.name} {record['refused']}. Save just the images anew.")
            if "text" in record:
                contents.add(record["name"], np.array(record["text"], dtype=str))
            elif "shape" in record:
                array = np.ndarray(record["shape"], record["dtype"], run.stdout, start)
                start += array.nbytes
                # MATLAB writes its column-major arrays with the axes reversed.
                order = "F" if record["matlab"] else "C"
                contents.add(record["name"], array.T if record["matlab"] else array, order)
            else:
                contents.unread.append(record["name"])
    return contents
