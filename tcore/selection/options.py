"""The options that methods take, described once for the library, the pages and the command line."""

from dataclasses import dataclass

from tcore.inputs.checks import as_integer, as_number


@dataclass(frozen=True)
class Option:
    """A number that tunes a method. A default of None means that the method decides.

    Its name becomes a keyword, a link parameter and a flag, so it must be new among those.
    """

    name: str
    label: str
    help: str
    default: float | None
    low: float
    high: float
    kind: type[int] | type[float]

    @property
    def whole(self) -> bool:
        return self.kind is int

    def check(self, value: object) -> float | None:
        if value is None:
            return self.default
        if self.whole:
            return as_integer(value, self.name, int(self.low), int(self.high))
        return as_number(value, self.name, self.low, self.high)


EFFORT = Option(
    "effort",
    "Effort",
    "0 takes the better of two starts, and stops. 1 then tries swaps. 2 tries many more, and "
    "refines both axes together. 3 also restarts with some picks replaced at random, and is slow.",
    default=1,
    low=0,
    high=3,
    kind=int,
)
OVERSAMPLING = Option(
    "oversampling",
    "Oversampling",
    "To pick r of n slices, this many times r ln n are drawn first. The paper uses 1.",
    default=1.0,
    low=0.1,
    high=20.0,
    kind=float,
)
KAPPA = Option(
    "kappa",
    "Relative penalty κ",
    "How hard the diagonal is pushed to zero, relative to the data's own variation. "
    "Left empty, a few values from 1 downwards are tried and the lowest error wins.",
    default=None,
    low=0.0001,
    high=100.0,
    kind=float,
)
PENALTY = Option(
    "penalty",
    "Absolute penalty λ",
    "The penalty as the paper states it, 0.25 there. It depends on the data's scale, and "
    "overrules κ. Leave it empty for the relative penalty.",
    default=None,
    low=0.0,
    high=1e12,
    kind=float,
)
STEPS = Option(
    "steps",
    "Gradient steps",
    "Fast gradient steps in each run of SNMF-FGM. More steps sharpen the diagonal. Left "
    "empty, a run takes up to 400, and ends once its picks have stayed the same for 100.",
    default=None,
    low=1,
    high=10_000,
    kind=int,
)
ROUNDS = Option(
    "rounds",
    "Most alternations",
    "How often the two axes may take turns. The turns end sooner if a choice repeats. With δ, "
    "this is the paper's maxiter, which counts the turns after the first.",
    default=4,
    low=1,
    high=1000,
    kind=int,
)
DELTA = Option(
    "delta",
    "Stopping threshold δ",
    "Runs Algorithm 4.1 as printed: it stops once the picked slices change by no more than this, "
    "returns its last pair, and keeps duplicates. The paper has 0.01 for faces, with λ = 0.25 and "
    "50 alternations. Leave it empty for our rule, which keeps the best pair.",
    default=None,
    low=0.0,
    high=1e12,
    kind=float,
)
