"""Our stored results of the paper's experiments, as `tcore reproduce` printed them."""

import csv

from pages.kit.widgets.texts import asset
from tcore.common.arrays import Record

COMMANDS = {
    "table": "tcore reproduce table",
    "table-absolute": "tcore reproduce table --absolute --methods hybrid cos-nmf random",
    "noise": "tcore reproduce noise --absolute",
}
_KINDS = {"data": str, "method": str, "variant": str, "verdict": str, "runs": int}


def summary(name: str) -> list[Record]:
    return [
        {key: _KINDS.get(key, float)(text) for key, text in line.items() if text}
        for line in csv.DictReader(asset(f"measured/{name}.csv").splitlines())
    ]
