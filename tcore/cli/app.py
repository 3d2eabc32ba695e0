"""Start the dashboard. Other flags, such as --server.address, go on to Streamlit."""

import argparse
import os
import subprocess
import sys
from pathlib import Path

from tcore.cli.settings import operators_flags
from tcore.selection.method_file import VARIABLE, read_method_files


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--port", type=int, help="the port to listen on (default: 8501)")
    parser.add_argument(
        "--method",
        action="append",
        default=[],
        metavar="FILE.py:NAME",
        help="a method of your own, for every page; repeatable",
    )


def entry_script() -> Path:
    """Inside the package once installed; beside it in a checkout."""
    package = Path(__file__).resolve().parents[1]
    installed = package / "dashboard" / "app.py"
    return installed if installed.is_file() else package.parent / "app.py"


def run(options: argparse.Namespace) -> int:
    addresses = filter(None, [os.environ.get(VARIABLE), *options.method])
    if files := read_method_files(",".join(addresses)):
        for file in files:
            file.function()  # so that a wrong path or name shows at once
        os.environ[VARIABLE] = ",".join(f"{file.path}:{file.name}" for file in files)
    command = [sys.executable, "-P", "-m", "streamlit", "run", str(entry_script())]
    command += operators_flags(entry_script().parent)
    if options.port is not None:
        command.append(f"--server.port={options.port}")
    command += options.passed_on
    # Or glibc keeps a heap for each visitor's thread, as large as the largest run on it.
    os.environ.setdefault("MALLOC_ARENA_MAX", "1")
    if os.name == "posix":  # so that signals reach the server itself
        os.execv(sys.executable, command)
    return subprocess.call(command)
