"""The table of selection methods. A line here puts a method on every page and in the command."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

from tcore.errors import InputError
from tcore.selection.cos_ntf import cos_ntf, hybrid
from tcore.selection.greedy import greedy
from tcore.selection.options import EFFORT, KAPPA, OVERSAMPLING, PENALTY, ROUNDS, STEPS, Option
from tcore.selection.request import Selection
from tcore.selection.sampling import at_random, tcur_deim
from tcore.selection.spa import spa_plus


@dataclass(frozen=True)
class Method:
    """``run(request, **options)`` picks. With ``pixels`` it gets the flattened images, p = 1."""

    label: str
    summary: str
    run: Callable[..., Selection]
    options: tuple[Option, ...] = ()
    pixels: bool = False
    seeded: bool = True

    def settle(self, given: Mapping[str, Any]) -> dict[str, Any]:
        """Every option's checked value or default."""
        names = [option.name for option in self.options]
        if unknown := sorted(set(given) - set(names)):
            remedy = f"Its options are {', '.join(names)}." if names else "It takes none."
            raise InputError(f"{self.label} has no option {unknown[0]!r}. {remedy}")
        return {option.name: option.check(given.get(option.name)) for option in self.options}


_SNMF = (KAPPA, PENALTY, STEPS, ROUNDS)


def _tcur(distribution: str) -> Callable[..., Selection]:
    return partial(tcur_deim, distribution=distribution)


# fmt: off
METHODS: dict[str, Method] = {
    "greedy": Method(
        "Greedy with swaps", "Adds the best pick, then tries swaps. It is not in the paper.",
        greedy, (EFFORT,)),
    "cos-ntf": Method(
        "CoS-NTF", "The paper's Algorithm 2: a convex problem for each axis in turn.",
        cos_ntf, _SNMF, seeded=False),
    "hybrid": Method(
        "Hybrid CoS-NTF", "CoS-NTF on a random sample, as the paper runs it on faces.",
        hybrid, (*_SNMF, OVERSAMPLING)),
    "tcur-uniform": Method(
        "t-CUR, uniform", "The paper's Algorithm 5: samples evenly, then thins by t-DEIM.",
        _tcur("uniform"), (OVERSAMPLING,)),
    "tcur-size": Method(
        "t-CUR, slice size", "The paper's Algorithm 5, sampling bright slices more often.",
        _tcur("size"), (OVERSAMPLING,)),
    "tcur-leverage": Method(
        "t-CUR, leverage", "The paper's Algorithm 5, sampling unusual slices more often.",
        _tcur("leverage"), (OVERSAMPLING,)),
    "random": Method(
        "Random", "Picks blindly. Any method worth its time must beat this.",
        at_random),
    "spa+": Method(
        "SPA+ (matrix)", "Successive projection on flattened images. Picks single pixels.",
        spa_plus, pixels=True, seeded=False),
    "cos-nmf": Method(
        "CoS-NMF (matrix)", "CoS-NTF on flattened images. Picks single pixels.",
        cos_ntf, _SNMF, pixels=True, seeded=False),
    "cur": Method(
        "CUR (matrix)", "Uniform sampling and DEIM on flattened images. Picks single pixels.",
        _tcur("uniform"), (OVERSAMPLING,), pixels=True),
}
# fmt: on

OPTIONS = {option.name: option for method in METHODS.values() for option in method.options}


def method_named(name: object) -> Method:
    if not isinstance(name, str) or name not in METHODS:
        raise InputError(f"Unknown method {name!r}. Choose from {', '.join(METHODS)}.")
    return METHODS[name]
