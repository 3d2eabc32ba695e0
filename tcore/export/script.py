"""A short Python script that gives a result's picks again."""

from collections.abc import Mapping
from typing import Any

from tcore import __version__
from tcore.data.source import Source
from tcore.export.sharing import UNNAMED
from tcore.factors.result import Factorization
from tcore.model.spec import ByHand, spec_of, with_picks


def _call(function: str, *first: str, keywords: Mapping[str, Any]) -> str:
    # ascii() keeps any file name a harmless string literal.
    arguments = [*first, *(f"{name}={value!a}" for name, value in keywords.items())]
    return f"{function}({', '.join(arguments)})"


def _loading(source: Source | None) -> list[str]:
    if source is None:
        return ["", "data = ...  # the data set or the tensor that was factorized"]
    lines = []
    if source.paper_size:
        lines.append("from tcore.data.catalogue import load_at_paper_size")
    if source.preparation:
        lines.append("from tcore.data.prepare import prepare")
    lines.append("")
    if source.origin is None:
        lines.append("data = " + _call("tcore.synthesize", keywords=source.arguments))
    elif source.paper_size:
        lines.append(f"data = load_at_paper_size({source.origin!a})")
    else:
        if isinstance(source.origin, list):
            first = source.origin[0]
            lines.append(f"# Run this in the folder that holds {first!a}, or correct the path.")
            if UNNAMED in source.origin:
                lines.append(
                    f"# First put the name of a file that you dropped for each {UNNAMED!a}."
                )
        lines.append(
            "data = " + _call("tcore.load", ascii(source.origin), keywords=source.arguments)
        )
    if source.preparation:
        lines.append("data = " + _call("prepare", "data", keywords=source.preparation))
    return lines


def script_text(result: Factorization, source: Source | None) -> str:
    """Without a ``source``, the reader is left to load the data."""
    spec, remarks = spec_of(result), []
    if result.method and (isinstance(spec, ByHand) or spec.entry.function):
        spec = with_picks(spec, result.rows, result.cols)
        remarks = [f"# The picks were made by the method {result.method!a}, which tcore lacks."]
    function = "tcore.fit" if isinstance(spec, ByHand) else "tcore.factorize"
    expected = {"rows": result.rows.tolist(), "cols": result.cols.tolist()}
    old_picks = with_picks(spec, result.rows, result.cols).keywords
    lines = [
        "import tcore",
        *_loading(source),
        *remarks,
        "result = " + _call(function, "data", keywords=spec.keywords),
        "",
        'print("rows", result.rows.tolist())',
        'print("cols", result.cols.tolist())',
        'print(f"score {result.score:.2f}")',
        "",
        f"expected = {expected}",
        "if expected != {'rows': result.rows.tolist(), 'cols': result.cols.tolist()}:",
        '    print("These are not the picks that this script was saved with:", expected)',
        f'    print("Those scored {result.score:.2f} in tcore {__version__}.")',
        '    print("This version picks otherwise, or the data has changed. To fit the old picks:")',
        f'    print("{_call("tcore.fit", "data", keywords=old_picks)}")',
    ]
    return "\n".join(lines) + "\n"
