"""A rough forecast of running time, good for deciding what to warn about and no more."""

from tcore.experiments.trials import Trial
from tcore.selection.methods import method_named
from tcore.selection.options import EFFORT, STEPS

_EFFORT_FACTORS = (0.15, 1, 10, 70)


def expected_seconds(trial: Trial) -> float:
    """Within a factor of three or so, on two cores."""
    m, n, p = trial.data.tensor.shape
    method = method_named(trial.method)
    options = method.settle(trial.options)
    if method.pixels:
        m, p = m * p, 1
    r1, r2 = trial.r1, trial.r2
    seconds = (m * n * p * (r1 + r2) / 50 + p * (n * r2**2 + m * r1**2) / 2) / 12e6
    if EFFORT in method.options:
        seconds *= 3 * _EFFORT_FACTORS[options["effort"]]
    if STEPS in method.options and "oversampling" not in options:
        seconds += (n**2 * (r2 + 10) + m**2 * (r1 + 10)) * options["steps"] / 2e9
    return seconds
