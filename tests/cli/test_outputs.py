"""The command never writes over an input, and never reads what it wrote."""

import os
import stat
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

import tcore
from tcore.cli import main
from tcore.data.files.file import File
from tcore.data.files.own_output import is_own_output
from tcore.data.formats import HEAD_BYTES
from tests.views.saved import embedded


@pytest.fixture(autouse=True)
def folder(tmp_path, faces, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("faces").mkdir()
    for index in range(8):
        Image.fromarray(np.uint8(255 * faces[::2, index, ::2])).save(f"faces/{index}.png")


def factorize(*more, source="faces"):
    return main(["factorize", source, "--r1", "3", "--r2", "2", *more])


def contents(folder):
    return {path: path.read_bytes() for path in Path(folder).rglob("*") if path.is_file()}


def test_a_picture_in_the_source_is_not_written_over(capsys):
    Path("elsewhere.png").write_bytes(Path("faces/0.png").read_bytes())
    Path("faces/linked.png").symlink_to("../elsewhere.png")
    Path("faces/rebuilt").mkdir()
    Path("faces/1.png").rename("faces/rebuilt/77.png")
    Path("faces/2.png").rename("faces/figure.png")
    assert factorize("--out", "result.npz") == 0
    before = contents(".")
    for out in ("faces/3.png", "elsewhere.png", "faces"):
        assert factorize("--out", out) == 2
    assert main(["apply", "result.npz", "faces", "--out", "faces"]) == 2
    assert capsys.readouterr().err.count("would overwrite") == 4
    assert contents(".") == before


@pytest.mark.parametrize("kind", ["pictures", "array", "table"])
def test_a_second_run_reads_what_the_first_did(faces, capsys, kind):
    source = "faces" if kind == "pictures" else "data"
    Path("data").mkdir()
    if kind == "array":
        np.save("data/a.npy", faces[::2, :8, ::2].transpose(1, 0, 2))
    elif kind == "table":
        np.savetxt(
            "data/a.csv", faces[::2, :8, ::2].transpose(1, 0, 2).reshape(8, -1), delimiter=","
        )
    originals, printed = contents(source), []
    for _ in range(2):
        assert factorize("--out", source, "--out", f"{source}/all.zip", source=source) == 0
        assert main(["apply", f"{source}/result.npz", source, "--out", f"{source}/new"]) == 0
        printed.append([line for line in capsys.readouterr().out.split("\n") if "time" not in line])
    assert printed[0] == printed[1]
    assert tcore.load(source).digest == tcore.load_result(f"{source}/all.zip").digest
    for path, content in contents(source).items():
        is_own = is_own_output(File.of(path.name, content), content[:HEAD_BYTES])
        assert is_own != (path in originals) or path.suffix == ".svg", path
    assert tcore.load(f"{source}/new/rebuilt").tensor.shape[1] == 8


def test_the_workbench_is_written_when_it_is_named_and_is_not_read_back(tmp_path):
    source, digest = str(tmp_path / "faces"), tcore.load("faces").digest
    outs = "--out", "faces/inspector.html", "--out", "other.html", "--out", "all/"
    assert factorize(*outs, source=source) == 0
    page = Path("faces/inspector.html").read_text("utf-8")
    scene, result = embedded(page)["inspector"]["scene"], tcore.load_result("all/result.npz")
    assert scene["result"]["picks"] == [result.rows.tolist(), result.cols.tolist()]
    assert scene["set"]["names"] == [f"{index}.png" for index in range(8)]
    assert str(tmp_path) not in page
    assert "inspector" not in embedded(Path("other.html").read_text("utf-8"))
    assert not Path("all/inspector.html").exists()
    again = tcore.load("faces")
    assert again.digest == digest and "(written by tcore): inspector.html" in " ".join(again.notes)
    assert factorize("--out", "faces/inspector.html") == 0


def test_a_tilde_and_a_folder_with_a_dot(tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path / "home"))
    assert factorize("--out=~/run_0.5/") == 0
    assert main(["apply", "~/run_0.5/result.npz", "faces", "--out=~/new"]) == 0
    assert Path("home/new/errors.csv").is_file()
    assert not Path("~").exists()


@pytest.mark.skipif(os.name != "posix", reason="other systems have other permissions")
def test_saving_keeps_permissions_and_refuses_what_may_not_be_replaced(faces):
    result, path = tcore.fit(faces, [3], [5]), Path("result.npz")
    path.touch(0o600)
    tcore.save_result(result, path)
    assert stat.S_IMODE(path.stat().st_mode) == 0o600
    path.chmod(0o444)
    os.mkfifo("pipe.npz")
    saved = path.read_bytes()
    for name, words in ((path, "read-only"), ("pipe.npz", "pipe.npz")):
        with pytest.raises(tcore.InputError, match=words):
            tcore.save_result(tcore.fit(faces, [4], [6]), name)
        assert factorize("--out", str(name)) == 2
    assert path.read_bytes() == saved
    assert Path("pipe.npz").is_fifo()


def test_a_remedy_is_given_as_a_flag_that_works(capsys):
    assert factorize("--image-shape", "9x8") == 2
    assert "give --size 9x8." in capsys.readouterr().err
    assert factorize("--size", "9x8") == 0
