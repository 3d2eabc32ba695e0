"""The figure that sets CoS-NTF and t-CUR-DEIM side by side."""

from statistics import mean

from pages.kit.sources import datasets
from pages.learn_page import helpers
from pages.learn_page.helpers import Numbers
from tcore import factorize
from tcore.data.source import Source
from tcore.drawing import markup
from tcore.drawing.display import Display
from tcore.drawing.marked import marked_image
from tcore.lessons import two_algorithms
from tcore.lessons.two_algorithms import R1, R2, Run
from tcore.progress import Progress

SOURCE = Source("lamps", {"size": (48, 40)})
DRAWS, FACE = range(1, 9), 30
_ACROSS = 16


def _sheet(display: Display, run: Run) -> str:
    """All images as one picture, under a grid that marks them."""
    tensor, picks = display.data.tensor[::2, :, ::2], run.result.cols
    m, n, p = tensor.shape
    sheet = tensor.reshape(m, -1, _ACROSS * p).transpose(1, 0, 2).reshape(-1, _ACROSS * p)
    kinds = ("pick" if one in picks else "" if one in run.seen else "unseen" for one in range(n))
    marks = "".join(f'<i class="{kind}"></i>' for kind in kinds)
    alt = f"The {n} images, of which {', '.join(map(str, sorted(picks)))} are picked"
    picture = markup.image(display.grey(sheet), alt, exact=False)
    return f'<div class="sheet">{picture}<div style="--count:{_ACROSS}">{marks}</div></div>'


def _panel(display: Display, name: str, run: Run) -> str:
    result, n = run.result, display.data.tensor.shape[1]
    rows = result.rows.tolist()
    marked = marked_image(display, f"{name}'s key rows", rows, backdrop=FACE, numbered=False)
    rebuilt = markup.image(display.grey(result.reconstruct()[:, FACE]), f"Face {FACE} by {name}")
    captioned = {"its key rows": marked, "rebuilt": rebuilt}
    pictures = "".join(
        f'<figure class="tile">{picture}<span class="words">{caption}</span></figure>'
        for caption, picture in captioned.items()
    )
    score = (
        f"<p>Score <b>{result.score:.1f}</b><br>Picked in <b>{1000 * run.seconds:.0f} ms</b></p>"
    )
    how_many = "all" if len(run.seen) == n else f"{len(run.seen)} of the"
    title = f"{name} looks at {how_many} {n} images"
    return markup.panel(
        title, f'{_sheet(display, run)}<div class="outcome">{pictures}{score}</div>'
    )


def _figure(display: Display, progress: Progress) -> tuple[dict[int, str], Numbers]:
    tensor, frames = display.data.tensor, {}
    convex = _panel(display, "CoS-NTF", two_algorithms.run(tensor, "cos-ntf"))
    for draw in DRAWS:
        progress(draw / len(DRAWS), "Drawing samples")
        sampled = _panel(display, "t-CUR-DEIM", two_algorithms.run(tensor, "tcur-uniform", draw))
        frames[draw] = helpers.spread(convex, sampled)
    at_random = mean(factorize(tensor, R1, R2, "random", draw).score for draw in DRAWS)
    greedy = factorize(tensor, R1, R2).score
    return frames, {"r1": R1, "r2": R2, "random": f"{at_random:.1f}", "greedy": f"{greedy:.1f}"}


def side_by_side() -> Numbers:
    display = datasets.display_of(SOURCE, "lesson")
    frames, numbers = helpers.once("two algorithms", lambda progress: _figure(display, progress))
    helpers.flipbook("both", "Random draw", frames, DRAWS[0])
    return numbers
