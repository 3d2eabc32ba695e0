"""What the command saves holds the result and nothing else, and it harms none of its inputs."""

import base64
import io
import re
import runpy
import shlex
import sys
import zipfile

import numpy as np
import pytest
from PIL import Image
from scipy.io import loadmat

import tcore
from tcore.cli import main
from tcore.export.sharing import UNNAMED

RANKS = ["--r1", "3", "--r2", "3"]
METHOD = "def first(tensor, r1, r2, rng):\n    return list(range(r1)), list(range(r2))\n"


@pytest.fixture
def study(tmp_path, faces):
    folder = tmp_path / "confidential" / "faces"
    folder.mkdir(parents=True)
    for index, name in enumerate(["a1", "a2", "b-withdrawn", "c1", "c2", "c3", "c4", "c5"]):
        Image.fromarray(np.uint8(255 * faces[:, index])).save(folder / f"{name}.png")
    (folder / "unread-list.png").write_text("no picture")
    return folder


def all_text(name, content):
    """Of a file, with all that is packed or compressed in it."""
    if name.endswith(".npz"):
        return str(np.load(io.BytesIO(content))["settings"])
    if name.endswith(".mat"):
        return str(loadmat(io.BytesIO(content)))
    if name.endswith(".zip"):
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            return " ".join(all_text(member, archive.read(member)) for member in archive.namelist())
    return content.decode(errors="replace")


def repeats(script, result):
    return runpy.run_path(str(script))["data"].digest == result.digest


@pytest.mark.parametrize(
    "drop", [["b-withdrawn.png"], ["2", "c4.png"], ["b-withdrawn.png", "--limit", "7"]]
)
@pytest.mark.parametrize("as_files", [False, True])
def test_no_export_holds_a_path_or_a_name_that_was_left_out(
    study, tmp_path, monkeypatch, as_files, drop
):
    source = sorted(study.iterdir()) if as_files else [study]
    out = ["--out", str(tmp_path / "all.zip"), "--out", str(tmp_path / "again.py")]
    assert main(["factorize", *map(str, source), *RANKS, "--drop", *drop, *out]) == 0
    text = all_text("all.zip", (tmp_path / "all.zip").read_bytes())
    assert "c2.png" in text
    assert not re.findall(f"confidential|withdrawn|unread-list|{re.escape(str(tmp_path))}", text)
    monkeypatch.chdir(source[0].parent)
    assert repeats(tmp_path / "again.py", tcore.load_result(tmp_path / "all.zip"))


def test_a_script_whose_draw_depends_on_a_dropped_file_asks_for_it(study, tmp_path, monkeypatch):
    monkeypatch.chdir(study)
    files, script = [path.name for path in study.glob("[a-c]*")], tmp_path / "again.py"
    out = ["--out", str(script), "--out", str(tmp_path / "result.npz")]
    assert (
        main(["factorize", *files, *RANKS, "--jitter", "2", "--drop", "b-withdrawn.png", *out]) == 0
    )
    assert "withdrawn" not in script.read_text()
    script.write_text(script.read_text().replace(UNNAMED, "b-withdrawn.png"))
    assert repeats(script, tcore.load_result(tmp_path / "result.npz"))


def test_a_label_goes_with_its_last_picture(study, tmp_path, monkeypatch):
    for path in study.glob("[a-c]*"):
        (folder := study / {"a": "anna", "b": "withdrawn", "c": "carl"}[path.name[0]]).mkdir(
            exist_ok=True
        )
        path.rename(folder / path.name)
    monkeypatch.chdir(study.parent)
    flags = ["--only", "carl", "withdrawn", "--drop", "withdrawn/b-withdrawn.png", *RANKS]
    assert main(["factorize", "faces", *flags, "--out", "all.zip", "--out", "again.py"]) == 0
    assert "withdrawn" not in all_text("all.zip", (study.parent / "all.zip").read_bytes())
    assert repeats("again.py", tcore.load_result("all.zip"))


def test_a_file_of_labels_stays_in_the_script(tmp_path, monkeypatch, faces):
    monkeypatch.chdir(tmp_path)
    np.save("images.npy", faces[:, :12].swapaxes(0, 1))
    np.save("people.npy", np.arange(12) % 3)
    out = ["--out", "again.py", "--out", "result.npz"]
    assert main(["factorize", "images.npy", "people.npy", *RANKS, "--drop", "4", *out]) == 0
    assert repeats("again.py", tcore.load_result("result.npz"))
    assert set(runpy.run_path("again.py")["data"].labels) == {0, 1, 2}


def pictures_in(report):
    found = re.findall(r"data:image/(?:png|jpeg);base64,([\w+/=]+)", report.read_text())
    return [Image.open(io.BytesIO(base64.b64decode(text))) for text in found]


def test_the_notice_says_how_large_the_pictures_are_held(study, tmp_path, capsys):
    report = tmp_path / "report.html"
    assert main(["factorize", str(study), *RANKS, "--size", "14x12", "--out", str(report)]) == 0
    notice = capsys.readouterr().err.partition("What you save")[2]
    assert (25, 25) in [picture.size for picture in pictures_in(report)]
    assert "25 × 25" in notice


@pytest.mark.parametrize("steps", [[], ["--size", "8x8"], ["--rotate", "90"]])
def test_what_a_crop_removed_changes_no_export(tmp_path, faces, rng, steps):
    saved = []
    for version in "ab":
        (folder := tmp_path / version / "faces").mkdir(parents=True)
        for index in range(6):
            picture = rng.integers(256, size=(25, 25, 3), dtype="u1")
            picture[5:20, 4:21] = faces[5:20, index, 4:21, None] * [255, 200, 150]
            Image.fromarray(picture).save(folder / f"{index}.png")
        out = folder.parent / "out"
        crop = ["--crop", "5", "20", "4", "21", *steps]
        assert main(["factorize", str(folder), *RANKS, *crop, "--out", f"{out}/"]) == 0
        saved.append({name: (out / name).read_bytes() for name in ("report.html", "figure.png")})
    assert saved[0] == saved[1]


@pytest.mark.parametrize(
    "command", ["factorize sample --r1 2 --r2 2 --method", "reproduce noise --tensors 1 --method"]
)
@pytest.mark.parametrize("target", ["mine.py", "neighbour_of_mine.py"])
def test_a_methods_files_are_not_overwritten(tmp_path, monkeypatch, command, target):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("sys.path", list(sys.path))
    monkeypatch.delitem(sys.modules, "neighbour_of_mine", raising=False)
    (tmp_path / "neighbour_of_mine.py").write_text(METHOD)
    (tmp_path / "mine.py").write_text("from neighbour_of_mine import first\n")
    before = (tmp_path / target).read_text()
    assert main([*command.split(), "mine.py:first", "--out", target]) == 2
    assert (tmp_path / target).read_text() == before


@pytest.mark.parametrize("printed", [0, 5, 11])
def test_a_printed_index_drops_its_image_or_is_refused_with_what_does(tmp_path, capsys, printed):
    saved = tmp_path / "result.npz"
    command = ["factorize", "sample", "--size", "6x6", "--limit", "12", *RANKS, "--out", str(saved)]
    assert main(command) == 0
    names = tcore.load_result(saved).names
    capsys.readouterr()
    assert main([*command, "--drop", str(printed)]) == 2
    remedy = shlex.split(re.search(r"give (--drop '.*?')", capsys.readouterr().err)[1])
    assert main([*command, *remedy]) == 0
    assert tcore.load_result(saved).names == names[:printed] + names[printed + 1 :]


def test_after_a_drop_the_printed_images_are_named(tmp_path, capsys):
    saved = tmp_path / "result.npz"
    assert main(["factorize", "sample", "--drop", "0", *RANKS, "--out", str(saved)]) == 0
    result, said = tcore.load_result(saved), capsys.readouterr().err
    assert all(f"{index} is '{result.names[index]}'" in said for index in result.cols)
