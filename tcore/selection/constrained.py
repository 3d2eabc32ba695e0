"""Run any method under the caller's constraints on the picks."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from tcore.errors import InputError
from tcore.inputs.constraints import UNCONSTRAINED
from tcore.selection.duplicates import without_duplicates
from tcore.selection.methods import METHODS, Method
from tcore.selection.request import Request, Selection


def _check(method: Method, request: Request) -> None:
    constraints = request.constraints
    if (constraints.keep_rows or constraints.keep_cols) and not method.takes_constraints:
        able = " or ".join(repr(name) for name, entry in METHODS.items() if entry.takes_constraints)
        raise InputError(
            f"{method.label} cannot build on given picks, so it takes neither keep_rows nor "
            f"keep_cols. Use the method {able}, or give all the picks to fit."
        )
    constraints.check_ranks(request.tensor.shape, (request.r1, request.r2))
    if constraints.exclude_rows or constraints.exclude_cols:
        is_nonzero = request.tensor.max(axis=2) > 0
        if not is_nonzero[np.ix_(request.allowed(0), request.allowed(1))].any():
            raise InputError("All that is not excluded is zero. Exclude fewer rows or images.")


def run_constrained(method: Method, request: Request, options: Mapping[str, Any]) -> Selection:
    """A method that knows nothing of constraints runs on the slices that are not excluded."""
    _check(method, request)
    m, n, _ = request.tensor.shape
    rows, cols = request.allowed(0), request.allowed(1)
    if method.takes_constraints or (len(rows), len(cols)) == (m, n):
        for axis, recorder in enumerate(request.recorders):
            kept = request.constraints.kept(axis)
            if len(kept):
                recorder.outright(kept, "kept, and so picked first", "")
        selection = method.run(request, **options)
        return without_duplicates(selection, request) if method.avoids_copies else selection
    tensor = request.tensor[np.ix_(rows, cols)]
    recorders = request.recorders_within(rows, cols)
    allowed = replace(request, tensor=tensor, constraints=UNCONSTRAINED, recorders=recorders)
    return request.on_whole(run_constrained(method, allowed, options), rows, cols)
