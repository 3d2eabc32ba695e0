"""One figure for each way to misread a result."""

from collections.abc import Callable, Sequence
from functools import cache, partial

from tcore.analysis.baselines import Baselines, mean_image_score
from tcore.analysis.recipes import relative_gap
from tcore.common.arrays import Floats
from tcore.factors.result import Factorization
from tcore.inputs.dataset import Dataset
from tcore.model.api import factorize
from tcore.pictures import markup
from tcore.pictures.markup import Tile
from tcore.runtime.progress import Progress, part, silent, substep
from tcore.views.course.experiments.algebra import scattered_dots
from tcore.views.course.figures import layout
from tcore.views.course.figures.figure import Figure, choice, flipbook, pictures
from tcore.views.parts.display import Display

R1, R2 = 8, 12
BUST_SIZE, BUST_R2, BUST_FACE = (48, 40), 9, 30
R1_GRID, R2_GRID = (4, 8, 12, 16, 24, 32, 48), (2, 4, 8, 12, 20, 30, 40)
FACE = 63  # shown first, unless some run picks it, which would flatter that run

_FEW = 4
_RANDOM, _GREEDY = "random picks", "greedy's picks"


@cache
def dots() -> Display:
    return Display(Dataset(scattered_dots(pictures("sample").data.tensor.shape)))


def _runs(
    run: Callable[..., Factorization], grid: Sequence[int], progress: Progress
) -> dict[int, Factorization]:
    return {
        rank: run(rank, progress=substep(progress, done, len(grid)))
        for done, rank in enumerate(grid)
    }


def _rebuild(display: Display, face: int, copy: Floats, name: str) -> Tile:
    error = relative_gap(display.data.tensor[:, face], copy)
    return Tile(display.grey(copy), f"Image {face}: {name}", name, f"error {error:.0%}")


def _original(display: Display, face: int) -> Tile:
    return Tile(display.image(face), display.describe(face), f"{display.noun} {face}")


def every_row(progress: Progress) -> Figure:
    display = pictures("lamps", size=BUST_SIZE)
    m, few = BUST_SIZE[0], R1_GRID[1]
    runs = _runs(partial(factorize, display.data.tensor, r2=BUST_R2), R1_GRID, progress)
    frames = {}
    for r1, result in runs.items():
        rows = result.rows.tolist()
        copy = result.reconstruct()[:, BUST_FACE]
        marked = display.marked(
            f"{r1} key rows", rows, backdrop=BUST_FACE, height=300, numbered=False
        )
        title = "Every row: nothing was picked" if r1 == m else f"{r1} of {m} rows"
        tiles = [_original(display, BUST_FACE), _rebuild(display, BUST_FACE, copy, "rebuilt")]
        frames[r1] = layout.spread(
            markup.panel(title, marked, marks="rows"),
            markup.panel(
                f"The whole set scores {result.score:.1f}", markup.strip(tiles, 250, None)
            ),
        )
    best, low = (round(runs[r1].score, 1) for r1 in (m, few))
    return flipbook(
        "Key rows", frames, m, m=m, few=few, best=best, low=low, drop=f"{best - low:.1f}"
    )


def zeros(progress: Progress) -> Figure:
    faces = pictures("sample").data
    baselines = Baselines(faces)
    honest = "With their positions"
    frames = {}
    for r2, result in _runs(partial(factorize, faces, R1), R2_GRID, progress).items():
        stored = result.storage
        shares = {
            "The nonzero numbers alone": stored.total / stored.data,
            honest: stored.bytes / stored.data_bytes,
            "With the zeros written out": stored.dense / stored.data,
            "The data itself": 1.0,
        }
        ours = f"Greedy, in {shares[honest]:.0%}"
        scores = {ours: result.score}
        for svd in baselines.svd_around(stored.bytes):
            name = f"SVD of rank {svd['rank']}, in {svd['bytes'] / stored.data_bytes:.0%}"
            scores[name] = svd["score"]
        sizes = markup.panel(
            "Size, as a share of the data", layout.meters(shares, 1.85, ".0%", honest)
        )
        quality = markup.panel("Score of the set", layout.meters(scores, 100, ".1f", ours))
        frames[r2] = sizes + quality
    alone, placed, dense, _ = (f"{share:.0%}" for share in shares.values())
    return flipbook("Representatives", frames, R2, most=r2, alone=alone, placed=placed, dense=dense)


def _beside_baselines(
    display: Display, grid: Sequence[int], progress: Progress
) -> tuple[Figure, dict[int, dict[str, float]]]:
    """Also returns each rank's scores."""
    tensor = display.data.tensor
    runs = {
        _RANDOM: _runs(partial(factorize, tensor, R1, method="random"), grid, silent),
        _GREEDY: _runs(partial(factorize, tensor, R1), grid, progress),
    }
    results = [result for by_rank in runs.values() for result in by_rank.values()]
    picked = {index for result in results for index in result.cols.tolist()}
    face = min(set(range(FACE, tensor.shape[1])) - picked)
    frames, scores = {}, {}
    for r2 in grid:
        tiles = [_original(display, face), _rebuild(display, face, display.mean, "the mean")]
        scores[r2] = {"the mean": mean_image_score(tensor)}
        for name, by_rank in runs.items():
            tiles.append(_rebuild(display, face, by_rank[r2].reconstruct()[:, face], name))
            scores[r2][name] = by_rank[r2].score
        bars = layout.meters(scores[r2], 100, ".1f", _GREEDY)
        frames[r2] = markup.strip(tiles, 200, 1) + markup.panel("Score of the whole set", bars)
    return flipbook("Representatives", frames, R2), scores


def baseline(progress: Progress) -> Figure:
    on_faces, faces = _beside_baselines(pictures("sample"), R2_GRID, part(progress, 0, 0.6))
    on_dots, scattered = _beside_baselines(dots(), R2_GRID[:5], part(progress, 0.6, 1))
    mean, random, greedy = (round(score, 1) for score in faces[R2].values())
    most = R2_GRID[-1]
    gaps = [round(scores[_GREEDY], 1) - round(scores[_RANDOM], 1) for scores in scattered.values()]
    return choice(
        "view",
        "Set",
        {"baseline": ("Faces", on_faces), "dots": ("Scattered dots", on_dots)},
        "baseline",
        r1=R1,
        r2=R2,
        mean=mean,
        random=random,
        greedy=greedy,
        gap=f"{greedy - random:.1f}",
        few=_FEW,
        most=most,
        few_random=f"{faces[_FEW][_RANDOM]:.1f}",
        few_greedy=f"{faces[_FEW][_GREEDY]:.1f}",
        most_random=f"{faces[most][_RANDOM]:.1f}",
        dots_gap=f"{max(gaps):.1f}",
        dots=f"{max(max(scores.values()) for scores in scattered.values()):.1f}",
    )
