"""Pictures of one scene under known moves. They are computed, so nothing in them is resampled."""

import io

import numpy as np
from PIL import Image

# Across, down, width, height and brightness, in units of the picture's height.
_SPOTS = [
    (-0.13, -0.12, 0.07, 0.03, -0.3),
    (0.13, -0.12, 0.07, 0.03, -0.3),
    (0.0, 0.02, 0.03, 0.09, 0.25),
    (0.0, 0.18, 0.11, 0.025, -0.25),
    (-0.16, 0.07, 0.04, 0.04, 0.2),
    (0.08, -0.22, 0.05, 0.025, 0.2),
]


def picture(shape=(60, 50), factor=1, shift=0, stripes=0.0):
    """A face of spots on a slope. At the point z it shows the scene's ``factor * z + shift``."""
    y, x = ((np.arange(side) + 0.5 - side / 2) / shape[0] for side in shape)
    z = factor * (x + 1j * y[:, None]) + shift
    values = 0.5 + 0.1 * z.real + 0.15 * z.imag
    for across, down, width, height, brightness in _SPOTS:
        squares = ((z.real - across) / width) ** 2 + ((z.imag - down) / height) ** 2
        values += brightness * np.exp(-squares)
    return values + stripes * (-1) ** np.arange(shape[1])


def moved(count=12, seed=0, **keywords):
    """By up to 5% in scale, 6 degrees, and 4% of the height."""
    rng = np.random.default_rng(seed)
    factors = rng.uniform(0.95, 1.05, count) * np.exp(1j * rng.uniform(-0.1, 0.1, count))
    shifts = rng.uniform(-0.04, 0.04, (count, 2)) @ [1, 1j]
    pairs = zip(factors, shifts, strict=True)
    return [picture(factor=factor, shift=shift, **keywords) for factor, shift in pairs]


def spread(tensor):
    """The root mean square of the images' departures from their mean."""
    return np.sqrt(np.var(tensor, axis=1).mean())


def as_files(images):
    files = []
    for index, image in enumerate(images):
        stream = io.BytesIO()
        Image.fromarray(np.rint(255 * image).astype(np.uint8)).save(stream, "PNG")
        files.append((f"{index}.png", stream.getvalue()))
    return files


def saved(images, folder):
    folder.mkdir()
    for name, content in as_files(images):
        (folder / name).write_bytes(content)
    return folder
