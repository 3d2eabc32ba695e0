"""One face, as each method rebuilds it."""

from dataclasses import replace
from functools import partial

from PIL import Image

from pages.compare_page.baselines import has_pixels, label_of
from pages.kit.compute import cache, results
from pages.kit.session.study import Study
from tcore.analysis.recipes import relative_gap
from tcore.arrays import Record
from tcore.drawing import markup, overview
from tcore.drawing.colour import rebuilt_pictures, working_picture
from tcore.drawing.display import Display
from tcore.progress import Progress
from tcore.spec import ByHand, with_picks


def _typical(study: Study, records: list[Record]) -> int:
    """A face that nobody picked, since a pick is rebuilt far better than the table says.

    The baseline judges what is typical, so that the face stays while the methods finish.
    """
    baseline = results.analysis_of(study.data, study.by_method.with_max_shift(0))
    picked = [index for record in records for index in record["cols"]]
    return baseline.errors.nearest_to(baseline.result.relative_error, picked)


def _rebuild(
    display: Display, spec: ByHand, face: int, progress: Progress
) -> tuple[Image.Image, float]:
    """The face from a record's picks, without picking again; and its error."""
    result = spec.run(display.data.tensor, progress)
    weights = result.right[:, [face]]
    error = relative_gap(display.data.tensor[:, face], result.rebuild(weights)[:, 0])
    return rebuilt_pictures(display, result, weights)[0], error


def rebuilt(study: Study, records: list[Record]) -> str:
    """One record per method."""
    if not records:
        return "<div></div>"
    display, face = study.display, study.settings.face
    face = _typical(study, records) if face is None else face
    original = working_picture(display, face)
    tiles = [markup.Tile(original, display.describe(face), f"{display.noun} {face}")]
    for record in records:
        label, picks = label_of(record), with_picks(study.spec, record["rows"], record["cols"])
        spec = replace(picks, pixels=has_pixels(record))
        compute = partial(_rebuild, display, spec, face)
        picture, error = cache.worked_out("same face", (display.token, spec, face), compute)
        note = f"error {overview.percent(error)}{', a pick' * (face in record['cols'])}"
        tiles.append(markup.Tile(picture, f"{display.noun} {face} by {label}, {note}", label, note))
    width = round(122 * min(1, display.aspect * 1.2))
    return markup.gallery(tiles, width, display.aspect, "same-face")
