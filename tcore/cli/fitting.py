"""The flags that say how picks are fitted."""

import argparse

from tcore.inputs.fitting import LIMITS, Fitting


def add_fitting(parser: argparse.ArgumentParser) -> None:
    fitting = parser.add_argument_group("fitting the weights")
    fitting.add_argument("--free-core", action="store_true", help="do not pin the core")
    fitting.add_argument(
        "--max-shift", type=int, metavar="K", help="shift by at most K pixels (default: any)"
    )
    fitting.add_argument(
        "--max-terms", type=int, metavar="K", help="at most K terms an image (default: any)"
    )


def fitting_of(options: argparse.Namespace) -> Fitting:
    limits = {name: getattr(options, name) for name in LIMITS}
    return Fitting.checked(not options.free_core, **limits)
