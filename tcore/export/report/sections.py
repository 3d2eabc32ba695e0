"""The parts of the viewer's page that need no script. All text is escaped here."""

from collections.abc import Mapping, Sequence
from html import escape
from typing import Any

from tcore.common.wording import by, counted, in_bytes
from tcore.export.picks_text import picks_texts
from tcore.export.report.first_screen import FirstScreen
from tcore.export.sharing import shared_notes
from tcore.export.tables import convergence_records, pick_records
from tcore.pictures import markup
from tcore.selection.methods import METHODS, picked_by
from tcore.views.equation.figure import pictures_of_sum
from tcore.views.parts import overview, page


def _section(title: str, *parts: str) -> str:
    return f"<section><h2>{escape(title)}</h2>{''.join(parts)}</section>"


def _paragraph(text: str, marks: str = "") -> str:
    return f'<p class="{marks}">{escape(text)}</p>' if text else ""


def _records(records: Sequence[Mapping[str, Any]]) -> str:
    names = list(dict.fromkeys(name for record in records for name in record if name != "kind"))
    lines = ([record.get(name, "") for name in names] for record in records)
    texts = [
        [f"{one:.6g}" if isinstance(one, float) else str(one) for one in line] for line in lines
    ]
    return markup.table([names, *texts])


def lead(screen: FirstScreen) -> str:
    """One sentence, for those who know the method."""
    result, noun = screen.result, screen.display.noun
    faces = counted(len(result.cols), f"representative {noun}")
    rows = counted(len(result.rows), "key pixel" if result.pixels else "key row")
    return (
        f'<p class="lead">Each of the {counted(result.shape[1], noun)} is rebuilt as a sum of '
        f'<b class="faces">{faces}</b>, from their <b class="rows">{rows}</b> alone.</p>'
    )


def still_sum(screen: FirstScreen) -> str:
    """What stands in for the live sum on paper, and without scripts."""
    pictures = pictures_of_sum(screen.result, screen.display, screen.guest or screen.face)
    signs = ["", "≈ ", *["+ "] * (len(pictures) - 3), "= "][-len(pictures) :]
    tiles = [
        markup.Tile(picture, f"{above} {below}", sign + above.replace(" x", " ×"), below)
        for sign, (above, below, picture) in zip(signs, pictures, strict=True)
    ]
    return f'<div class="still-sum">{markup.strip(tiles, 150, screen.display.aspect)}</div>'


def left_out(screen: FirstScreen, limit: str, is_shrunk: bool) -> str:
    """What had to give way to the ``limit`` on the file's size."""
    count, noun, said = screen.result.shape[1], screen.display.noun, []
    if screen.scene is None or screen.path is None:
        said.append(f"The {noun}s are too large for a live sum in a file of at most {limit}.")
    else:
        if (shown := len(screen.scene["images"])) < count:
            said.append(
                f"To keep the strip legible and the file under {limit}, this page holds {shown} of "
                f"the {count:,} {noun}s: representatives, and others drawn at random. The scores "
                "and the curves are those of the whole set."
            )
        if any(len(axis["points"]) < len(axis["curve"]) for axis in screen.path["axes"]):
            said.append(f"Only some ranks of the curves have their pictures within {limit}.")
    if is_shrunk:
        said.append(f"The still pictures were shrunk, to keep the file under {limit}.")
    return _paragraph(" ".join(said), "note left-out")


def picks(screen: FirstScreen) -> str:
    result, display = screen.result, screen.display
    panels = overview.key_rows(result, display) + overview.representatives(result, display)
    return f'<div class="picked">{panels}</div>'


def explanation(screen: FirstScreen) -> str:
    result, noun = screen.result, screen.display.noun
    row = "pixel" if result.pixels else "row"
    is_plain = result.pixels or not result.fitting.allows_shifts
    shifts = "" if is_plain else "shifted sideways, wrapping round, and "
    what = (
        f"The data is a stack of {counted(result.shape[1], noun)} of {by(result.shape[::2])}. A "
        f"few of them were picked as representatives, shown in blue, and a few key {row}s, shown "
        f"in orange. Only those {row}s of those {noun}s are kept, and they are called the core. "
        f"Every other {row} is filled in as a mix of the key {row}s. Every {noun} is then a sum of "
        f"representatives, each {shifts}multiplied by a weight that is never negative. The score "
        "is 100 minus the error of the whole rebuilt stack in per cent, so 100 is exact."
    )
    how = (
        "The two curves show the error with fewer or more picks. They take the result's own picks, "
        "the most useful first, and then add further ones. Each curve changes one number and keeps "
        f"the other. Point at any {noun}, term or {row}, or drag along a curve. With a keyboard, "
        "use Tab, the arrow keys and Enter. Escape returns to the result."
    )
    return _section("What this shows", _paragraph(what), _paragraph(how, "if-live"))


def baselines(screen: FirstScreen) -> str:
    analysis, result, noun = screen.analysis, screen.result, screen.display.noun
    (r1, r2, _), svd = result.core.shape, "SVD" if result.pixels else "t-SVD"
    kind = "singular value decomposition" if result.pixels else "tensor form of the SVD"
    at_random, bound = analysis.random_curves()[0][r1], analysis.bound(r1, r2)
    lines = [
        ("This result", result.score, f"It takes {in_bytes(result.storage.bytes)}."),
        ("Random picks", 100 * (1 - at_random), "As many picks; the mean of three draws."),
        (
            f"The mean {noun}",
            analysis.baselines.mean_score,
            f"Every {noun} is answered by the mean of all.",
        ),
        (
            f"{svd} bound",
            100 * (1 - bound),
            f"The {kind}, cut off at rank {min(r1, r2)}. No picks can do better.",
        ),
    ]
    for one in analysis.baselines.svd_around(result.storage.bytes):
        side = "more" if one["bytes"] > result.storage.bytes else "no more"
        note = f"It takes {in_bytes(one['bytes'])}, which is {side} than this result."
        lines.append((f"Plain SVD of rank {one['rank']}", one["score"], note))
    cells = [(name, f"{score:.2f}", note) for name, score, note in lines]
    return _section(
        "How good it is",
        overview.figures(result),
        markup.table([("Rebuilt by", "Score", "Note"), *cells]),
        _paragraph(
            "A singular value decomposition (SVD) of the flattened pictures often compresses "
            f"better, but it needs negative weights, and its parts are not real {noun}s.",
            "note",
        ),
    )


def rebuilds(screen: FirstScreen) -> str:
    result, display = screen.result, screen.display
    examples = overview.examples(result, display, screen.analysis.errors)
    return _section("The core", overview.core(result, display)) + _section(
        "Rebuilt from the core", examples
    )


def _code(name: str, text: str) -> str:
    head = f'<div><h3>{escape(name)}</h3><span class="copy"></span></div>'
    return f'<div class="code">{head}<pre>{escape(text)}</pre></div>'


def indices(screen: FirstScreen) -> str:
    result = screen.result
    records, r1 = pick_records(result, screen.display.data), len(result.rows)
    tables = "".join(
        f"<div><h3>{title}</h3>{_records(lines)}</div>"
        for title, lines in (
            ("Key pixels" if result.pixels else "Key rows", records[:r1]),
            ("Representatives", records[r1:]),
        )
    )
    return _section(
        "The picks as numbers",
        _paragraph("Indices count from 0, except in the lines for MATLAB and LaTeX."),
        *(_code(language, text) for language, text in picks_texts(result).items()),
        f'<div class="tables">{tables}</div>',
    )


def provenance(screen: FirstScreen, script: str, link: str | None) -> str:
    """The settings, the fit and the data, in enough detail to repeat the result."""
    result = screen.result
    notes = "".join(f"<li>{escape(note)}</li>" for note in shared_notes(screen.display.data))
    state = "converged" if result.converged else "had not converged when it stopped"
    return _section(
        "How it was made",
        _paragraph(overview.caption(result, screen.display.noun)),
        _paragraph(
            "The ranks, r1 and r2, are the numbers of picks. In a pinned core, each pick stands "
            "for itself alone. In a free core, it may be mixed from the others.",
            "note",
        ),
        f'<p><a href="{escape(link)}">Open it in the dashboard</a>.</p>' if link else "",
        f"<h3>Data</h3><ul>{notes}<li>SHA-256: <code>{escape(result.digest)}</code></li></ul>",
        "<h3>Convergence</h3>",
        _paragraph(f"The fit of the weights {state}."),
        _records(convergence_records(result)),
        _code("To repeat it in Python", script),
    )


def credit(screen: FirstScreen) -> str:
    said, method = f"The picks are {picked_by(screen.result.method)}", screen.result.method
    if method in METHODS:
        said += f", which is {'' if METHODS[method].in_paper else 'not '}in that paper"
    return page.credit(screen.display.data, f"{said}.")
