"""Write the course as one HTML file, which needs neither Python nor a network."""

import argparse

from tcore.cli import terminal
from tcore.cli.writing import out_path
from tcore.errors import InputError
from tcore.runtime.atomic import check_writable, write_atomically


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--out", default="course.html", metavar="FILE", help="where to write (default: %(default)s)"
    )
    parser.add_argument(
        "--lessons", type=terminal.indices, help="only these, such as 1,2,4 or 1-5 (default: all)"
    )
    parser.add_argument("--no-answers", action="store_true", help="for a handout")


def run(options: argparse.Namespace) -> int:
    # The other commands need none of its imports.
    from tcore.views.course.document import course_html

    path = out_path(options.out)
    if path.suffix.lower() not in (".html", ".htm"):
        raise InputError(f"--out must name an HTML file, such as course.html, not {path}.")
    check_writable(path)
    with terminal.progress_bar("Drawing the course") as progress:
        content = course_html(options.lessons, not options.no_answers, progress).encode()
    write_atomically(path, content)
    print(f"Wrote {path}, {len(content) / 1e6:.1f} MB.")
    return 0
