"""Explore's sum, on the data that a lesson needs."""

from pages.kit import equation, results, sources, state
from pages.kit.sidebar import Study
from pages.learn_page.props import Numbers
from tcore.data.source import Source
from tcore.experiments.trials import Trial

_R1, _R2, _FIRST_FACE = 24, 9, 30


def _sum_of(source: Source) -> Numbers:
    look = sources.look_of(source, "lesson")
    trial = Trial(look.data, "greedy", _R1, _R2)
    outcome, wanted = results.computed(trial), state.current().at
    m, n, _ = look.data.tensor.shape
    equation.show(
        Study(look, source, trial),
        outcome,
        _FIRST_FACE if wanted is None else min(wanted, n - 1),
        on_face=lambda index: state.change(at=index),
    )
    return {"m": m, "n": n, "r1": _R1, "r2": _R2, "error": f"{outcome.result.relative_error:.1%}"}


def misaligned() -> Numbers:
    return _sum_of(Source("lamps", {"jitter": 12}))


def lamps() -> Numbers:
    return _sum_of(Source("lamps"))
