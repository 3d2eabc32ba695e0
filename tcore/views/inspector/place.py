"""`Place`: where the workbench stands, and what it shows."""

from dataclasses import dataclass

from tcore.factors.result import Factorization

TENSORS = ("A", "Rebuilt", "Residual", "Core", "P1", "P2")
WIPED = TENSORS[:3]  # these have one shape, so that a wipe can join two of them
ORDERS = ("index", "label", "cluster", "worst", "best")
COLOURINGS = ("label", "cluster", "error")


@dataclass(frozen=True)
class Place:
    """``row``, ``face`` and ``column`` are an entry of the data.

    The factors have three more axes. Where ``key_row``, ``rep`` or ``shift`` is None, the browser
    takes the one that suits that entry.
    """

    row: int
    face: int
    column: int
    key_row: int | None = None
    rep: int | None = None
    shift: int | None = None
    tensor: str = "A"
    wipe: str | None = None
    sort: str = "index"
    colour: str | None = None
    selected: tuple[int, ...] = ()

    @classmethod
    def opening(cls, result: Factorization, face: int) -> "Place":
        """Near the middle of this image, on a row that is no pick, since that has terms to show."""
        m, _, p = result.shape
        picks = [] if result.pixels else result.rows.tolist()
        others = [row for row in range(m) if row not in picks]
        row = min(others, key=lambda other: abs(other - m // 2), default=m // 2)
        return cls(row, face, p // 2)

    @property
    def entry(self) -> tuple[int, int, int]:
        return self.row, self.face, self.column
