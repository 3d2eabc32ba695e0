"""A and B have colours of their own, which everyone can tell apart."""

import numpy as np
import pytest
from PIL import ImageColor
from skimage.color import deltaE_ciede2000, rgb2lab

from tcore.pictures import colours
from tcore.pictures.colours import SIDE_COLOURS
from tcore.selection.methods import METHODS
from tcore.views.parts.lines import style_of

CLEARLY_APART = 13  # in CIEDE2000, where about 2 is just noticeable

# On linear RGB, from Machado, Oliveira and Fernandes (2009), at full severity.
SIGHTS = {
    "full": np.eye(3),
    "protan": [[0.152, 1.053, -0.205], [0.115, 0.786, 0.099], [-0.004, -0.048, 1.052]],
    "deutan": [[0.367, 0.861, -0.228], [0.280, 0.673, 0.047], [-0.012, 0.043, 0.969]],
    "tritan": [[1.256, -0.077, -0.179], [-0.078, 0.931, 0.148], [0.005, 0.691, 0.304]],
}


def linear(colour):
    levels = np.array(ImageColor.getrgb(colour)) / 255
    return np.where(levels <= 0.04045, levels / 12.92, ((levels + 0.055) / 1.055) ** 2.4)


def seen(colour, sight):
    light = np.clip(SIGHTS[sight] @ linear(colour), 0, 1)
    return rgb2lab(np.where(light <= 0.0031308, 12.92 * light, 1.055 * light ** (1 / 2.4) - 0.055))


def distance(one, other, sight="full"):
    return deltaE_ciede2000(seen(one, sight), seen(other, sight))


def contrast(*pair):
    darker, lighter = sorted(linear(colour) @ [0.2126, 0.7152, 0.0722] for colour in pair)
    return (lighter + 0.05) / (darker + 0.05)


@pytest.mark.parametrize("side", SIDE_COLOURS)
def test_nothing_else_has_a_colour_like_it(side):
    own_methods = tuple(f"own-{number}" for number in range(20))
    taken = [style_of(method, own_methods).colour for method in (*METHODS, *own_methods)]
    taken += [colours.ROW_COLOUR, colours.FACE_COLOUR, colours.ACCENT, *colours.RESIDUAL_COLOURS]
    assert [colour for colour in taken if distance(side, colour) < CLEARLY_APART] == []


@pytest.mark.parametrize("sight", SIGHTS)
def test_colour_blind_readers_can_tell_a_from_b(sight):
    assert distance(*SIDE_COLOURS, sight) > CLEARLY_APART


@pytest.mark.parametrize("side", SIDE_COLOURS)
def test_it_bears_a_white_letter_and_shows_on_the_dark_page(side):
    assert contrast(side, "#ffffff") >= 4.5
    assert contrast(side, "#14181b") >= 3
