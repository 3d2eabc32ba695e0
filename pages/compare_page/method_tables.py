"""The methods at the present ranks: their figures, their picks, and what they have in common."""

from string import ascii_uppercase

import streamlit as st

from pages.compare_page.baselines import has_pixels, label_of
from pages.kit.widgets.downloads import latex_button
from tcore.analysis.quality import overlap
from tcore.arrays import Record
from tcore.drawing import markup, overview
from tcore.drawing.display import FACE_COLOUR, ROW_COLOUR, Display
from tcore.drawing.markup import Cell
from tcore.experiments.sweeps import summarize

_COLUMNS = {
    "score": ("Score", "%.2f", "100 × (1 − relative error), the mean over seeds."),
    "score_spread": ("±", "%.2f", "The score's standard deviation over seeds."),
    "ssim": ("SSIM", "%.3f", "Structural similarity of original and reconstruction; 1 is equal."),
    "bytes": ("Bytes", "%,.0f", "The core, the nonzero weights and their positions, at 4 each."),
    "seconds": ("Time", "%.2f s", "To pick and to fit."),
    "covered": (
        "Labels covered",
        "%.1f",
        "How many people, or other labels, have a representative.",
    ),
    "accuracy": (
        "Cluster accuracy",
        "%.2f",
        "Of clustering by the heaviest representative, with clusters best matched to labels.",
    ),
    "nmi": (
        "NMI",
        "%.2f",
        "Normalized mutual information of clusters and labels; 1 is full agreement.",
    ),
    "found": ("Planted found", "percent", "The share of the planted indices that were picked."),
}


def table(records: list[Record], baselines: list[Record], display: Display, drawing: int) -> None:
    if not records:
        st.caption("No run has finished yet.")
        return
    labels = {one["method"]: label_of(one) for one in records}
    lines = [
        {"Method": labels[one["method"]]}
        | {name: one[name] for name in _COLUMNS if name in one}
        | ({"score_spread": None} if one["runs"] == 1 else {})
        for one in summarize(records, ["method"])
    ]
    config = {
        name: st.column_config.NumberColumn(label, format=pattern, help=note)
        for name, (label, pattern, note) in _COLUMNS.items()
    }
    config["Method"] = st.column_config.TextColumn(width=270)
    lines += baselines
    with st.container(gap="xsmall"):
        alt = f"Each method's figures on {display.data.title}"
        st.dataframe(lines, height="content", column_config=config, placeholder="", alt=alt)
        latex_button(f"standings-{drawing}", _as_text(lines))


def _as_text(lines: list[Record]) -> list[list[str]]:
    names = [name for name in _COLUMNS if any(name in line for line in lines)]

    def cell(line: Record, name: str) -> str:
        pattern = _COLUMNS[name][1].replace(",", "")
        if line.get(name) is None:
            return ""
        return f"{line[name]:.0%}" if pattern == "percent" else pattern % line[name]

    head = ["Method", *(_COLUMNS[name][0] for name in names)]
    return [head, *([line["Method"], *(cell(line, name) for name in names)] for line in lines)]


def _overlap(records: list[Record], axis: str, title: str) -> str:
    counts = overlap([one[axis] for one in records])
    colour, marks = (ROW_COLOUR, "rows") if axis == "rows" else (FACE_COLOUR, "faces")
    letters = ascii_uppercase[: len(records)]
    lines: list[list[str | Cell]] = [["Method", *letters]]
    for letter, record, shared in zip(letters, records, counts.tolist(), strict=True):
        shades = (f"{colour}{round(150 * count / counts.max()):02x}" for count in shared)
        cells = (
            Cell(str(count), background=shade) for count, shade in zip(shared, shades, strict=True)
        )
        lines.append([f"{letter}: {label_of(record)}", *cells])
    return markup.panel(title, markup.table(lines, "numbers"), marks=marks)


def picks(records: list[Record], display: Display) -> None:
    """One record per method."""
    lines = ""
    for one in records:
        lines += overview.picks(label_of(one), display, one["rows"], one["cols"], has_pixels(one))
    if len(records) > 1:
        tables = _overlap(records, "cols", "Representatives in common")
        for pixels, thing in enumerate(("rows", "pixels")):
            alike = [one for one in records if has_pixels(one) == pixels]
            if len(alike) > 1:
                tables += _overlap(alike, "rows", f"Key {thing} in common")
        lines += f'<div class="side-by-side">{tables}</div>'
    if lines:
        st.html(lines)
