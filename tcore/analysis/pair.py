"""`Pair`: two results on the same data, and where each does better."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from tcore.analysis.quality import Errors
from tcore.common.arrays import Floats
from tcore.common.wording import all_of, counted
from tcore.factors.result import Factorization

LETTERS = "AB"
TIE = 1e-7  # two relative errors that differ by less are equal, but for rounding


@dataclass(frozen=True, eq=False)
class Pair:
    tensor: Floats
    results: tuple[Factorization, Factorization]

    @cached_property
    def errors(self) -> list[Errors]:
        return [Errors.of(self.tensor, result) for result in self.results]

    @property
    def image_errors(self) -> Floats:
        return np.array([errors.by_image for errors in self.errors])

    @property
    def row_errors(self) -> Floats:
        return np.array([errors.by_row for errors in self.errors])

    @property
    def winner(self) -> int:
        """The one with the lower error over the whole tensor."""
        return int(self.results[1].relative_error < self.results[0].relative_error)

    @property
    def telling_image(self) -> int:
        """Where the winner's lead is largest, of the images that neither has picked, if any."""
        leads = self.image_errors[1 - self.winner] - self.image_errors[self.winner]
        is_picked = np.isin(np.arange(len(leads)), [*self.results[0].cols, *self.results[1].cols])
        return int(np.lexsort((-leads, is_picked))[0])

    def verdict(self, noun: str) -> str:
        """One sentence on who wins where."""
        m, n, _ = self.tensor.shape
        images, rows = (
            [int((errors[side] < errors[1 - side] - TIE).sum()) for side in (0, 1)]
            for errors in (self.image_errors, self.row_errors)
        )
        if not any(images + rows):
            return f"A and B are equally good on every {noun} and every row."
        tied = {noun: n - sum(images), "row": m - sum(rows)}
        ties = [counted(count, name) for name, count in tied.items() if count]
        first = self.winner if images[0] == images[1] else int(images[1] > images[0])
        second = 1 - first
        others = "none"
        if images[second] or rows[second]:
            others = f"{counted(images[second], noun)} and {counted(rows[second], 'row')}"
        clauses = [
            f"{LETTERS[first]} is better on {images[first]:,} of {counted(n, noun)} and "
            f"{rows[first]:,} of {counted(m, 'row')}, and {LETTERS[second]} on {others}"
        ]
        if ties:
            clauses.append(f"they tie on {all_of(ties)}")
        if first != self.winner:
            clauses.append(f"but {LETTERS[second]} has the lower error overall")
        return "; ".join(clauses) + "."
