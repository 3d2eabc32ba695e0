"""The best representatives for r2 = 1, which the sketch's shortlist misses.

The sketch judges a slice at one shift. A lone image must be blurred over many to serve the others.
"""

import numpy as np

from tcore.common.arrays import Indices
from tcore.factors.weights import Weights
from tcore.selection.axis_search import NO_PICKS, AxisSearch
from tcore.selection.baselines import evenly_spaced

_MOST_TARGETS = 200
_MOST_WEIGHTS = 2_000_000  # that are solved for, over all candidates and targets


def best_alone(search: AxisSearch, count: int, rng: np.random.Generator) -> Indices:
    """Up to ``count`` slices that each explain most of the others, best first."""
    targets = evenly_spaced(search.n, min(search.n, _MOST_TARGETS))
    affordable = max(_MOST_WEIGHTS // (len(targets) * search.p), count)

    def explained_by(index: int) -> float:
        state = search.update(np.array([index]), Weights.zeros(search.n), targets)
        return float(state.weights.explained[targets].sum())

    candidates = search.shortlist(search.start(NO_PICKS), affordable, rng).tolist()
    return np.array(sorted(candidates, key=explained_by, reverse=True)[:count])
