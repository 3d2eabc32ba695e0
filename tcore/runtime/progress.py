"""Progress callbacks: ``progress(fraction, message)``.

A callback runs in the caller's thread, and cancels the work by raising.
"""

from collections.abc import Callable
from typing import TypeAlias

from tcore.errors import InputError

Progress: TypeAlias = Callable[[float, str], object]


def silent(fraction: float, message: str) -> None:
    """Ignore a report."""


def part(progress: Progress | None, start: float, stop: float, message: str = "") -> Progress:
    """The callback for a step that fills ``start..stop`` of the whole, optionally renamed."""
    if progress is None:
        return silent
    if not callable(progress):
        raise InputError(f"progress must be a function of (fraction, message), not {progress!r}.")
    return lambda fraction, text: progress(start + (stop - start) * fraction, message or text)


def substep(progress: Progress | None, done: int, total: int, message: str = "") -> Progress:
    """The callback for one of ``total`` equal steps, after ``done`` of them."""
    return part(progress, done / total, (done + 1) / total, message)


def monotonic(progress: Progress | None) -> Progress:
    """The callback, never going back. A report of 0 without a message repeats the last one."""
    report = part(progress, 0, 1)
    reached, said = 0.0, ""

    def report_monotonic(fraction: float, message: str) -> None:
        nonlocal reached, said
        reached = max(reached, fraction)
        said = message or said
        report(reached, said)

    return report_monotonic
