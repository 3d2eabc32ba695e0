"""What greedy's effort buys, and how far it is from the best possible picks."""

from collections.abc import Iterator
from itertools import combinations, product

import numpy as np

import tcore
from benchmarks.measure import Line
from tcore.data.catalogue import is_paper_tensor_at_hand, load_paper_tensor
from tcore.experiments.paper import PRINTED_SCORES, table_ranks
from tcore.experiments.trials import Trial
from tcore.selection.climber import EFFORTS

_SMALL_TENSORS = 8


def effort_lines() -> Iterator[Line]:
    """Core pinned, seed 0. The aim is two points above the paper's best."""
    yield "Set", "Aim", *(f"Effort {effort}" for effort in range(len(EFFORTS)))
    for name in filter(is_paper_tensor_at_hand, PRINTED_SCORES):
        data, cells = load_paper_tensor(name), []
        for effort in range(len(EFFORTS)):
            record = Trial(data, "greedy", *table_ranks(name), options={"effort": effort}).run()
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
