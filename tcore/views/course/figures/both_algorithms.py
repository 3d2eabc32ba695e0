"""The figure that sets CoS-NTF and t-CUR-DEIM side by side."""

from statistics import mean

from tcore.model.api import factorize
from tcore.pictures import markup
from tcore.pictures.marked import marked_image
from tcore.runtime.progress import Progress
from tcore.views.course.experiments import two_algorithms
from tcore.views.course.experiments.two_algorithms import R1, R2, Run
from tcore.views.course.figures import layout
from tcore.views.course.figures.figure import Figure, flipbook, pictures
from tcore.views.parts.display import Display

SIZE, DRAWS, FACE = (48, 40), range(1, 9), 30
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
    captioned = {"its key rows": marked, f"face {FACE}, rebuilt": rebuilt}
    pictures = "".join(
        f'<figure class="tile">{picture}<span class="words">{caption}</span></figure>'
        for caption, picture in captioned.items()
    )
    time = f"Picked in <b>{1000 * run.seconds:.0f} ms</b>"
    score = f"<p>Score of the set <b>{result.score:.1f}</b>{time}</p>"
    how_many = "all" if len(run.seen) == n else f"{len(run.seen)} of the"
    title = f"{name} looks at {how_many} {n} images"
    return markup.panel(
        title, f'{_sheet(display, run)}<div class="outcome">{pictures}{score}</div>'
    )


def side_by_side(progress: Progress) -> Figure:
    display, frames, scores = pictures("lamps", size=SIZE), {}, []
    tensor = display.data.tensor
    convex = two_algorithms.run(tensor, "cos-ntf")
    left = _panel(display, "CoS-NTF", convex)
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
