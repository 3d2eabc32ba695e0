import csv
import io
import shutil
import signal
import subprocess
from pathlib import Path

import numpy as np
import pytest

import tcore
from tcore.cli import main
from tcore.export.experiment import FILES, Experiment

MINE = """
calls = []

def first(tensor, r1, r2, rng, start=0):
    return range(r1), range(start, start + r2)

def interrupted(tensor, r1, r2, rng):
    calls.append(1)
    if len(calls) == 3:
        raise KeyboardInterrupt
    return range(r1), rng.permutation(9)[:r2]

def broken(tensor, r1, r2, rng):
    raise RuntimeError("no")
"""
SMALL = ["sweep", "sample", "--limit=20", "--ranks=3,2"]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("mine.py").write_text(MINE)


def table(text):
    return list(csv.DictReader(io.StringIO(text)))


def test_the_command_gives_what_python_gives(capsys, faces, tmp_path):
    np.save("50%_of.npy", faces[:, 50:].swapaxes(0, 1))
    methods = ["--methods", "peel", "greedy:effort=0", "mine.py:first"]
    task = ["--ranks", "3,2", "3,4", "--seeds=3", "--limit=20", "--max-shift=1", *methods]
    assert main(["sweep", "sample", str(tmp_path / "50%_of.npy"), *task, "--out=out"]) == 0
    printed, records = capsys.readouterr(), table(Path("out/records.csv").read_text("utf-8"))
    assert "100%" in printed.err
    loaded = [tcore.load(source, limit=20) for source in ("sample", "50%_of.npy")]

    def first(tensor, r1, r2, rng):
        return range(r1), range(r2)

    methods = ["peel", ("greedy", {"effort": 0}), first, "random"]
    sets = {data.title: data for data in loaded}
    expected = list(tcore.sweep(sets, methods, [(3, 2), (3, 4)], range(3), max_shift=1))
    assert [float(run["score"]) for run in records] == [run["score"] for run in expected]
    lines = [line for line in table(printed.out) if line["method"] != "random"]
    differences = tcore.differences(expected)
    for line, difference in zip(lines, differences, strict=True):
        assert line["verdict"] == difference["verdict"]
        assert float(line["low"]) == pytest.approx(difference["low"], rel=1e-3)
    assert table(Path("out/summary.csv").read_text("utf-8")) == table(printed.out)
    body = Path("out/table.tex").read_text("utf-8").split("multicolumn")[0]
    for word, mark in (("better", "uparrow"), ("worse", "downarrow")):
        assert body.count(mark) == [line["verdict"] for line in differences].count(word)
    assert Path("out/errors.pdf").read_bytes().startswith(b"%PDF")
    assert not any(str(tmp_path).encode() in path.read_bytes() for path in Path("out").iterdir())


@pytest.mark.further
@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not on the PATH")
def test_the_table_compiles():
    assert main([*SMALL, "--methods", "greedy:effort=0", "--out=t.tex"]) == 0
    Path("p.tex").write_text(r"\documentclass{article}\begin{document}\input{t}\end{document}")
    subprocess.run(["pdflatex", "-halt-on-error", "p.tex"], check=True, capture_output=True)


def test_ctrl_c_keeps_the_finished_runs_and_every_file_says_that_it_is_partial(capsys):
    assert main([*SMALL, "--method", "mine.py:interrupted", "--out=out/"]) == 130
    printed, records = capsys.readouterr(), table(Path("out/records.csv").read_text("utf-8"))
    assert [run["seed"] for run in records] == ["0", "0", "1", "1"]
    assert [line["runs"] for line in table(printed.out)] == ["2", "2"]
    assert "4 of 10" in printed.err
    for name in ("table.tex", "errors.svg"):
        assert "partial" in Path("out", name).read_text("utf-8")


def test_a_second_ctrl_c_during_the_saving_loses_nothing(monkeypatch):
    render = Experiment.render

    def interrupted(*arguments):
        signal.raise_signal(signal.SIGINT)
        return render(*arguments)

    monkeypatch.setattr(Experiment, "render", interrupted)
    inherited = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        assert main([*SMALL, "--method", "mine.py:interrupted", "--out=out/"]) == 130
    finally:
        signal.signal(signal.SIGINT, inherited)
    assert sorted(path.name for path in Path("out").iterdir()) == sorted(FILES)


def test_options_reach_an_own_method_and_the_one_to_compare_with(capsys):
    methods = ["--methods", "mine.py:first:start=4", "mine.py:first", "--against=greedy:effort=0"]
    assert main([*SMALL, *methods, "--seeds=2", "--out=runs.csv", "--out=table.tex"]) == 0
    assert [run["cols"] for run in table(Path("runs.csv").read_text())][:2] == ["4 5", "0 1"]
    lines = table(capsys.readouterr().out)
    assert [line["method"] for line in lines if line["verdict"]] == ["first, start 4", "first"]
    assert Path("table.tex").read_text().split("multicolumn")[0].count("dagger") == 2


def test_a_failing_method_leaves_the_others_their_table(capsys):
    assert main([*SMALL, "--methods", "mine.py:broken", "even", "--against=peel"]) == 2
    printed = capsys.readouterr()
    assert [line["method"] for line in table(printed.out)] == ["even", "peel"]
    assert printed.err.count("RuntimeError") == 1


def test_a_second_sweep_of_named_sets_replaces_the_first():
    command = ["sweep", "sample", "lamps", "--size=8x6", "--ranks=3,2", "--methods=even"]
    for seeds in (2, 1):
        assert main([*command, f"--seeds={seeds}", "--out=runs.csv"]) == 0
        assert len(table(Path("runs.csv").read_text())) == 2 * (1 + seeds)


def test_its_files_are_not_read_back_as_data(faces):
    Path("set").mkdir()
    np.save("set/images.npy", faces[:, :9].swapaxes(0, 1))
    command = ["sweep", "set", "--ranks=3,2", "--methods=even", "--seeds=2", "--out=set/out/"]
    assert main(command) == 0
    assert np.array_equal(tcore.load("set").tensor, tcore.load("set/images.npy").tensor)


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["--ranks=3,21"], "Sample faces: r2"),
        (["--methods=greedy:effort=9"], "effort"),
        (["--methods=even:effort=1"], "no option"),
        (["--out=runs.docx"], "unknown suffix"),
        (["--against=mine.py:absent"], "no function"),
    ],
)
def test_bad_input_is_refused_before_any_run(capsys, flags, words):
    assert main([*SMALL, *flags]) == 2
    printed = capsys.readouterr()
    assert words in printed.err and "Running" not in printed.err


@pytest.mark.parametrize("flag", ["--ranks=3", "--methods=greedy:effort", "--methods=best"])
def test_a_flag_that_cannot_be_read_shows_its_form(capsys, flag):
    with pytest.raises(SystemExit):
        main([*SMALL, flag])
    assert repr(flag.split("=")[1]) in capsys.readouterr().err
