"""What a browser needs to draw the sums of one page of images. model.js reads it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

import numpy as np

from tcore.algebra.products import tprod
from tcore.analysis.recipes import representative_brightness
from tcore.analysis.result import Analysis
from tcore.analysis.term_limits import key_but_for_terms, offered_limits
from tcore.common.arrays import Floats, Indices
from tcore.common.wording import by
from tcore.factors.result import Factorization
from tcore.factors.weights import Weights
from tcore.pictures.colours import FACE_COLOUR, ROW_COLOUR
from tcore.pictures.pixels import data_address
from tcore.views.parts.colour import colour_cores
from tcore.views.parts.display import Display
from tcore.views.parts.packing import BASE64, WEIGHT_BYTES, levels, sparse

BUDGET = 1_500_000  # bytes, which leaves the rest of a page half a megabyte
LONGEST_PAGE = 100
NO_LIMIT = 0  # on the terms, as term_limit.js has it

_PORTRAIT_SIDE, _KEPT_PICTURES = 256, 200
_HEADER_BYTES = 700


def entry_bytes(display: Display) -> float:
    """Of one entry of a core: two bytes of grey, and one for each channel of colour."""
    return BASE64 * (5 if display.shows_colour else 2)


def state_of_sum(
    result: Factorization, face: int, row: int | None = None, row_errors: Sequence[float] = ()
) -> dict[str, Any]:
    """What main.js needs beside a scene. With ``row``, the sum is that row's."""
    return {
        "face": face,
        "row": row,
        "ofRow": row is not None,
        "rowErrors": row_errors,
        "ranks": result.core.shape[:2],
    }


def state_beside_curves(
    analysis: Analysis, face: int, on_rank: Literal["search", "fit", "keep"]
) -> dict[str, Any]:
    """`state_of_sum` on a first screen. ``on_rank`` is what the host does with a chosen rank."""
    result = analysis.result
    limits = {
        "key": key_but_for_terms(result),
        "own": result.max_terms or NO_LIMIT,
        "offered": [most or NO_LIMIT for most in offered_limits(result)],
    }
    more = {"onRank": on_rank, "limits": limits, "examples": analysis.examples}
    return state_of_sum(result, face) | more


def _pictures(display: Display, index: int) -> dict[str, Any]:
    """One image: its working pixels, and its original if that is to be shown."""
    if known := display.encoded.get(index):
        return known
    entry = {
        "index": index,
        "title": display.describe(index),
        "note": display.label(index) and f"label {display.label(index)}",
        "working": data_address(display.image(index)),
    }
    if display.shows_originals:
        entry["original"] = data_address(display.portrait(index, _PORTRAIT_SIDE), exact=False)
        entry["size"] = by(display.portrait(index).size[::-1])
    if len(display.encoded) < _KEPT_PICTURES:  # encoding is most of a scene's cost
        display.encoded[index] = entry
    return entry


@dataclass(eq=False)
class SceneBuilder:
    """Cuts the images, in the given order, into pages that each fit the budget.

    ``right`` has the weights of ``display``'s images, which need not be those that were fitted.
    If they are not even of that set, ``picked_from`` displays the set that was fitted.
    """

    display: Display
    result: Factorization
    right: Floats
    errors: Floats
    order: Sequence[int]
    picked_from: Display | None = None
    budget: int = BUDGET
    longest_page: int = LONGEST_PAGE

    @property
    def _fitted(self) -> Display:
        return self.picked_from or self.display

    @cached_property
    def _sends_left(self) -> bool:
        """Where P1 is too large to travel, P1 * core goes in its place."""
        return self.result.storage.left * WEIGHT_BYTES <= self.budget / 2

    @cached_property
    def _room(self) -> float:
        """What P1 leaves of the budget."""
        left = self.result.left
        weights = np.count_nonzero(left) if self._sends_left else 0
        starts_bytes = 4 * BASE64 * len(left)
        return float(self.budget - _HEADER_BYTES - weights * WEIGHT_BYTES - starts_bytes)

    @cached_property
    def _slot_bytes(self) -> float:
        m, r1, p = self.result.left.shape
        rows = r1 if self._sends_left else r1 + m
        return float(rows * p * entry_bytes(self._fitted))

    def _slots_of(self, images: Sequence[int]) -> Indices:
        used = self.right[:, images].sum(axis=(1, 2)) > 0
        used[used.argmax()] = True  # black images use none, but a core is never empty
        return np.flatnonzero(used)

    def _pages_around(self, place: int) -> Iterator[range]:
        """Ever shorter ones. Each is a half of the last, so that pages never overlap."""
        first = place - place % self.longest_page
        page = range(first, min(first + self.longest_page, len(self.order)))
        yield page
        while len(page) > 1:
            first_half, second_half = page[: len(page) // 2], page[len(page) // 2 :]
            page = first_half if place in first_half else second_half
            yield page

    def _page(self, place: int) -> tuple[range, list[dict[str, Any]], float]:
        """The longest page that fits, its pictures, and the bytes left for the core."""
        drawn: dict[int, dict[str, Any]] = {}
        for page in self._pages_around(place):
            images = [self.order[at] for at in page]
            needed = len(self._slots_of(images)) * self._slot_bytes
            room = self._room - np.count_nonzero(self.right[:, images]) * WEIGHT_BYTES
            for index in images:
                if index not in drawn:
                    error = self.errors[index].item()
                    drawn[index] = _pictures(self.display, index) | {"error": error}
                room -= len(str(drawn[index]))
                if room < needed:
                    break
            if room >= needed:
                break
        return page, [drawn[index] for index in images], room

    def _terms(self, images: list[int], room: float) -> tuple[list[int], list[Floats], Floats]:
        """The representatives to send, their key rows in grey and colour, and the weights on them.

        If one image needs more than fit, its faintest are added up into a last one, numbered -1.
        """
        result, right = self.result, self.right[:, images]
        cores = [result.core, *colour_cores(self._fitted, result.rows, result.cols, result.pixels)]
        most = max(2, int(room // self._slot_bytes))
        slots = np.arange(len(right)) if len(right) <= most else self._slots_of(images)
        if len(slots) <= most:
            return result.cols[slots].tolist(), [core[:, slots] for core in cores], right[slots]
        brightest = np.argsort(-representative_brightness(result) * right.sum(axis=(1, 2)))
        kept, rest = brightest[: most - 1], brightest[most - 1 :]
        once = np.zeros((1, *right.shape[1:]))
        once[0, 0, 0] = 1
        return (
            [*result.cols[kept].tolist(), -1],
            [np.hstack([core[:, kept], tprod(core[:, rest], right[rest])]) for core in cores],
            np.vstack([right[kept], once]),
        )

    def _channel(self, core: Floats, size: int) -> dict[str, Any]:
        filled = None if self._sends_left else levels(tprod(self.result.left, core), size)
        return {"core": levels(core, size), "filled": filled}

    def images_with(self, image: int) -> list[int]:
        """The images of the page that holds this one."""
        return [self.order[at] for at in self._page(self.order.index(image))[0]]

    def serves(self, scene: dict[str, Any], image: int) -> bool:
        """Whether an earlier scene of this builder can show this image too."""
        return any(entry["index"] == image for entry in scene["images"])

    def scene(self, image: int) -> dict[str, Any]:
        """The page that holds ``image``."""
        display, result, order = self.display, self.result, self.order
        page, entries, room = self._page(order.index(image))
        cols, (grey, *colours), right = self._terms([order[at] for at in page], room)
        r1, _, p = result.core.shape
        is_own = self.picked_from is None
        left = result.left if self._sends_left else np.zeros_like(result.left)
        return {
            "digest": display.data.digest,
            "height": result.shape[0],
            "width": result.shape[2],
            "pixels": result.pixels,
            "aspect": display.aspect,
            "noun": display.noun if is_own else f"new {display.noun}",
            "pickNoun": self._fitted.noun,
            "range": display.range,
            "rowColour": ROW_COLOUR,
            "faceColour": FACE_COLOUR,
            "rows": result.rows.tolist(),
            "cols": cols,
            "representatives": result.cols.tolist() if is_own else [],
            "score": result.score,
            "left": sparse(Weights.of(left.transpose(1, 0, 2)), r1, p),
            **self._channel(grey, 2),
            "channels": [self._channel(core, 1) for core in colours],
            "right": sparse(Weights.of(right), len(right), p),
            "images": entries,
            "first": page.start,
            "count": len(order),
            "previous": order[page.start - 1],
            "next": order[page.stop % len(order)],
        }
