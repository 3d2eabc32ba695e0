"""The closing figure: one task on three sets, beside the simple alternatives."""

from tcore.analysis.baselines import Baselines
from tcore.model.api import factorize
from tcore.pictures import markup
from tcore.pictures.markup import Tile
from tcore.runtime.progress import Progress, substep
from tcore.views.course.figures import layout
from tcore.views.course.figures.figure import Figure, pictures
from tcore.views.course.figures.pitfalls import BUST_SIZE, R1, R2, dots

_DRAWS = 5


def three_sets(progress: Progress) -> Figure:
    sets = {
        "lamps": ("Good for: one thing in changing light", pictures("lamps", size=BUST_SIZE)),
        "faces": ("Little gain: different people", pictures("sample")),
        "dots": ("No use: images that share nothing", dots()),
    }
    panels, gains = [], {}
    for done, (name, (title, display)) in enumerate(sets.items()):
        tensor = display.data.tensor
        result = factorize(tensor, R1, R2, progress=substep(progress, done, len(sets)))
        face = max(set(range(result.shape[1] // 2)) - set(result.cols.tolist()))
        at_random = sum(factorize(tensor, R1, R2, "random", seed).score for seed in range(_DRAWS))
        svd = Baselines(display.data).svd_around(result.storage.bytes)[0]
        scores = {
            "greedy's picks": round(result.score, 1),
            "random picks": round(at_random / _DRAWS, 1),
            "an SVD no larger": svd["score"],
        }
        tiles = [
            Tile(display.image(face), display.describe(face), note="original"),
            Tile(display.grey(result.reconstruct()[:, face]), "Its rebuild", note="rebuilt"),
        ]
        bars = layout.meters(scores, 100, ".1f", "greedy's picks")
        strip = markup.strip(tiles, round(130 * display.aspect), None)
        panels.append(markup.panel(title, strip + markup.paragraph("Score of the set") + bars))
        ours, random, _ = scores.values()
        gains[name] = f"{ours - random:.1f}"
    scene = {"html": markup.box("sets", *panels)}
    return Figure("still", scene, {"r1": R1, "r2": R2, "draws": _DRAWS, **gains})
