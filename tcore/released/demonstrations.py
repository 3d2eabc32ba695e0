"""`tcore.experiments.demonstrations` of 0.1. The lessons now use `tcore.lessons`."""

import numpy as np

from tcore.algebra.cur import DISTRIBUTIONS, deim_steps, sampling_probabilities
from tcore.algebra.products import bcirc, flatten, fold, tprod, ttranspose, unfold
from tcore.algebra.spectral import multirank, singular_triplets, tsvd
from tcore.analysis.baselines import mean_image_score  # noqa: F401
from tcore.arrays import Floats, Indices, Record
from tcore.lessons.algebra import scattered_dots, shifted_copy  # noqa: F401
from tcore.lessons.examples import rescaled  # noqa: F401
from tcore.selection.snmf import SelfDictionary

REPEATS = (40, 14, 4, 2)


def three_products(image: Floats, tube: Floats) -> dict[str, Floats]:
    """One lateral slice times one tube, worked out in three ways."""
    left, right = image[:, None], tube[None, None]
    terms = [weight * np.roll(image, shift, axis=1) for shift, weight in enumerate(tube)]
    return {
        "Shift and add": np.sum(terms, axis=0),
        "By bcirc": fold(bcirc(left) @ unfold(right), len(tube))[:, 0],
        "By the FFT": tprod(left, right)[:, 0],
    }


def simplified(tensor: Floats, rank: int, frequencies: int) -> Floats:
    """The truncated t-SVD, keeping only the lowest frequencies along the tubes."""
    w, s, v = tsvd(tensor, rank)
    spectrum = np.fft.rfft(tprod(w, s, ttranspose(v)))
    return np.fft.irfft(spectrum[:, :, :frequencies], tensor.shape[2])


def lopsided_stack(tensor: Floats) -> Floats:
    """The first few images, each as often as `REPEATS` says: low rank, with rare slices."""
    return tensor[:, np.repeat(np.arange(len(REPEATS)), REPEATS)]


def exact_tcur_chances(tensor: Floats, sizes: range, draws: int, seed: int = 0) -> list[Record]:
    """How often so many slices a side, drawn with replacement, keep the multirank (Theorem 4.2)."""
    rng, wanted, records = np.random.default_rng(seed), multirank(tensor), []
    for distribution in DISTRIBUTIONS:
        chances = sampling_probabilities(tensor, distribution)
        for size in sizes:
            exact = 0
            for _ in range(draws):
                rows, cols = (np.unique(rng.choice(len(one), size, p=one)) for one in chances)
                exact += np.array_equal(multirank(tensor[np.ix_(rows, cols)]), wanted)
            records.append({"distribution": distribution, "size": size, "chance": exact / draws})
    return records


def diagonal_after(tensor: Floats, r: int, kappa: float, steps: int) -> tuple[Floats, Indices]:
    """The diagonal of SNMF-FGM on the lateral slices, and its ``r`` largest entries."""
    problem = SelfDictionary(flatten(tensor / tensor.max())[:, :, 0], flatten_spectrum=True)
    *_, last = problem.iterate(r, kappa * problem.beyond_rank_one / r, steps)
    return last.diagonal, last.largest(r)


def deim_on_rows(tensor: Floats, count: int) -> tuple[Indices, Floats]:
    """The picks of t-DEIM on the left singular slices, and each step's residual per row."""
    return deim_steps(singular_triplets(tensor, count, 1)[0], tensor.shape[2])
