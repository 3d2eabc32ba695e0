"""`Analysis`: what the pages, the views and the exports show of a result, each computed once."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from functools import partial
from typing import TypeVar, cast

from tcore.analysis.baselines import Baselines, random_curves
from tcore.analysis.quality import Errors
from tcore.analysis.rank_paths import RankPath, rank_path
from tcore.analysis.term_limits import fit_with_terms, key_but_for_terms, offered_limits
from tcore.factors.alternate import Factors
from tcore.factors.result import Factorization
from tcore.inputs.dataset import Dataset
from tcore.runtime.memo import Memo, new_memo
from tcore.runtime.progress import Progress, silent, substep

T = TypeVar("T")


@dataclass(frozen=True, eq=False)
class Analysis:
    """A result on its data. Nothing is computed until it is asked for.

    Analyses that share a ``memo`` need a ``key`` that is equal only for equal results. ``seconds``
    is how long the result took, unless it came from a file.
    """

    data: Dataset
    result: Factorization
    key: Hashable = None
    memo: Memo = field(default_factory=new_memo)
    baselines_memo: Memo = field(default_factory=new_memo)
    seconds: float | None = None

    def _once(self, key: Hashable, compute: Callable[[], T]) -> T:
        return cast(T, self.memo(key, compute))

    @property
    def baselines(self) -> Baselines:
        return Baselines(self.data, self.baselines_memo)

    @property
    def errors(self) -> Errors:
        return self._once(("errors", self.key), partial(Errors.of, self.data.tensor, self.result))

    @property
    def examples(self) -> dict[str, int]:
        """A typical image, the best and the worst, under those names."""
        return self.errors.examples(self.result.cols)

    @property
    def typical_face(self) -> int:
        return self.examples["typical"]

    def bound(self, r1: int, r2: int) -> float:
        """The error that no picks can beat at these ranks."""
        curve = self.baselines.truncations(flattened=self.result.pixels)
        return float(curve[min(r1, r2, len(curve)) - 1]["error"])

    def path(self, progress: Progress = silent) -> RankPath:
        compute = partial(rank_path, self.data.tensor, self.result, progress=progress)
        return self._once(("path", self.key), compute)

    def random_curves(self, progress: Progress = silent) -> list[dict[int, float]]:
        """They do not depend on the result's picks, so all with the same ranks share them."""
        result = self.result
        core = result.digest, result.core.shape, result.pixels
        key = "random curves", core, result.fitting, result.pick_constraints
        compute = partial(random_curves, self.data.tensor, result, progress)
        return self._once(key, compute)

    def term_limits(self, progress: Progress = silent) -> dict[int | None, Factors]:
        """The fit under each limit that is offered. Results with the same picks share them."""
        result, limits = self.result, offered_limits(self.result)
        fits = {}
        for done, most in enumerate(limits):
            if most == result.max_terms:
                fits[most] = Factors.of(result)
                continue
            report = substep(progress, done, len(limits), "Fitting with other numbers of terms")
            compute = partial(fit_with_terms, self.data.tensor, result, most, report)
            fits[most] = self._once(("terms", key_but_for_terms(result), most), compute)
        return fits
