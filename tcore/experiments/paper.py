"""The two experiments of the paper's section 5."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from tcore.common.arrays import Record
from tcore.data.catalogue import CATALOGUE
from tcore.data.synthetic import synthesize
from tcore.experiments.differences import rounded_difference, standings
from tcore.experiments.sweeps import Variant, summarize, sweep_trials
from tcore.experiments.trials import Trial
from tcore.inputs.dataset import Dataset
from tcore.inputs.fitting import FREE_CORE
from tcore.selection.methods import MethodLike, method_named
from tcore.selection.options import PENALTY

# The paper's CoS-NTF column was run on a random sample, which is our hybrid.
_PRINTED_METHODS = ("hybrid", "tcur-uniform", "spa+", "cos-nmf", "cur")
PRINTED_SCORES = {
    name: dict(zip(_PRINTED_METHODS, scores, strict=True))
    for name, scores in {
        "yaleb": (77.20, 78.82, 76.96, 73.36, 76.13),
        "orl": (84.53, 85.12, 81.53, 80.28, 81.90),
        "frey": (88.92, 89.17, 88.56, 86.40, 88.51),
        "cbcl": (82.45, 82.33, 80.46, 79.55, 79.86),
        "umist": (75.22, 78.15, 75.02, 73.21, 74.57),
    }.items()
}
TABLE_METHODS = (*_PRINTED_METHODS, "greedy", "medoids", "random")

NOISE_LEVELS = (1e-7, 1e-6, 1e-5, 1e-4, 1e-3, 1e-2, 1e-1)
NOISE_METHODS = ("cos-ntf", "greedy", "tcur-uniform", "tcur-size", "tcur-leverage", "random")
NOISE_RANKS = (10, 3)
PRINTED_PENALTY = 0.25
# Algorithm 4.1 as section 5 runs it.
_PRINTED_ON_FACES = {"penalty": PRINTED_PENALTY, "delta": 1e-2, "rounds": 50}
# On the synthetic tensors it is badly conditioned: a few steps would judge it unfairly.
PRINTED_OPTIONS = _PRINTED_ON_FACES | {"delta": 1e-6, "steps": 5000}
# CoS-NMF is another paper's algorithm. It seldom settles, and one round can take 20 seconds.
_PRINTED_ON_MATRICES = _PRINTED_ON_FACES | {"rounds": 4}
ABSOLUTE = "cos-ntf-absolute"


def table_ranks(name: str) -> tuple[int, int]:
    preset = CATALOGUE[name].preset
    assert preset is not None
    return preset.ranks


def _as_printed(method: MethodLike) -> Variant:
    entry = method_named(method)
    if PENALTY not in entry.options:
        return method
    return method, _PRINTED_ON_MATRICES if entry.pixels else _PRINTED_ON_FACES


def table_trials(
    sets: Mapping[str, Dataset],
    seeds: Iterable[int],
    methods: Sequence[MethodLike] = TABLE_METHODS,
    absolute: bool = False,
) -> list[Trial]:
    """Table 5.1 on these paper tensors, core free. ``absolute`` runs Algorithm 4.1 as printed."""
    variants = [_as_printed(method) if absolute else method for method in methods]
    ranks = {name: [table_ranks(name)] for name in sets}
    return sweep_trials(sets, variants, ranks, seeds, FREE_CORE)


class Noisy(NamedTuple):
    noise: float
    seed: int
    data: Dataset


def noise_tensors(tensors: int = 10, levels: Sequence[float] = NOISE_LEVELS) -> list[Noisy]:
    """Section 5.1: at each noise level, fresh co-(10, 3)-separable 100 x 100 x 10 tensors."""
    return [
        Noisy(noise, seed, synthesize(ranks=NOISE_RANKS, noise=noise, seed=seed))
        for seed, noise in enumerate(list(levels) * tensors)
    ]


def noise_trials(
    tensors: Sequence[Noisy], methods: Sequence[MethodLike] = NOISE_METHODS, absolute: bool = False
) -> list[Trial]:
    """``absolute`` adds Algorithm 4.1 as printed. A ``variant`` names each curve."""
    variants: list[Variant] = [*methods, *([("cos-ntf", PRINTED_OPTIONS)] if absolute else [])]
    trials = []
    for _, seed, data in tensors:
        for trial in sweep_trials(data, variants, [NOISE_RANKS], [seed]):
            variant = ABSOLUTE if trial.spec.options else trial.method
            trials.append(replace(trial, tags={"variant": variant, **trial.tags}))
    return trials


def table_summary(records: Sequence[Record]) -> list[Record]:
    """Per set and method: our mean score and its standard deviation, beside the printed score.

    Where random picks ran too, a cell has its difference from those.
    """
    return [
        {
            **{name: cell[name] for name in ("data", "method", "runs")},
            "score": round(cell["score"], 2),
            "spread": round(cell["spread"], 2),
            "paper": PRINTED_SCORES[cell["data"]].get(cell["method"]),
            **rounded_difference(cell),
        }
        for cell in (standings(records) if records else [])
    ]


def noise_summary(records: Iterable[Record]) -> list[Record]:
    """Per variant and noise level: the mean error, and the mean share of planted indices found."""
    names = "variant", "noise", "runs", "error", "error_low", "error_high", "found"
    cells = sorted(summarize(records, names[:2]), key=lambda cell: (cell["variant"], cell["noise"]))
    return [{name: cell[name] for name in names} for cell in cells]
