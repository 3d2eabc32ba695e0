"""The table of selection methods. A line here puts a method on every page and in the command."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, TypeAlias

from tcore.errors import InputError
from tcore.selection.baselines import even, medoids
from tcore.selection.cos_ntf import cos_ntf, hybrid
from tcore.selection.cos_ntf_steps import OUTLINE as COS_NTF_OUTLINE
from tcore.selection.cos_ntf_steps import PRINTED_OUTLINE
from tcore.selection.greedy import draws_nothing, greedy
from tcore.selection.method_file import MethodFile
from tcore.selection.options import (
    DELTA,
    EFFORT,
    KAPPA,
    OVERSAMPLING,
    PENALTY,
    ROUNDS,
    STEPS,
    Option,
)
from tcore.selection.own import MethodFunction, function_name, run_function
from tcore.selection.peel import peel
from tcore.selection.request import Selection
from tcore.selection.sampling import DRAW, TCUR_OUTLINE, at_random, tcur_deim
from tcore.selection.spa import spa_plus

MethodLike: TypeAlias = str | MethodFunction


@dataclass(frozen=True)
class Method:
    """``run(request, **options)`` picks. With ``pixels`` it gets the flattened images, p = 1."""

    label: str
    summary: str
    run: Callable[..., Selection]
    options: tuple[Option, ...] = ()
    pixels: bool = False
    seeded: bool = True
    in_paper: bool = False
    avoids_copies: bool = True  # `select` then replaces picks that duplicate each other
    lean: bool = False  # it can take its tensor in single precision
    unseeded_on: Callable[..., bool] | None = None  # (shape, **options): it draws nothing there
    takes_constraints: bool = False  # it obeys the request's itself, and so can keep picks
    outline: tuple[str, ...] = ()  # the lines of one of the paper's algorithms, for a replay
    function: MethodFunction | None = None  # of a user's own method
    more_copies: float = 0  # of the tensor, that it holds beyond those of `memory.run_bytes`
    repeats_on_noise: bool = False  # it picks extremes, or by position: noise may look stable

    def uses_seed(self, shape: tuple[int, ...], options: Mapping[str, Any]) -> bool:
        """Whether the seed can change the picks on a tensor of this shape."""
        is_unseeded = self.unseeded_on is not None and self.unseeded_on(
            shape, **self.settle(options)
        )
        return self.seeded and not is_unseeded

    def for_options(self, options: Mapping[str, Any]) -> "Method":
        """The method that runs with these options. With δ, that is Algorithm 4.1 as printed."""
        if options.get(DELTA.name) is None:
            return self
        before = [line for line in self.outline if line not in COS_NTF_OUTLINE]
        return replace(self, avoids_copies=False, outline=(*before, *PRINTED_OUTLINE))

    def settle(self, given: Mapping[str, Any]) -> dict[str, Any]:
        """Every option's checked value or default."""
        names = [option.name for option in self.options]
        if unknown := sorted(set(given) - set(names)):
            remedy = f"Its options are {', '.join(names)}." if names else "It takes none."
            raise InputError(f"{self.label} has no option {unknown[0]!r}. {remedy}")
        return {option.name: option.check(given.get(option.name)) for option in self.options}


_SNMF = (KAPPA, PENALTY, STEPS, ROUNDS, DELTA)


def _tcur(label: str, distribution: str, sampling: str) -> Method:
    summary = (
        f"The paper's Algorithm 4.4: it {sampling}, and thins the sample by the discrete empirical "
        "interpolation method."
    )
    run = partial(tcur_deim, distribution=distribution)
    return Method(
        f"t-CUR-DEIM, {label}", summary, run, (OVERSAMPLING,), in_paper=True, outline=TCUR_OUTLINE
    )


METHODS: dict[str, Method] = {
    "greedy": Method(
        "Greedy with swaps",
        "Picks one by one, then swaps picks while the error falls. It is ours, not the paper's.",
        greedy,
        (EFFORT,),
        lean=True,
        unseeded_on=draws_nothing,
        takes_constraints=True,
    ),
    "cos-ntf": Method(
        "CoS-NTF",
        "Coseparable nonnegative tensor factorization, the paper's Algorithm 4.1: a convex problem "
        "for each axis in turn. It cannot see shifts.",
        cos_ntf,
        _SNMF,
        seeded=False,
        in_paper=True,
        outline=COS_NTF_OUTLINE,
        more_copies=1.5,
    ),
    "hybrid": Method(
        "Hybrid CoS-NTF",
        "CoS-NTF on a random sample, as the paper runs it on faces.",
        hybrid,
        (*_SNMF, OVERSAMPLING),
        in_paper=True,
        outline=(DRAW, *COS_NTF_OUTLINE),
    ),
    "tcur-uniform": _tcur("uniform", "uniform", "samples slices evenly"),
    "tcur-size": _tcur("slice size", "size", "samples bright slices more often"),
    "tcur-leverage": _tcur("leverage", "leverage", "samples unusual slices more often"),
    "peel": Method(
        "Peeling",
        "Takes the slice farthest from the cone of the picks and their shifts. Not in the paper.",
        peel,
        lean=True,
        seeded=False,
        takes_constraints=True,
        repeats_on_noise=True,
    ),
    "medoids": Method("k-medoids", "Clusters the slices, and takes the middle of each.", medoids),
    "even": Method(
        "Evenly spaced", "Picks by position alone.", even, seeded=False, repeats_on_noise=True
    ),
    "random": Method(
        "Random",
        "Picks blindly. Any method worth its time must beat this.",
        at_random,
        avoids_copies=False,
    ),
    "spa+": Method(
        "SPA+ (matrix)",
        "Successive projection on flattened images. Picks single pixels.",
        spa_plus,
        pixels=True,
        repeats_on_noise=True,
        seeded=False,
        in_paper=True,
    ),
    "cos-nmf": Method(
        "CoS-NMF (matrix)",
        "CoS-NTF on flattened images. Picks single pixels.",
        cos_ntf,
        _SNMF,
        pixels=True,
        seeded=False,
        in_paper=True,
        outline=COS_NTF_OUTLINE,
        more_copies=2,
    ),
    "cur": Method(
        "CUR (matrix)",
        "Uniform sampling and DEIM on flattened images. Picks single pixels.",
        partial(tcur_deim, distribution="uniform"),
        (OVERSAMPLING,),
        pixels=True,
        in_paper=True,
        outline=TCUR_OUTLINE,
    ),
}
_BUILT_IN = frozenset(METHODS)

OPTIONS = {option.name: option for method in METHODS.values() for option in method.options}


def name_of(method: MethodLike) -> str:
    """As results and records keep it. A function must not be taken for a method of ours."""
    if isinstance(method, str):
        return method
    name = function_name(method)
    return f"{name} (own)" if name in _BUILT_IN else name


def method_named(name: object) -> Method:
    """The table's entry for a name, or a new one for a function."""
    if callable(name):
        origin = f", from {name.path.name}" if isinstance(name, MethodFile) else ""
        run, summary = partial(run_function, name), f"A method of your own{origin}."
        return Method(name_of(name), summary, run, avoids_copies=False, function=name)
    if not isinstance(name, str) or name not in METHODS:
        raise InputError(
            f"Unknown method {name!r}. Choose from {', '.join(METHODS)}; or give a function."
        )
    return METHODS[name]


def add_methods(files: Iterable[MethodFile]) -> None:
    """Put them in the table, or renew them. Only code that the operator named may come here."""
    METHODS.update({name_of(file): method_named(file) for file in files})


def own_methods() -> list[str]:
    return [name for name, method in METHODS.items() if method.function]


def picked_by(name: str | None) -> str:
    """How a result's picks were made, in words. A saved result may name an unknown method."""
    if name is None:
        return "made by hand"
    return f"made by the method {METHODS[name].label if name in METHODS else name}"
