"""What the workbench needs of a data set and of a result. model.js reads it.

The two are apart, so that another pick does not send the pixels again.
"""

import math
from collections.abc import Sequence
from typing import Any

from PIL import Image

from tcore.analysis.clusters import LEANING, clusters
from tcore.analysis.image_map import image_map
from tcore.analysis.recipes import key_row_brightness, representative_brightness
from tcore.analysis.result import Analysis
from tcore.common.arrays import Floats
from tcore.factors.weights import Weights
from tcore.inputs.constraints import Constraints
from tcore.pictures.colours import RESIDUAL_COLOURS
from tcore.pictures.pixels import data_address
from tcore.views.inspector.values import as_floats, printed_digits, whole_images
from tcore.views.parts.colour import colour_cores
from tcore.views.parts.display import Display
from tcore.views.parts.packing import sparse

_ATLAS_PIXELS, _LONGEST_SIDE = 2_000_000, 96
_RESIDUALS_IN_REACH = 2.5  # times their root mean square


def _atlas(display: Display) -> dict[str, Any]:
    """A small portrait of every image, in the lines of one picture."""
    n = display.data.tensor.shape[1]
    full = display.portrait(0).size
    scale = min(1, _LONGEST_SIDE / max(full), math.sqrt(_ATLAS_PIXELS / (n * math.prod(full))))
    width, height = (max(1, round(scale * side)) for side in full)
    across = math.ceil(math.sqrt(n))
    size = across * width, math.ceil(n / across) * height
    atlas = Image.new("RGB" if display.shows_colour else "L", size)
    for index in range(n):
        line, place = divmod(index, across)
        small = display.portrait(index).resize((width, height), Image.Resampling.BOX)
        atlas.paste(small, (place * width, line * height))
    address = data_address(atlas, exact=False)
    return {"address": address, "width": width, "height": height, "across": across}


def _map(display: Display) -> dict[str, Any]:
    found = image_map(display.data.tensor)
    return {
        "places": found.places.round(5).tolist(),
        "neighbours": found.neighbours,
        "kept": found.kept,
        "keptByAxes": found.kept_by_axes,
    }


def set_scene(display: Display, held: Sequence[int]) -> dict[str, Any]:
    """``held`` are the images whose pixels go with it."""
    data, planted = display.data, display.data.planted
    return {
        "digest": data.digest,
        "shape": data.tensor.shape,
        "noun": display.noun,
        "isImages": data.is_images,
        "aspect": display.aspect,
        "range": display.range,
        "digits": printed_digits(display),
        "residualColours": RESIDUAL_COLOURS,
        "names": list(data.names),
        "labels": None if data.labels is None else list(map(str, data.labels.tolist())),
        "planted": [planted.rows.tolist(), planted.cols.tolist()] if planted else [[], []],
        "map": _map(display),
        "atlas": _atlas(display),
        "images": whole_images(display, held) if held else None,
    }


def _weights(factor: Floats) -> dict[str, Any]:
    r, _, p = factor.shape
    return sparse(Weights.of(factor), r, p, root_size=4)


def _reach(analysis: Analysis, display: Display) -> float:
    """The residual that gets full colour: a round number, so that one more pick seldom moves it.

    It stays well above the last printed digit, or rounding would pass for a residual.
    """
    tensor = analysis.data.tensor
    typical_value = tensor.max() * math.sqrt(analysis.errors.energies.sum() / tensor.size)
    least = 100 * display.range[1] / 10 ** printed_digits(display)
    wanted = max(_RESIDUALS_IN_REACH * analysis.result.relative_error * typical_value, least)
    decade = 10.0 ** math.floor(math.log10(wanted))
    return next(step * decade for step in (1, 2.5, 5, 10) if step * decade >= 0.999 * wanted)


def result_scene(analysis: Analysis, display: Display) -> dict[str, Any]:
    result, errors = analysis.result, analysis.errors
    cores = [result.core, *colour_cores(display, result.rows, result.cols, result.pixels)]
    return {
        "pixels": result.pixels,
        "picks": [result.rows.tolist(), result.cols.tolist()],
        "weights": [_weights(result.left.transpose(1, 0, 2)), _weights(result.right)],
        "cores": [as_floats(core.transpose(1, 0, 2)) for core in cores],
        "brightness": [
            key_row_brightness(result).tolist(),
            representative_brightness(result).tolist(),
        ],
        "errors": [errors.by_row.tolist(), errors.by_image.tolist()],
        "energies": errors.energies.tolist(),
        "clusters": clusters(result).tolist(),
        "leaning": LEANING,
        "reach": _reach(analysis, display),
    }


def marks(rows: Sequence[int], cols: Sequence[int], constraints: Constraints) -> dict[str, Any]:
    """What the edges show. Hand picks that make no core yet differ from the result's."""
    return {
        "picks": [list(rows), list(cols)],
        "kept": [constraints.kept(axis).tolist() for axis in (0, 1)],
        "excluded": [constraints.excluded(axis).tolist() for axis in (0, 1)],
    }
