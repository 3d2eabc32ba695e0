"""Checks that hold what a page exports against what it shows."""

import re

import numpy as np

from tcore.selection.methods import METHODS
from tests.pages.visitor import indices_in, standings


def stated_seeds(text):
    """In a caption, or in a file's name, which has a hyphen for a space."""
    found = re.findall(r"seeds?[ -](\d+(?:-\d+)?)", text)
    return {seed for ranges in found for seed in indices_in(ranges)}


def check_compare(me):
    """The CSV file has the runs. The table, its LaTeX and the figure must follow from those."""
    runs = [run for run in me.table("runs.csv") if run["method"] in METHODS]
    ranks = list(map(str, me.ranks))
    at_present = [run for run in runs if [run["r1"], run["r2"]] == ranks]
    assert stated_seeds(me.file_name) == {int(run["seed"]) for run in runs}
    assert stated_seeds(me.latex) == {int(run["seed"]) for run in at_present}
    shown = standings(me.app)
    for method in {run["method"] for run in at_present}:
        scores = [float(run["score"]) for run in at_present if run["method"] == method]
        assert shown[METHODS[method].label]["Score"] == f"{np.mean(scores):.2f}"
    assert all(line["Score"] in me.latex for line in shown.values() if line["Score"])
    is_stopped = any(button.label.startswith("Continue") for button in me.app.button)
    words = me.figure_words("error-against-r2.svg")
    assert stated_seeds(words) == stated_seeds(me.file_name) <= {int(run["seed"]) for run in runs}
    if is_stopped:
        assert "partial" in words and "partial" in me.file_name
