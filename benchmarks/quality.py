"""How good the picks are: by effort, against the best possible, and on planted and lit data."""

from collections.abc import Iterator
from itertools import combinations, product

import numpy as np

import tcore
from benchmarks.measure import Line
from tcore.analysis.baselines import mean_image_score
from tcore.data.catalogue import is_paper_tensor_at_hand, load_paper_tensor
from tcore.data.generated.families import FAMILIES
from tcore.data.synthetic import KINDS
from tcore.experiments.paper import PRINTED_SCORES, table_ranks
from tcore.experiments.trials import Trial
from tcore.model.spec import ByMethod
from tcore.selection.swap_search import EFFORTS

_SMALL_TENSORS = 8
_FAMILY_METHODS = ("greedy", "peel", "cos-ntf")


def effort_lines() -> Iterator[Line]:
    """Core pinned, seed 0. The aim is two points above the paper's best."""
    yield "Set", "Aim", *(f"Effort {effort}" for effort in range(len(EFFORTS)))
    for name in filter(is_paper_tensor_at_hand, PRINTED_SCORES):
        data, cells = load_paper_tensor(name), []
        for effort in range(len(EFFORTS)):
            spec = ByMethod("greedy", *table_ranks(name), options={"effort": effort})
            record = Trial(data, spec).run()
            cells.append(f"{record['score']:.2f} ({record['seconds']:.1f} s)")
        yield data.title, f"{max(PRINTED_SCORES[name].values()) + 2:.2f}", *cells


def exhaustive_lines() -> Iterator[Line]:
    """On draws of 10 sample faces at 6 x 6 and ranks (3, 3), against all 2,400 cores."""
    gaps = []
    for seed in range(_SMALL_TENSORS):
        tensor = tcore.load("sample", (6, 6), limit=10, seed=seed).tensor
        cores = product(combinations(range(6), 3), combinations(range(10), 3))
        best = max(tcore.fit(tensor, rows, cols).score for rows, cols in cores)
        found = (tcore.factorize(tensor, 3, 3, effort=effort) for effort in range(len(EFFORTS)))
        gaps.append([best - result.score for result in found])
    yield "Effort", "Mean gap in score", "Largest gap", "Best core found"
    for effort, gap in enumerate(np.maximum(gaps, 0).T):
        hits = f"{(gap < 1e-3).sum()} of {_SMALL_TENSORS}"
        yield str(effort), f"{gap.mean():.2f}", f"{gap.max():.2f}", hits


def family_lines() -> Iterator[Line]:
    """Draws whose error is within twice the noise, and the largest error in units of the noise."""
    yield "Family", "Noise", *_FAMILY_METHODS
    for kind, noise in product(FAMILIES, (1e-6, 1e-2)):
        tensors = [tcore.synthesize(noise=noise, seed=seed, kind=kind).tensor for seed in range(20)]
        cells = []
        for method in _FAMILY_METHODS:
            results = (tcore.factorize(tensor, *KINDS[kind].ranks, method) for tensor in tensors)
            errors = np.array([result.relative_error / noise for result in results])
            cells.append(f"{(errors <= 2).sum()} ({errors.max():.2g})")
        yield kind, f"{noise:g}", *cells


def lamps_lines() -> Iterator[Line]:
    """The lamps at ranks (24, 9), as they are and misaligned, with each largest shift."""
    limits = 0, 1, 2, 4, 8, 12, None
    yield "Jitter", *map(str, limits), "Random, mean of 10", "All rows, no shifts", "The mean face"
    for jitter in (0, 4, 12):
        tensor = tcore.load("lamps", jitter=jitter).tensor
        draws = [tcore.factorize(tensor, 24, 9, "random", seed).score for seed in range(10)]
        scores = (
            *(tcore.factorize(tensor, 24, 9, max_shift=limit).score for limit in limits),
            np.mean(draws),
            tcore.factorize(tensor, len(tensor), 9, max_shift=0).score,
            mean_image_score(tensor),
        )
        yield str(jitter), *(f"{score:.1f}" for score in scores)


def nested_lines() -> Iterator[Line]:
    """How far each point of a path lies below a search of its own, and how far a curve rises."""
    yield "Set, and ranks", "Axis", "Mean gap", "Largest gap", "At rank", "Largest rise"
    sets = {"lamps": (tcore.load("lamps"), (24, 9)), "sample": (tcore.load("sample"), (8, 12))}
    for name in filter(is_paper_tensor_at_hand, ("yaleb", "umist")):
        sets[name] = load_paper_tensor(name), (12, 12)
    for name, (data, (r1, r2)) in sets.items():
        path = tcore.rank_path(data.tensor, tcore.factorize(data.tensor, r1, r2))
        curves = {"r1": (path.r1s, path.row_errors), "r2": (path.r2s, path.col_errors)}
        for axis, (ranks, errors) in curves.items():
            pairs = [(rank, r2) if axis == "r1" else (r1, rank) for rank in ranks.tolist()]
            own = [tcore.factorize(data.tensor, *pair).relative_error for pair in pairs]
            gaps, rise = 100 * (errors - own), 100 * max(np.diff(errors).max(), 0)
            figures = f"{gaps.mean():.2f}", f"{gaps.max():.2f}", str(ranks[gaps.argmax()])
            yield f"{name} ({r1}, {r2})", axis, *figures, f"{rise:.2f}"
