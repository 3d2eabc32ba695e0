import csv
import io
import re
import subprocess
import sys

import numpy as np
import pytest

import tcore
from tcore.cli import main
from tcore.export.writers import WRITERS
from tcore.selection.methods import METHODS


def test_factorize_prints_and_saves_what_the_library_gives(tmp_path, capsys):
    command = "factorize sample --size 12x10 --r1 4 --r2 5 --method tcur-size --seed 2"
    outs = ["--out", str(tmp_path / "all"), "--out", str(tmp_path / "one.npz")]
    assert main([*command.split(), *outs]) == 0
    expected = tcore.factorize(tcore.load("sample", (12, 10)).tensor, 4, 5, "tcur-size", 2)
    assert " ".join(map(str, expected.cols)) in capsys.readouterr().out
    assert {path.name for path in (tmp_path / "all").iterdir()} == set(WRITERS)
    assert tcore.load_result(tmp_path / "one.npz").relative_error == expected.relative_error


def test_hints_reach_the_reader(tmp_path, faces, capsys):
    np.save(tmp_path / "flat.npy", faces[:20, :30, :15].transpose(1, 0, 2).reshape(30, -1))
    hints = "--image-shape 20x15 --order C --crop 0 10 0 15 --rotate 90 --r1 2 --r2 2"
    assert main(["factorize", str(tmp_path / "flat.npy"), *hints.split()]) == 0
    assert "15 30 10" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("command", "named"),
    [
        ("factorize absent.zip --r1 2 --r2 2", ["absent.zip"]),
        ("factorize sample --r1 26 --r2 2", ["r1", "26", "25"]),
        ("factorize sample --r1 2 --r2 2 --kappa 1", ["kappa"]),
        ("factorize sample --r1 2 --r2 2 --out result.doc", ["result.doc", ".npz"]),
        ("factorize sample --r1 2 --r2 2 --out absent/result.npz", ["result.npz", "folder"]),
        ("factorize data.npz --r1 2 --r2 2 --out data.npz", ["--out", "data.npz"]),
        ("reproduce table", ["--sets orl"]),
        ("reproduce noise --out absent/noise.csv", ["noise.csv", "folder"]),
    ],
)
def test_bad_input_gets_a_message_and_writes_nothing(command, named, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    before = set(tmp_path.iterdir())
    assert main(command.split()) == 2
    message = capsys.readouterr().err.splitlines()[-1]
    assert [name for name in named if name not in message] == []
    assert set(tmp_path.iterdir()) == before


def test_reproduce_table_writes_csv(tmp_path, faces, monkeypatch, capsys):
    np.savez(tmp_path / "orl.npz", tensor=faces[:23, :, :19])
    monkeypatch.setenv("TCORE_DATA", str(tmp_path))
    command = f"reproduce table --seeds 2 --methods spa+ cur --out {tmp_path / 'runs.csv'}"
    assert main(command.split()) == 0
    cells = list(csv.DictReader(io.StringIO(capsys.readouterr().out)))
    assert [(cell["method"], cell["runs"], cell["paper"]) for cell in cells] == [
        ("spa+", "1", "81.53"),
        ("cur", "2", "81.9"),
    ]
    expected = tcore.factorize(faces[:23, :, :19], 23, 40, "spa+", pin_core=False)
    assert float(cells[0]["score"]) == pytest.approx(expected.score, abs=0.01)
    assert len((tmp_path / "runs.csv").read_text().splitlines()) == 4


def test_starting_the_dashboard_loads_no_mathematics():
    command = [sys.executable, "-X", "importtime", "-m", "tcore", "app", "--help"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    assert "--port" in done.stdout
    assert "tcore.errors" in done.stderr
    assert "numpy" not in done.stderr


def test_auto_ranks_are_the_suggested_ones(tmp_path, capsys):
    np.save(tmp_path / "a.npy", tcore.synthesize(noise=1e-6, kind="copies").tensor)
    command = f"factorize {tmp_path / 'a.npy'} --plain --r1 auto --r2 auto --out {tmp_path}"
    assert main(command.split()) == 0
    assert "r1 = 6, r2 = 4" in capsys.readouterr().err
    assert tcore.load_result(tmp_path / "result.npz").core.shape[:2] == (6, 4)
    report = (tmp_path / "report.html").read_text()
    assert re.search(rf"{METHODS['greedy'].label}[^.]*\bnot\b[^.]*paper", report)


def test_apply_prepares_new_images_as_the_old_ones_were(tmp_path, faces, monkeypatch):
    monkeypatch.chdir(tmp_path)
    np.savez("old.npz", tensor=faces[:, :40])
    np.savez("new.npz", tensor=faces[:, 40:52])
    steps = "--crop 2 22 3 21 --rotate 90 --size 9x10 --limit 30"
    assert main(f"factorize old.npz {steps} --r1 4 --r2 5 --out result.npz".split()) == 0
    assert main(["apply", "result.npz", "new.npz"]) == 0
    new = tcore.load("new.npz", (9, 10), crop=(2, 22, 3, 21), rotate=90).tensor
    expected = tcore.transform(tcore.load_result("result.npz"), new)
    np.testing.assert_allclose(np.load("applied/weights.npz")["right"], expected.right, atol=1e-9)
    errors = csv.DictReader(io.StringIO((tmp_path / "applied/errors.csv").read_text()))
    assert [float(line["error"]) for line in errors] == pytest.approx(expected.errors)
    assert len(list((tmp_path / "applied/rebuilt").iterdir())) == 12
    assert main(["apply", "result.npz", "applied/rebuilt"]) == 2
    assert main(["apply", "new.npz", "result.npz"]) == 2


def test_apply_crops_the_same_region_of_larger_images(tmp_path, faces, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    np.savez("old.npz", tensor=faces[:, :40])
    np.savez("large.npz", tensor=faces[:, :3].repeat(3, axis=0).repeat(3, axis=2))
    line = "factorize old.npz --crop 2 22 3 21 --size 10x9 --r1 4 --r2 5 --out result.npz"
    assert main(line.split()) == 0
    assert main(["apply", "result.npz", "old.npz"]) == 0
    small = np.load("applied/weights.npz")["rebuilt"][:, :3]
    assert main(["apply", "result.npz", "large.npz", "--image-axis", "1"]) == 0
    np.testing.assert_allclose(np.load("applied/weights.npz")["rebuilt"], small, atol=0.02)
    assert len(list((tmp_path / "applied/rebuilt").iterdir())) == 3

    result = tcore.load_result("result.npz")
    assert "wrong region" not in capsys.readouterr().err
    del result.source["uncropped"]
    tcore.save_result(result, "older.npz")
    assert main(["apply", "older.npz", "old.npz"]) == 0
    assert "wrong region" in capsys.readouterr().err
