"""The core's speed. Each line is: work, measured, target."""

import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import numpy as np

import tcore
from benchmarks.measure import (
    Line,
    allocated,
    command_cost,
    forty_faces,
    paper_tensor,
    ratio,
    seconds,
)
from benchmarks.released import against, released_code
from tcore.data.catalogue import CATALOGUE, is_at_hand, load_paper_tensor
from tcore.data.prepare import prepare
from tcore.model.api import warm_up
from tcore.runtime.parallel import serial_blas
from tcore.selection.snmf import SelfDictionary


@serial_blas()
def _snmf(matrix: np.ndarray) -> None:
    problem = SelfDictionary(matrix, flatten_spectrum=True)
    list(problem.iterate(40, problem.beyond_rank_one / 40, 400))


def lines(y: float) -> Iterator[Line]:
    warm_up()
    orl = paper_tensor("orl")
    cbcl = paper_tensor("cbcl")
    full = tcore.load("orl").tensor
    dense = tcore.synthesize((40, 40, 32), (30, 20), 1e-3).tensor
    lamps = tcore.load("lamps").tensor
    of_lamps = tcore.factorize(lamps, 24, 9)
    works: list[tuple[str, Callable[[], object], int, str]] = [
        ("`fit`, ORL (23, 40)", partial(tcore.fit, orl, range(23), forty_faces()), 21, "Y/120"),
        ("`factorize`, ORL (23, 40)", partial(tcore.factorize, orl, 23, 40), 5, "0.2 Y"),
        ("`peel`, ORL (23, 40)", partial(tcore.factorize, orl, 23, 40, "peel"), 5, "0.15 Y"),
        ("`factorize`, CBCL (19, 49)", partial(tcore.factorize, cbcl, 19, 49), 3, "1 Y"),
        (
            "`factorize`, dense 40 × 40 × 32 (30, 20)",
            partial(tcore.factorize, dense, 30, 20),
            3,
            "2 Y",
        ),
        ("SNMF-FGM, 400 steps on ORL, κ = 1", partial(_snmf, tcore.unfold(orl)), 5, "0.25 Y"),
        (
            "`fit`, full-size ORL (20, 40)",
            partial(tcore.fit, full, np.linspace(0, 111, 20, dtype=int), forty_faces()),
            3,
            "0.5 Y",
        ),
        ("`factorize`, full-size ORL (20, 40)", partial(tcore.factorize, full, 20, 40), 3, "0.7 Y"),
        ("`rank_path`, lamps (24, 9)", partial(tcore.rank_path, lamps, of_lamps), 3, "0.6 Y"),
        (
            "`cos-ntf`, lamps (24, 9)",
            partial(tcore.factorize, lamps, 24, 9, "cos-ntf"),
            5,
            "0.2 Y",
        ),
    ]
    for name, work, repeats, target in works:
        yield name, ratio(seconds(work, repeats), y), target
    fit_lamps = partial(tcore.fit, lamps, of_lamps.rows, of_lamps.cols)
    limited = (seconds(partial(fit_lamps, max_shift=limit), 9) for limit in (0, 4, 12))
    unlimited = seconds(fit_lamps, 9)
    shares = "; ".join(f"{taken / unlimited:.2f}×" for taken in limited)
    yield "`fit`, lamps, with `max_shift` 0; 4; 12, against none", shares, "1×"
    narrow, wide = (
        seconds(partial(tcore.factorize, tcore.load("sample", (8, width), limit=20), 4, 4), 3)
        for width in (100, 400)
    )
    yield "`factorize`, 20 faces at 8 × 400 against 8 × 100 (4, 4)", f"{wide / narrow:.1f}×", "12×"
    with released_code() as released:
        setup = "dense = tcore.synthesize((40, 40, 32), (30, 20), 1e-3)"
        measured = against(released, setup, "tcore.factorize(dense, 30, 20)", 3)
    yield "`factorize`, dense weights, against the release", measured, "1×"
    _, memory = command_cost("factorize", "orl", "--r1=20", "--r2=40")
    yield "`factorize`, full-size ORL, peak memory", f"{memory:.2f} GB", "1.5 GB"
    few, many = (partial(tcore.factorize, part, 8, 20) for part in (cbcl[:, ::10].copy(), cbcl))
    growth = seconds(many, 3) / seconds(few), allocated(many) / allocated(few)
    yield (
        "Ten times the images, CBCL (8, 20): time; memory",
        "{:.1f}×; {:.1f}×".format(*growth),
        "15×; 12×",
    )


def large_lines(y: float) -> Iterator[Line]:
    """All of Yale B at full size. Without it, the paper's sample is blown up to the same shape."""
    entry = CATALOGUE["yaleb"]
    with tempfile.TemporaryDirectory() as folder:
        source, name = "yaleb", "Yale B"
        if not is_at_hand("yaleb"):
            source, name = str(Path(folder, "substitute.npz")), "A substitute for Yale B"
            np.savez(source, tensor=substitute(entry.image_size, entry.count))
        taken, memory = command_cost("factorize", source, "--r1=24", "--r2=38")
        chosen = tcore.select(tcore.load(source), 24, 38)
        work = f"tcore.fit(data, {chosen.rows.tolist()}, {chosen.cols.tolist()})"
        with released_code() as released:
            fitting = against(released, f"data = tcore.load({source!r})", work, 1, turns=1)
    yield f"{name}, `fit` to greedy's picks, against the release", fitting, "0.6×"
    yield (
        f"{name}, 192 × 2414 × 168 (24, 38), the command",
        f"{ratio(taken, y)}, {memory:.2f} GB",
        "15 Y, 2 GB",
    )


def substitute(size: tuple[int, int], count: int) -> np.ndarray:
    """Enlarged faces, repeated, with grain so that no two are equal."""
    rng, faces = np.random.default_rng(0), prepare(load_paper_tensor("yaleb"), size=size).tensor
    tensor = np.empty((size[0], count, size[1]), np.uint8)
    for index in range(count):
        face = faces[:, index % faces.shape[1]] * (1 + 0.05 * rng.standard_normal(size))
        tensor[:, index] = np.clip(255 * face, 0, 255)
    return tensor
