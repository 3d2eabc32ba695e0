"""Records as CSV that a spreadsheet opens safely, and tables as LaTeX."""

import csv
import io
import textwrap
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from tcore.analysis.repeats import Stability
from tcore.factors.result import Factorization
from tcore.inputs.dataset import Dataset


def _cell(value: object) -> object:
    if isinstance(value, list):
        return " ".join(map(str, value))
    if isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@")):
        return f"'{value}"  # or a spreadsheet would run it as a formula
    return value


def csv_bytes(records: Iterable[Mapping[str, Any]]) -> bytes:
    """One line per record. The byte-order mark makes Excel read UTF-8; it is left out for ASCII."""
    records = list(records)
    columns = dict.fromkeys(name for record in records for name in record)
    stream = io.StringIO()
    writer = csv.DictWriter(stream, list(columns))
    writer.writeheader()
    for record in records:
        writer.writerow({name: _cell(value) for name, value in record.items()})
    text = stream.getvalue()
    return text.encode("utf-8" if text.isascii() else "utf-8-sig", "replace")


def pick_records(result: Factorization, data: Dataset) -> list[dict[str, Any]]:
    """Rows or pixels, then images, each in pick order. Order counts from 1, indices from 0."""
    records: list[dict[str, Any]] = []
    for order, index in enumerate(result.rows.tolist(), 1):
        record = {"kind": "pixel" if result.pixels else "row", "order": order, "index": index}
        if result.pixels:
            record["pixel_row"], record["pixel_column"] = divmod(index, result.shape[2])
        records.append(record)
    for order, index in enumerate(result.cols.tolist(), 1):
        record = {"kind": "image", "order": order, "index": index}
        if data.names:
            record["name"] = data.names[index]
        if data.labels is not None:
            record["label"] = data.labels[index].item()
        records.append(record)
    return records


def share_records(stability: Stability, pixels: bool) -> list[dict[str, Any]]:
    """How often each row or pixel, and then each image, was picked."""
    axes = (
        ("pixel" if pixels else "row", stability.row_shares, stability.rows),
        ("image", stability.col_shares, stability.cols),
    )
    return [
        {"kind": kind, "index": index, "share": share, "picked_from_all": index in picks}
        for kind, shares, picks in axes
        for index, share in enumerate(shares.tolist())
    ]


def convergence_records(result: Factorization) -> list[dict[str, Any]]:
    return [
        {"iteration": iteration, "error": error}
        for iteration, error in enumerate(result.history.tolist(), 1)
    ]


_LATEX = {
    **{sign: f"\\{sign}" for sign in "&%$#_{}"},
    **{"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"},
    **{"±": r"$\pm$", "×": r"$\times$", "−": "$-$", "λ": r"$\lambda$", "κ": r"$\kappa$"},
    **{"δ": r"$\delta$", "↑": r"$\uparrow$", "↓": r"$\downarrow$", "†": r"$\dagger$"},
    **{sign: f"${sign}$" for sign in "<>|"},
    **{sign: f"{{{sign}}}" for sign in "[]*"},  # at the start of a line, \\ would take these
}


def _latex(text: str) -> str:
    return "".join(map(_latex_letter, text))


def _latex_letter(letter: str) -> str:
    """pdfLaTeX stops at a letter that is not Latin, so such a letter becomes a question mark."""
    if letter in _LATEX:
        return _LATEX[letter]
    return letter if letter.isprintable() and _is_latin(letter) else "?"


def _is_latin(letter: str) -> bool:
    return letter < "\u0100" and (
        unicodedata.normalize("NFD", letter)[0].isascii() or letter in "ßøØæÆ"
    )


def latex_table(lines: Sequence[Sequence[str]], subject: str = "") -> str:
    """A tabular that needs no package. The first line is its head, and the ``subject`` its foot."""
    head, *body = (" & ".join(map(_latex, line)) + r" \\" for line in lines)
    opening = rf"\begin{{tabular}}{{l{'r' * (len(lines[0]) - 1)}}}"
    foot = [
        rf"\multicolumn{{{len(lines[0])}}}{{l}}{{\footnotesize {_latex(words)}}} \\"
        for words in textwrap.wrap(subject, 80)
    ]
    rule = r"\hline"
    return "\n".join([opening, rule, head, rule, *body, rule, *foot, r"\end{tabular}", ""])
