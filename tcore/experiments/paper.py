"""The two experiments of the paper's section 5."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from tcore.common.arrays import Record
from tcore.data.catalogue import CATALOGUE
from tcore.data.synthetic import synthesize
from tcore.experiments.sweeps import plan, summarize
from tcore.experiments.trials import Trial
from tcore.inputs.dataset import Dataset
from tcore.inputs.fitting import FREE_CORE
from tcore.model.spec import ByMethod
from tcore.selection.methods import MethodLike, name_of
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
# The printed problem is badly conditioned: it would be unfair to judge it after a few steps.
PRINTED_OPTIONS = {"penalty": PRINTED_PENALTY, "steps": 5000}
ABSOLUTE = "cos-ntf-absolute"


def table_ranks(name: str) -> tuple[int, int]:
    preset = CATALOGUE[name].preset
    assert preset is not None
    return preset.ranks


def table_trials(
    sets: Mapping[str, Dataset],
    seeds: Iterable[int],
    methods: Sequence[MethodLike] = TABLE_METHODS,
    absolute: bool = False,
) -> list[Trial]:
    """Table 5.1 on these paper tensors, core free. Every cell has a run before any has two.

    Methods with a penalty use our schedule for it; or, if ``absolute``, the paper's.
    """
    seeds, trials = list(seeds), []
    for name, data in sets.items():
        for spec in plan(methods, [table_ranks(name)], seeds, fitting=FREE_CORE):
            if absolute and PENALTY in spec.entry.options:
                spec = replace(spec, options={"penalty": PRINTED_PENALTY})
            trials.append(Trial(data, spec, {"data": name}))
    return sorted(trials, key=lambda trial: trial.spec.seed)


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
    """``absolute`` adds CoS-NTF with the penalty as printed. A ``variant`` names each curve."""
    variants: list[tuple[str, MethodLike, dict[str, float]]]
    variants = [(name_of(method), method, {}) for method in methods]
    if absolute:
        variants.append((ABSOLUTE, "cos-ntf", PRINTED_OPTIONS))
    return [
        Trial(
            data, ByMethod(method, *NOISE_RANKS, seed, options), {"variant": name, "noise": noise}
        )
        for noise, seed, data in tensors
        for name, method, options in variants
    ]


def table_summary(records: Iterable[Record]) -> list[Record]:
    """Per set and method: our mean score and its standard deviation, beside the printed score."""
    return [
        {
            **{name: cell[name] for name in ("data", "method", "runs")},
            "score": round(cell["score"], 2),
            "spread": round(cell["score_spread"], 2),
            "paper": PRINTED_SCORES[cell["data"]].get(cell["method"]),
        }
        for cell in summarize(records, ("data", "method"))
    ]


def noise_summary(records: Iterable[Record]) -> list[Record]:
    """Per variant and noise level: the mean error, and the mean share of planted indices found."""
    names = "variant", "noise", "runs", "error", "error_low", "error_high", "found"
    cells = sorted(summarize(records, names[:2]), key=lambda cell: (cell["variant"], cell["noise"]))
    return [{name: cell[name] for name in names} for cell in cells]
