"""Write docs/lamps.html, the file that lets someone try the project without installing it."""

from pathlib import Path

import tcore
from tcore.analysis.result import Analysis
from tcore.data.catalogue import CATALOGUE
from tcore.data.source import Source
from tcore.export.writers import Export
from tcore.views.parts.display import Display

TARGET = Path(__file__).resolve().parents[1] / "docs" / "lamps.html"


def main() -> None:
    entry, source = CATALOGUE["lamps"], Source("lamps")
    assert entry.ranks is not None
    data = source.read()
    export = Export(
        Analysis(data, tcore.factorize(data, *entry.ranks)), Display(data), source, entry.cover
    )
    TARGET.write_bytes(export.report)


if __name__ == "__main__":
    main()
