"""Shifts, the t-product, the t-SVD and the three ranks."""

import numpy as np

from tcore.algebra.products import tprod, ttranspose
from tcore.algebra.spectral import singular_values, tsvd
from tcore.common.arrays import Floats
from tcore.data.generated.lamps import render
from tcore.data.images.pixels import resize, to_grey
from tcore.model.api import fit

PORTRAIT_SIZE = (48, 40)
PORTRAIT_CREDIT = "NASA, public domain"

STACK = 8


def portrait() -> Floats:
    """A face that is sharper than the sample's, cut from scikit-image's astronaut."""
    from skimage.data import astronaut

    face = to_grey(astronaut()[30:210, 148:298])
    return np.clip(np.rint(resize(face, PORTRAIT_SIZE)), 0, 255).astype(np.float64) / 255


def busts_lit_from_above() -> Floats:
    """The nose casts a shadow, in nearly the same place in every image."""
    busts = [resize(render(right, 34), PORTRAIT_SIZE) for right in np.linspace(-16, 16, 12)]
    return np.clip(np.stack(busts, axis=1), 0, 1).astype(np.float64)


def shifted_copy(image: Floats, shift: int) -> tuple[Floats, Floats, Floats]:
    """The image moved sideways, and rebuilt from the unmoved one: flat, and as a tensor."""
    moved = np.roll(image, shift, axis=1)
    flat = image * (image * moved).sum() / (image**2).sum()
    pair = np.stack([image, moved], axis=1)
    return moved, flat, fit(pair, range(len(image)), [0]).reconstruct()[:, 1]


def waves(image: Floats) -> Floats:
    """One image for each frequency, from 0 up. They add up to the image."""
    spectrum = np.fft.rfft(image)
    return np.fft.irfft(np.eye(spectrum.shape[1])[:, None] * spectrum, image.shape[1])


def truncations(tensor: Floats, image: int) -> list[Floats]:
    """One image of the truncated t-SVD, at tubal rank 1, 2 and so on."""
    w, s, v = tsvd(tensor, min(tensor.shape[:2]))
    weights = tprod(s, ttranspose(v))[:, image : image + 1]
    return [tprod(w[:, :rank], weights[:rank])[:, 0] for rank in range(1, len(s) + 1)]


def singular_tubes(tensor: Floats) -> Floats:
    """One line a tube, with its size at each frequency, as shares of the largest."""
    values = singular_values(tensor).T
    return np.asarray(values / values.max())


def stacks_of_unlike_ranks(faces: Floats) -> dict[str, Floats]:
    first, p = faces[:, 0], faces.shape[2]
    shifted = [np.roll(first, 3 * step, axis=1) for step in range(STACK)]
    blurred = np.fft.irfft(np.fft.rfft(faces[:, :STACK])[:, :, :4], p)
    return {
        "One face, shifted": np.stack(shifted, axis=1),
        "Different faces": faces[:, :STACK],
        "The same, blurred": blurred,
        "Scattered dots": scattered_dots((len(faces), STACK, p)),
    }


def scattered_dots(shape: tuple[int, ...], seed: int = 0) -> Floats:
    """Images that have nothing in common: one pixel in twenty is lit, at random."""
    return (np.random.default_rng(seed).random(shape) < 0.05).astype(float)
