"""The benchmark command. Times are ratios to a yardstick that is measured in the same run."""

import argparse
import sys
from collections.abc import Callable, Iterator
from functools import partial

from benchmarks import (
    alignment,
    browser,
    classroom,
    crowd,
    memory,
    quality,
    reading,
    replays,
    speed,
    stability,
    terms,
    unseen,
    workbench,
)
from benchmarks.measure import Line, yardstick
from tcore import InputError

TIMED: dict[str, Callable[[float], Iterator[Line]]] = {
    "speed": speed.lines,
    "browser": browser.lines,
    "pages": browser.page_lines,
    "classroom": classroom.lines,
    "classroom-lamps": partial(classroom.lines, data="lamps"),
    "reading": reading.lines,
    "replays": replays.lines,
    "workbench": workbench.lines,
    "alignment": alignment.lines,
    "stability": stability.lines,
    "large": speed.large_lines,
}
SCORED = {
    "quality": quality.effort_lines,
    "exhaustive": quality.exhaustive_lines,
    "families": quality.family_lines,
    "lamps": quality.lamps_lines,
    "terms": terms.lines,
    "nested": quality.nested_lines,
    "unseen": unseen.lines,
    "uploads": memory.upload_lines,
    "estimates": memory.estimate_lines,
    "links": memory.link_lines,
    "links-large": memory.large_link_lines,
    "crowd": crowd.lines,
    "crowd-large": crowd.large_lines,
}


def main() -> None:
    parser = argparse.ArgumentParser("python -m benchmarks", description=__doc__)
    parser.add_argument(
        "parts",
        nargs="*",
        default=["speed", "browser", "pages"],
        help=f"any of {', '.join([*TIMED, *SCORED])} (default: speed browser pages)",
    )
    parts = parser.parse_args().parts
    if unknown := set(parts) - {*TIMED, *SCORED}:
        parser.error(f"there is no part called {unknown.pop()}")
    y = 0.0
    if set(parts) & set(TIMED):
        y = yardstick()
        print(f"Y, one exact solve on ORL by scipy.optimize.nnls, is {y:.2f} s")
    for part in parts:
        print(f"\n{part}")
        for line in TIMED[part](y) if part in TIMED else SCORED[part]():
            print("|", " | ".join(line), "|", flush=True)


if __name__ == "__main__":
    try:
        main()
    except InputError as error:
        sys.exit(str(error))
