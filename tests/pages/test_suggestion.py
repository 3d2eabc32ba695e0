"""Suggest names the ranks and the error that the visitor then gets."""

import re

import pytest

from tcore.cli import main
from tests.tiers import tiered

SMALL = {"data": "sample", "size": "12x10", "limit": 30, "r1": 9, "r2": 14}


@pytest.mark.parametrize(
    "settings",
    tiered(
        [{"method": "random", "seed": 3}, {"rows": "0,1,2", "cols": "1,2"}],
        [{}, {"method": "spa+"}, {"max_shift": 0, "pin": 0}, {"keep_cols": "0-12"}],
    ),
)
def test_the_page_promises_what_the_run_gives(visitor, settings):
    me = visitor(**SMALL | settings).set("Suggest")
    [promised] = re.findall(r"error of (0\.\d+)", me.words.replace("\\", ""))
    offered = [int(rank) for rank in re.findall(r"= (\d+)", me.control("Use r1").label)]
    result = me.set("Use r1").saved_result()
    assert [len(result.rows), len(result.cols)] == offered
    assert promised == f"{result.relative_error:.2g}"


@pytest.mark.parametrize("button", ["Close", "Use r1"])
def test_the_answer_closes_from_within_and_opens_again(visitor, button):
    me = visitor(**SMALL).set("Suggest")
    offered = [int(rank) for rank in re.findall(r"= (\d+)", me.control("Use r1").label)]
    assert offered != [9, 14]
    assert me.set(button).control("Use r1") is None
    assert list(me.ranks) == ([9, 14] if button == "Close" else offered)
    assert me.set("Suggest").control("Use r1") is not None


@pytest.mark.parametrize("flags", ["--method random", "--max-shift 0 --keep-cols 0-19"])
def test_the_command_names_no_error_but_that_of_its_run(capsys, flags):
    command = f"factorize sample --size 12x10 --limit 30 --r1 auto --r2 auto {flags}"
    assert main(command.split()) == 0
    errors = re.findall(r"error (?:of )?(0\.\d+)", "".join(capsys.readouterr()))
    assert len({f"{float(error):.2g}" for error in errors}) == 1
