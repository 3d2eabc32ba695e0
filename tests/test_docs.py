import re
import shlex
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from scipy.linalg import qr

import tcore
from pages.kit.sources import measured
from tcore.cli import main
from tcore.data.catalogue import load_paper_tensor
from tcore.experiments import paper
from tcore.experiments.trials import run_trials
from tcore.selection.method_file import read_method_files
from tcore.selection.methods import METHODS, Method

ROOT = Path(__file__).parents[1]
TEXTS = {
    path: path.read_text("utf-8") for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
}
EXAMPLES = {
    f"{path.name}-{number}": code
    for path, text in TEXTS.items()
    for number, code in enumerate(re.findall(r"```python\n(.*?)```", text, re.DOTALL))
}
COMMANDS = re.findall(r"^tcore (.*)$", TEXTS[ROOT / "docs/serving.md"], re.MULTILINE)


@pytest.mark.parametrize("name", EXAMPLES)
def test_python_examples_run(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    exec(EXAMPLES[name], {"__name__": "__main__"})


def test_the_worked_example_is_pivoted_qr_and_its_commands_run(tmp_path, monkeypatch, rng, capsys):
    monkeypatch.chdir(tmp_path)
    Path("mine.py").write_text(EXAMPLES["own-methods.md-0"])
    [method], matrix = read_method_files("mine.py:pivoted_qr"), rng.random((9, 12))
    chosen = tcore.select(matrix[:, :, None], 4, 5, method)
    assert chosen.rows.tolist() == qr(matrix.T, pivoting=True)[2][:4].tolist()
    assert chosen.cols.tolist() == qr(matrix, pivoting=True)[2][:5].tolist()
    tensor = rng.random((9, 12, 4))
    step = tcore.replay(tensor, 2, 3, method).steps[-1]
    earlier = tensor[:, step.picks[:-1]]
    missed = tensor - tcore.tprod(earlier, tcore.tpinv(earlier), tensor)
    assert step.values[step.picks[-1]] == pytest.approx(np.linalg.norm(missed, axis=(0, 2)).max())
    for command in re.findall(r"^tcore (.*)$", TEXTS[ROOT / "docs/own-methods.md"], re.MULTILINE):
        assert main(shlex.split(command)) == 0
    assert tcore.load_result("result.npz").method == "pivoted_qr"
    assert capsys.readouterr().out.count("\npivoted_qr,") == 7


def test_an_entry_in_the_table_of_methods_is_a_method(monkeypatch):
    def first(request):
        return tcore.Selection(np.arange(request.r1), np.arange(request.r2))

    monkeypatch.setitem(METHODS, "first", Method("First", "Takes the first.", first, seeded=False))
    assert tcore.replay(tcore.load("sample"), 3, 4, "first").steps[-1].picks.tolist() == [
        0,
        1,
        2,
        3,
    ]


@pytest.mark.further
@pytest.mark.parametrize("method", ["tcur-uniform", "tcur-leverage", "greedy"])
def test_the_stored_noise_figures_are_those_of_a_fresh_run(method):
    tensors = [noisy for noisy in paper.noise_tensors() if noisy.noise == 1e-3]
    [fresh] = paper.noise_summary(run_trials(paper.noise_trials(tensors, [method])))
    stored = {(point["variant"], point["noise"]): point for point in measured.summary("noise")}
    for name in ("runs", "error", "error_high", "found"):
        assert stored[method, 1e-3][name] == pytest.approx(fresh[name], rel=0.01)


@pytest.mark.further
@pytest.mark.parametrize("method", ["hybrid", "tcur-uniform", "spa+", "random"])
def test_the_stored_table_is_that_of_a_fresh_run(method, public_data, monkeypatch):
    monkeypatch.setenv("TCORE_DATA", str(public_data / "paper"))
    trials = paper.table_trials({"orl": load_paper_tensor("orl")}, range(5), [method])
    [fresh] = paper.table_summary(list(run_trials(trials)))
    stored = {(cell["data"], cell["method"]): cell["score"] for cell in measured.summary("table")}
    assert stored["orl", method] == pytest.approx(fresh["score"], abs=0.05)


@pytest.mark.parametrize("command", COMMANDS)
def test_command_examples_run(command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert main(shlex.split(command)) == 0
    assert (tmp_path / command.split()[-1]).stat().st_size


def test_links_lead_somewhere():
    for path, text in TEXTS.items():
        for target, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", text):
            file = (path.parent / target).resolve() if target else path
            assert file.is_file(), (path, target)
            if anchor:
                headings = re.findall(r"^#+ (.*)$", TEXTS[file].lower(), re.MULTILINE)
                assert anchor in [
                    re.sub(r"[^\w -]", "", heading).replace(" ", "-") for heading in headings
                ]


def test_the_core_imports_neither_streamlit_nor_plotly():
    code = """
import importlib, pkgutil, sys, tcore
for module in pkgutil.walk_packages(tcore.__path__, "tcore."):
    if module.name != "tcore.estimators":
        importlib.import_module(module.name)
assert "sklearn" not in sys.modules
importlib.import_module("tcore.estimators")
sys.exit(bool({"streamlit", "plotly"} & set(sys.modules)))
"""
    assert subprocess.run([sys.executable, "-c", code], cwd=ROOT).returncode == 0


def test_the_mathematics_imports_nothing_from_the_data_package():
    code = """
import importlib, pkgutil, sys
for name in ("algebra", "factors", "selection", "analysis", "apply"):
    for module in pkgutil.walk_packages([f"tcore/{name}"], f"tcore.{name}."):
        importlib.import_module(module.name)
import tcore.model.api
assert "tcore.selection.greedy" in sys.modules and "tcore.data" not in sys.modules
"""
    assert subprocess.run([sys.executable, "-c", code], cwd=ROOT).returncode == 0


@pytest.mark.parametrize("name", tcore.__all__)
def test_every_public_name_loads_and_is_in_the_manual(name):
    assert callable(getattr(tcore, name))
    assert re.search(rf"`(tcore\.)?{name}[`(]|\btcore\.{name}\(", TEXTS[ROOT / "docs/python.md"])


def test_the_table_that_ships_is_the_one_in_the_manual():
    manual = (ROOT / "docs/results.md").read_text("utf-8")
    for name, suffix in (("table", ""), ("table-absolute", ", λ = 0.25")):
        cells = measured.summary(name)
        for method in {cell["method"] for cell in cells} - ({"random"} if suffix else set()):
            line = re.search(rf"^\| `{re.escape(method)}`{suffix} \|(.*)\|$", manual, re.MULTILINE)
            printed = [float(cell.split()[0]) for cell in line[1].split("|")]
            assert printed == [cell["score"] for cell in cells if cell["method"] == method]


def test_the_departures_name_every_statement_of_the_paper_and_tests_that_exist():
    text = TEXTS[ROOT / "docs/departures.md"]
    numbers = re.findall(r"^\| ([A-Z]\w+) (\d\.\d+)", text.partition("## Where")[2], re.MULTILINE)
    shared = [
        number
        for kind, number in numbers
        if kind not in ("Algorithm", "Example", "Section", "Table")
    ]
    assert shared == [
        f"{part}.{k}" for part, last in ((2, 11), (3, 7), (4, 3)) for k in range(1, last + 1)
    ]
    assert len(numbers) == len(shared) + 10
    tests = "".join(path.read_text("utf-8") for path in ROOT.glob("tests/**/test_*.py"))
    assert all(f"def {name}(" in tests for name in re.findall(r"`(test_\w+)`", text))
