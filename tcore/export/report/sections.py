"""The sections of the report. Their markup, and their longer texts, are in sections.html."""

from collections.abc import Sequence

from markupsafe import Markup

from tcore.common.arrays import Record
from tcore.common.wording import by, counted, in_bytes
from tcore.export.picks_text import picks_texts
from tcore.export.report.first_screen import FirstScreen
from tcore.export.sharing import shared_notes
from tcore.export.tables import convergence_records, pick_records
from tcore.pictures import markup
from tcore.pictures.markup import Tile
from tcore.pictures.templates import template
from tcore.selection.methods import METHODS, picked_by
from tcore.views.equation.figure import pictures_of_sum
from tcore.views.equation.scene import state_beside_curves
from tcore.views.parts import overview, page
from tcore.views.parts.captions import caption


def section(title: str, *parts: Markup) -> Markup:
    return template(__file__).section(title, markup.joined(parts))


def _cell(value: object) -> str:
    return f"{value:.6g}" if isinstance(value, float) else str(value)


def _table(records: Sequence[Record]) -> Markup:
    names = list(dict.fromkeys(name for record in records for name in record if name != "kind"))
    lines = [[_cell(record.get(name, "")) for name in names] for record in records]
    return markup.table([names, *lines])


def lead(screen: FirstScreen) -> Markup:
    """One sentence, for those who know the method."""
    result, noun = screen.result, screen.display.noun
    is_aligned = screen.display.data.reference is not None
    return template(__file__).lead(
        images=counted(result.shape[1], f"aligned {noun}" if is_aligned else noun),
        representatives=counted(len(result.cols), f"representative {noun}"),
        key_rows=counted(len(result.rows), "key pixel" if result.pixels else "key row"),
    )


def live_sum(screen: FirstScreen) -> Markup:
    """The sum and the curves, unless not even one image fits the file."""
    if screen.scene is None or screen.path is None:
        return Markup()
    state = state_beside_curves(screen.analysis, screen.face, "keep")
    guest = screen.guest.scene(screen.display) if screen.guest else None
    return markup.box(
        "first-screen",
        page.embedded("equation", screen.scene, guest=guest, **state),
        page.embedded("rank_curves", screen.path),
    )


def still_sum(screen: FirstScreen) -> Markup:
    """What stands in for the live sum on paper, and without scripts."""
    tiles = []
    for plate in pictures_of_sum(screen.result, screen.display, screen.guest or screen.face):
        above = f"{plate.sign} {plate.above}".strip()
        tiles.append(Tile(plate.picture, f"{plate.above} {plate.below}", above, plate.below))
    return markup.box("still-sum", markup.strip(tiles, 150, screen.display.aspect))


def left_out(screen: FirstScreen, limit: str, is_shrunk: bool) -> Markup:
    """What had to give way to the ``limit`` on the file's size."""
    count, noun = screen.result.shape[1], screen.display.noun
    said = []
    if screen.scene is None or screen.path is None:
        said.append(f"The {noun}s are too large for a live sum in a file of at most {limit}.")
    else:
        shown = len(screen.scene["images"])
        if shown < count:
            said.append(
                f"To keep the strip legible and the file under {limit}, this page holds {shown} of "
                f"the {count:,} {noun}s: representatives, and others drawn at random. The scores "
                "and the curves are those of the whole set."
            )
        if any(len(axis["points"]) < len(axis["curve"]) for axis in screen.path["axes"]):
            said.append(f"Only some ranks of the curves have their pictures within {limit}.")
    if is_shrunk:
        said.append(f"The still pictures were shrunk, to keep the file under {limit}.")
    return markup.paragraph(" ".join(said), "note left-out")


def verdict(screen: FirstScreen) -> Markup:
    return markup.verdict(screen.analysis.verdict().phrases(screen.display.noun))


def picks(screen: FirstScreen) -> Markup:
    result, display, stability = screen.result, screen.display, screen.stability
    key_rows = overview.key_rows(result, display, stability=stability)
    panels = markup.box(
        "picked", key_rows, overview.representatives(result, display, stability=stability)
    )
    if stability is None:
        return panels
    runs = markup.paragraph(f"From {stability.runs_in_words}.", "note")
    return section(
        "Do the same picks come again?", runs, overview.stability_verdict(stability), panels
    )


def explanation(screen: FirstScreen) -> Markup:
    result, noun = screen.result, screen.display.noun
    text = template(__file__).explanation(
        images=counted(result.shape[1], noun),
        size=by(result.shape[::2]),
        noun=noun,
        row="pixel" if result.pixels else "row",
        has_shifts=result.fitting.allows_shifts and not result.pixels,
    )
    return section("What this shows", text)


def baselines(screen: FirstScreen) -> Markup:
    analysis, result, noun = screen.analysis, screen.result, screen.display.noun
    r1, r2, _ = result.core.shape
    lines = [["Rebuilt by", "Score", "Note"]]

    def add(name: str, score: float, note: str) -> None:
        lines.append([name, f"{score:.2f}", note])

    add("This result", result.score, f"It takes {in_bytes(result.storage.bytes)}.")
    verdict = analysis.verdict()
    for name, score in verdict.baselines(noun).items():
        add(name.capitalize(), score, "")
    kind = "singular value decomposition" if result.pixels else "tensor form of the SVD"
    note = f"The {kind}, cut off at rank {min(r1, r2)}. No picks can do better."
    add("SVD bound" if result.pixels else "t-SVD bound", 100 * (1 - analysis.bound(r1, r2)), note)
    for svd in analysis.baselines.svd_around(result.storage.bytes):
        side = "more" if svd["bytes"] > result.storage.bytes else "no more"
        note = f"It takes {in_bytes(svd['bytes'])}, which is {side} than this result."
        add(f"Plain SVD of rank {svd['rank']}", svd["score"], note)
    about_svd = markup.paragraph(
        "A singular value decomposition (SVD) of the flattened pictures often compresses "
        f"better, but it needs negative weights, and its parts are not real {noun}s.",
        "note",
    )
    about_picks = markup.paragraph(verdict.method_in_words, "note")
    table = markup.table(lines)
    return section("How good it is", overview.figures(result), table, about_picks, about_svd)


def core(screen: FirstScreen) -> Markup:
    return section("The core", overview.core(screen.result, screen.display))


def rebuilds(screen: FirstScreen) -> Markup:
    examples = overview.examples(screen.result, screen.display, screen.analysis.errors)
    return section("Rebuilt from the core", examples)


def indices(screen: FirstScreen) -> Markup:
    result = screen.result
    records = pick_records(result, screen.display.data)
    r1 = len(result.rows)
    tables = {
        "Key pixels" if result.pixels else "Key rows": _table(records[:r1]),
        "Representatives": _table(records[r1:]),
    }
    return section("The picks as numbers", template(__file__).indices(picks_texts(result), tables))


def provenance(screen: FirstScreen, script: str, link: str | None) -> Markup:
    """The settings, the fit and the data, in enough detail to repeat the result."""
    result = screen.result
    body = template(__file__).provenance(
        caption=caption(result, screen.display.noun),
        link=link,
        notes=shared_notes(screen.display.data),
        digest=result.digest,
        converged=result.converged,
        convergence=_table(convergence_records(result)),
        script=script,
    )
    return section("How it was made", body)


def credit(screen: FirstScreen) -> Markup:
    method = screen.result.method
    remark = f"The picks are {picked_by(method)}"
    if method in METHODS:
        remark += f", which is {'in' if METHODS[method].in_paper else 'not in'} that paper"
    return page.credit(screen.display.data, f"{remark}.")
