"""One figure for each way to misread a result."""

from collections.abc import Callable, Sequence
from functools import partial

from pages.kit.compute import cache, results
from pages.kit.sources import datasets
from pages.learn_page import helpers
from pages.learn_page.helpers import Numbers
from tcore import factorize
from tcore.analysis.baselines import mean_image_score
from tcore.arrays import Floats
from tcore.data.source import Source
from tcore.dataset import Dataset
from tcore.drawing import markup, overview
from tcore.drawing.display import Display
from tcore.drawing.marked import marked_image
from tcore.drawing.markup import Tile
from tcore.factors.result import Factorization
from tcore.lessons.algebra import scattered_dots
from tcore.progress import Progress, substep

R1, R2 = 8, 12
FACE = 63  # no run picks it, which would flatter that run
BUST, BUST_R2, BUST_FACE = Source("lamps", {"size": (48, 40)}), 9, 30
R1_GRID, R2_GRID = (4, 8, 12, 16, 24, 32, 48), (2, 4, 8, 12, 20, 30, 40)


def _frames(key: str, grid: Sequence[int], draw: Callable[[int, Progress], str]) -> dict[int, str]:
    def compute(progress: Progress) -> dict[int, str]:
        return {
            rank: draw(rank, substep(progress, done, len(grid))) for done, rank in enumerate(grid)
        }

    return helpers.once(key, compute)


def _greedy(r2: int, progress: Progress) -> Factorization:
    """On the sample faces. The figures share these runs."""
    faces = helpers.sample_faces().data.tensor
    run = partial(factorize, faces, R1, r2, progress=progress, memo=cache.memo())
    return cache.RESULTS.once(("lesson run", r2), run)


def _rebuild(display: Display, copy: Floats, name: str, score: float) -> Tile:
    return Tile(display.grey(copy), f"A rebuilt face: {name}", f"{score:.1f}", name)


def _by(display: Display, result: Factorization, name: str) -> Tile:
    return _rebuild(display, result.reconstruct()[:, FACE], name, result.score)


def every_row() -> Numbers:
    display = datasets.display_of(BUST, "lesson")
    m = len(display.data.tensor)

    def draw(r1: int, progress: Progress) -> str:
        result = factorize(display.data.tensor, r1, BUST_R2, progress=progress)
        rows, copy = result.rows.tolist(), result.reconstruct()[:, BUST_FACE]
        marked = marked_image(
            display, f"{r1} key rows", rows, backdrop=BUST_FACE, height=240, numbered=False
        )
        title = "Every row: nothing was picked" if r1 == m else f"{r1} of {m} rows"
        tiles = [
            Tile(display.image(BUST_FACE), f"Face {BUST_FACE}", note="original"),
            _rebuild(display, copy, "is the whole set's score", result.score),
        ]
        return helpers.spread(
            markup.panel(title, marked, marks="rows"),
            markup.panel(
                f"What those rows of {BUST_R2} faces rebuild", markup.strip(tiles, 200, None)
            ),
        )

    helpers.flipbook("rows", "Key rows, r1", _frames("rows", R1_GRID, draw), m)
    return {}


def zeros() -> Numbers:
    baselines = results.baselines(helpers.sample_faces().data)

    def draw(r2: int, progress: Progress) -> str:
        result = _greedy(r2, progress)
        stored, honest = result.storage, "With their positions"
        shares = {
            "The nonzero numbers alone": stored.total / stored.data,
            honest: stored.bytes / stored.data_bytes,
            "With the zeros written out": stored.dense / stored.data,
            "The data itself": 1.0,
        }
        ours = f"Greedy, in {shares[honest]:.0%}"
        scores = {ours: result.score}
        for one in baselines.svd_around(stored.bytes):
            name = f"SVD of rank {one['rank']}, in {one['bytes'] / stored.data_bytes:.0%}"
            scores[name] = one["score"]
        sizes = markup.panel(
            "Size, as a share of the data", helpers.meters(shares, 1.85, ".0%", honest)
        )
        return sizes + markup.panel("Score", helpers.meters(scores, 100, ".1f", ours))

    helpers.flipbook("zeros", "Representatives, r2", _frames("zeros", R2_GRID, draw), R2)
    return {}


def baseline() -> Numbers:
    display = helpers.sample_faces()
    faces = display.data.tensor

    def draw(r2: int, progress: Progress) -> str:
        tiles = [
            Tile(display.image(FACE), f"Face {FACE}", "100", "the original"),
            _rebuild(display, display.mean, "the mean face", mean_image_score(faces)),
            _by(display, factorize(faces, R1, r2, "random"), "random picks"),
            _by(display, _greedy(r2, progress), "greedy's picks"),
        ]
        return markup.strip(tiles, 250, 1)

    helpers.flipbook("baseline", "Representatives, r2", _frames("baseline", R2_GRID, draw), R2)
    return {"mean": f"{mean_image_score(faces):.0f}", "r1": R1}


def any_data() -> Numbers:
    dots = Display(Dataset(scattered_dots(helpers.sample_faces().data.tensor.shape)))

    def draw(r2: int, progress: Progress) -> str:
        result = factorize(dots.data.tensor, R1, r2, progress=progress, effort=0)
        other = max(set(range(result.shape[1])) - set(result.cols.tolist()))
        pictures = overview.triptych(dots, other, result.reconstruct()[:, other], 250)
        return pictures + helpers.verdict(f"The score is {result.score:.1f}.")

    helpers.flipbook("dots", "Representatives, r2", _frames("dots", R2_GRID[:5], draw), R2)
    return {}
