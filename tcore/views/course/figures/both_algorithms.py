"""The figure that sets CoS-NTF and t-CUR-DEIM side by side."""

from statistics import mean

from markupsafe import Markup

from tcore.model.api import factorize
from tcore.pictures import markup
from tcore.pictures.templates import template
from tcore.runtime.progress import Progress
from tcore.views.course.experiments import two_algorithms
from tcore.views.course.experiments.two_algorithms import R1, R2, Run
from tcore.views.course.figures import layout
from tcore.views.course.figures.figure import Figure, flipbook, pictures
from tcore.views.parts.display import Display

SIZE, DRAWS, FACE = (48, 40), range(1, 9), 30
_ACROSS = 16


def _sheet(display: Display, run: Run) -> Markup:
    """All images as one picture, under a grid that marks them."""
    halved = display.data.tensor[::2, :, ::2]
    m, n, p = halved.shape
    sheet = halved.reshape(m, -1, _ACROSS * p).transpose(1, 0, 2).reshape(-1, _ACROSS * p)
    picks = sorted(run.result.cols.tolist())
    alt = f"The {n} images, of which {', '.join(map(str, picks))} are picked"
    picture = markup.image(display.grey(sheet), alt, exact=False)
    return template(__file__).sheet(picture, _ACROSS, n, picks, run.seen.tolist())


def _panel(display: Display, name: str, run: Run) -> Markup:
    result = run.result
    n = result.shape[1]
    marked = display.marked(
        f"{name}'s key rows", result.rows.tolist(), backdrop=FACE, numbered=False
    )
    rebuilt = markup.image(display.grey(result.reconstruct()[:, FACE]), f"Face {FACE} by {name}")
    captioned = {"its key rows": marked, f"face {FACE}, rebuilt": rebuilt}
    outcome = template(__file__).outcome(captioned, result.score, run.seconds)
    how_many = "all" if len(run.seen) == n else f"{len(run.seen)} of the"
    return markup.panel(f"{name} looks at {how_many} {n} images", _sheet(display, run) + outcome)


def side_by_side(progress: Progress) -> Figure:
    display = pictures("lamps", size=SIZE)
    tensor = display.data.tensor
    convex = two_algorithms.run(tensor, "cos-ntf")
    left = _panel(display, "CoS-NTF", convex)
    frames, scores = {}, []
    for draw in DRAWS:
        progress(draw / len(DRAWS), "Drawing samples")
        sampled = two_algorithms.run(tensor, "tcur-uniform", draw)
        frames[draw] = layout.spread(left, _panel(display, "t-CUR-DEIM", sampled))
        scores.append(sampled.result.score)
    return flipbook(
        "Random draw",
        frames,
        DRAWS[0],
        r1=R1,
        r2=R2,
        draws=len(DRAWS),
        convex=f"{convex.result.score:.1f}",
        luckiest=f"{max(scores):.1f}",
        random=f"{mean(factorize(tensor, R1, R2, 'random', draw).score for draw in DRAWS):.1f}",
        greedy=f"{factorize(tensor, R1, R2).score:.1f}",
    )
