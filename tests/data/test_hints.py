"""A hint is obeyed or refused, a remedy works, and the limits judge only what is kept."""

import ast
import re
import shutil
import subprocess
import zipfile
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

import tcore
from tcore.data import limits
from tcore.data.files import DamagedError
from tcore.data.load import load_uploads
from tcore.data.readers import run_worker
from tcore.errors import HintError, InputError
from tests.data.kinds import flat, hdf5, table, workbook
from tests.tiers import tiered

GROUPS = np.repeat([0, 1, 2], 4)
NAMES = np.array(["Zoë", "Åsa", "Jörg"])[GROUPS]


def _files(encode, faces):
    return [(f"{NAMES[at]}/{at}.png", encode.image(face)) for at, face in enumerate(faces)]


def _one(name, write):
    return lambda encode, faces: [(name, write(encode, faces))]


def _named_rows(faces):
    return [[name, *row] for name, row in zip(NAMES, (flat(faces) + 0.5).tolist(), strict=True)]


QUICK = {
    "folder": _files,
    "tar": _one("a.tar", lambda e, x: e.tar(_files(e, x))),
    "gif": _one("a.gif", lambda e, x: e.pages(x, "GIF")),
    "tiff": _one("a.tif", lambda e, x: e.tiff(x)),
    "colour tiff": _one(
        "a.tif", lambda e, x: e.tiff(np.stack([x, x // 2, x // 3], 3), photometric="rgb")
    ),
    "video": _one("a.mkv", lambda e, x: e.video(x, "matroska")),
    "npy": _one("a.npy", lambda e, x: e.npy(x)),
    "npy files": lambda e, x: [
        (f"{NAMES[at]}/{at}.npy", e.npy(image)) for at, image in enumerate(x)
    ],
    "npz": _one("a.npz", lambda e, x: e.npz(X=flat(x), y=GROUPS)),
    "tensor": _one("a.npz", lambda e, x: e.npz(tensor=x.transpose(1, 0, 2))),
    "mat": _one("a.mat", lambda e, x: e.mat(X=x.transpose(1, 2, 0), y=GROUPS)),
    "mat4": _one("a.mat", lambda e, x: e.mat4(X=flat(x.swapaxes(1, 2)) / 255)),
    "octave": _one("a.mat", lambda e, x: e.octave(X=x.transpose(1, 2, 0))),
    "idx": _one("a.idx", lambda e, x: e.idx(x)),
    "csv": _one("a.csv", lambda e, x: e.csv(_named_rows(x))),
    "libsvm": _one("a.libsvm", lambda e, x: e.libsvm(NAMES, x)),
}
SLOW = {
    "xlsx": _one("a.xlsx", lambda e, x: workbook(Faces=table(x, GROUPS))),
    "hdf5": _one("a.h5", lambda e, x: hdf5(e, {"X": x, "y": GROUPS})),
    "parquet": _one("a.parquet", lambda e, x: e.parquet(X=flat(x).tolist(), y=GROUPS)),
    "encoded": _one("a.parquet", lambda e, x: e.parquet(X=list(map(e.image, x)), y=GROUPS)),
}
FORMATS = QUICK | SLOW
every_format = pytest.mark.parametrize("name", tiered(QUICK, SLOW))

# The values of each hint contradict each other, so no two can rightly give the same data.
CONTRADICTIONS = {
    "variable": ["X", "absent"],
    "labels": ["y", "absent", False],
    "image_axis": [0, 1, 2],
    "image_shape": [(25, 20), (20, 25), (10, 50), (7, 7)],
    "order": ["C", "F"],
    "channels": ["grey", "interleaved", "planes"],
    "plain": [False, True],
    "encoding": ["utf-8", "cp1251"],
    "decimal": [".", ","],
}


_ANSWERS = {}


@pytest.fixture(autouse=True)
def one_process_for_each_file(monkeypatch):
    """A worker is told no hint but the variable, and starting it takes most of the time."""
    run = run_worker._run

    def remembered(worker, contents, budget):
        key = worker, *contents, repr(budget), limits.MAX_UNPACKED_BYTES, limits.MAX_ARRAYS
        if key not in _ANSWERS:
            _ANSWERS[key] = run(worker, contents, budget)
        return _ANSWERS[key]

    monkeypatch.setattr(run_worker, "_run", remembered)


def _outcome(files, **hints):
    try:
        data = load_uploads(files, **hints)
    except InputError:
        return None
    return data.digest, data.labels_key


@pytest.mark.parametrize("hint", CONTRADICTIONS)
@every_format
def test_a_hint_is_obeyed_or_refused(encode, faces, name, hint):
    if (name, hint) == ("xlsx", "decimal"):
        rows = [[f"{value},5" for value in row] for row in flat(faces)]
        files = [("a.xlsx", workbook(Text=rows))]
    else:
        files = FORMATS[name](encode, faces)
    assert _outcome(files)
    outcomes = [_outcome(files, **{hint: value}) for value in CONTRADICTIONS[hint]]
    accepted = [outcome for outcome in outcomes if outcome is not None]
    assert len(set(accepted)) == len(accepted)


@pytest.mark.parametrize("source", ["sample", "lamps", np.ones((3, 9, 9))], ids=str)
@pytest.mark.parametrize("hint", [{"encoding": "gbk"}, {"decimal": ","}, {"variable": "X"}])
def test_what_is_no_file_refuses_the_hints_for_files(source, hint):
    with pytest.raises(HintError):
        tcore.load(source, **hint)


def _remedies(text):
    """Each run of keywords in a message, such as order="F", image_axis=1."""
    keyword = r'\w+=(?:"[^"]*"|\(\d+, \d+\)|\d+)'
    for run in re.findall(rf"{keyword}(?:, {keyword})*", text):
        call = ast.parse(f"f({run})").body[0].value
        yield {keyword.arg: ast.literal_eval(keyword.value) for keyword in call.keywords}


@pytest.mark.parametrize("limit", [{"MAX_IMAGES": 7}, {"MAX_ENTRIES": 3000}], ids=str)
@every_format
def test_what_is_kept_is_judged_and_the_remedy_works(encode, faces, monkeypatch, name, limit):
    files = FORMATS[name](encode, faces)
    steps = [{"limit": 5, "seed": 3}]
    if "MAX_ENTRIES" in limit:
        steps.append({"size": (15, 12)})
    if load_uploads(files).labels is not None:
        steps.append({"per_label": 2})
    expected = [load_uploads(files, **keywords) for keywords in steps]
    monkeypatch.setattr(limits, *next(iter(limit.items())))
    with pytest.raises(limits.LimitError, match="limit") as refusal:
        load_uploads(files)
    (remedy,) = _remedies(str(refusal.value))
    assert load_uploads(files, **remedy).tensor.shape[1] == remedy["limit"]
    for keywords, right in zip(steps, expected, strict=True):
        data = load_uploads(files, **keywords)
        assert (data.digest, data.names, data.labels_key) == (
            right.digest,
            right.names,
            right.labels_key,
        )


def test_a_limit_also_lifts_the_limit_on_files(encode, faces, monkeypatch):
    monkeypatch.setattr(limits, "MAX_FILES", 8)
    with pytest.raises(limits.LimitError) as refusal:
        load_uploads(_files(encode, faces))
    assert load_uploads(_files(encode, faces), **next(_remedies(str(refusal.value)))).names


@every_format
def test_what_a_note_suggests_gives_other_data(encode, faces, name):
    files = FORMATS[name](encode, faces)
    data = load_uploads(files)
    for remedy in _remedies(" ".join(data.notes)):
        assert load_uploads(files, **remedy).digest != data.digest


@pytest.mark.parametrize("kind", ["npz", "mat", "hdf5", "files"])
def test_a_variable_that_is_not_wanted_does_not_count(
    encode, faces, assert_holds, monkeypatch, kind
):
    arrays = {"x_train": np.zeros((2000, 25, 20), "u1"), "x_test": faces, "y_test": GROUPS}
    files, variable = {
        "npz": ([("a.npz", encode.npz(**arrays))], "x_test"),
        "mat": ([("a.mat", encode.mat(**arrays))], "x_test"),
        "hdf5": ([("a.h5", encode.hdf5(lambda root: _compressed(root, arrays)))], "x_test"),
        "files": (
            [(f"{key}.npy", encode.npy(array)) for key, array in arrays.items()],
            "x_test.npy",
        ),
    }[kind]
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 500_000)
    with pytest.raises(limits.LimitError, match="limit"):
        load_uploads(files)
    data = load_uploads(files, variable=variable)
    assert_holds(data, faces)
    assert data.labels.tolist() == GROUPS.tolist()


def _compressed(root, arrays):
    for name, array in arrays.items():
        root.create_dataset(name, data=array, compression="gzip")


@pytest.mark.parametrize("kind", ["zip", "hdf5", "mat", "zipped hdf5"])
def test_bytes_count_once(encode, rng, monkeypatch, kind):
    noise = rng.integers(256, size=(60, 40, 40), dtype=np.uint8)
    content = {
        "zip": encode.zip([("a.npy", encode.npy(noise))], zipfile.ZIP_STORED),
        "hdf5": hdf5(encode, {"X": noise}),
        "mat": encode.mat(X=noise),
        "zipped hdf5": encode.zip([("a.h5", hdf5(encode, {"X": noise}))]),
    }[kind]
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", round(1.2 * noise.size))
    assert load_uploads([("a", content)], image_axis=0).tensor.shape == (40, 60, 40)


@pytest.mark.parametrize(
    ("name", "decoder"),
    [("video", "video._frame"), ("tiff", "tiff._planes")],
)
def test_too_many_images_are_refused_before_any_is_decoded(
    encode, faces, monkeypatch, name, decoder
):
    files = FORMATS[name](encode, np.tile(faces[:, :4, :4], (8, 1, 1)))
    monkeypatch.setattr(limits, "MAX_IMAGES", 20)
    monkeypatch.setattr(f"tcore.data.readers.{decoder}", None)
    with pytest.raises(limits.TooManyError, match="96 images"):
        load_uploads(files)


@pytest.mark.parametrize("limit", [("MAX_IMAGES", 96), ("MAX_ENTRIES", 96 * 16)], ids=str)
@pytest.mark.parametrize("header", [[], [["Faces"], ["class", *range(16)]]], ids=["bare", "titled"])
def test_a_workbook_just_past_a_limit_is_refused_by_its_first_rows(
    faces, monkeypatch, limit, header
):
    rows = flat(np.tile(faces[:, :4, :4], (8, 1, 1))).tolist()
    rows = [*header, *([at % 3, *row] if header else row for at, row in enumerate(rows))]
    monkeypatch.setattr(limits, *limit)
    monkeypatch.setattr("tcore.data.readers.tables.workbook._CHUNK", 4999)
    assert len(load_uploads([("a.xlsx", workbook(A=rows))], image_shape=(4, 4)).names) == 96
    # Had the last row been parsed, the error would be about its text.
    with pytest.raises(limits.TooManyError, match="97 images"):
        load_uploads([("a.xlsx", workbook(A=[*rows, ["text"] * len(rows[-1])]))])


@pytest.mark.parametrize("packing", ["zip", "tar.gz", "two zips", "loose"])
def test_exactly_as_many_files_as_the_limit_are_read(encode, faces, monkeypatch, tmp_path, packing):
    for name, content in (files := _files(encode, faces)):
        (tmp_path / "set" / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / "set" / name).write_bytes(content)
    if packing == "two zips":
        files = [("a.zip", encode.zip(files[:5])), ("b.zip", encode.zip(files[5:]))]
    elif packing != "loose":  # these have entries for their folders too
        kind = "zip" if packing == "zip" else "gztar"
        files = [
            ("a", Path(shutil.make_archive(tmp_path / "a", kind, tmp_path / "set")).read_bytes())
        ]
    monkeypatch.setattr(limits, "MAX_FILES", 12)
    assert len(load_uploads(files).names) == 12
    monkeypatch.setattr(limits, "MAX_FILES", 11)
    with pytest.raises(limits.TooManyError, match="11 files"):
        load_uploads(files)


@every_format
def test_labels_can_be_listed(encode, faces, name):
    files, labels = FORMATS[name](encode, faces), np.arange(12) % 5
    data = load_uploads(files, labels=labels, only=[1, 3])
    found = np.abs(255 * data.tensor[:, :, None] - faces.transpose(1, 0, 2)[:, None]).sum((0, 3))
    assert len(data.labels) == 5
    if name not in ("colour tiff", "mat4", "tar"):  # these hold other values, or another order
        assert data.labels.tolist() == labels[found.argmin(axis=1)].tolist()
    with pytest.raises(HintError, match=r" 11 .* 12 "):
        load_uploads(files, labels=list(labels[1:]))


def test_listed_labels_reach_what_is_no_file(faces):
    for source in (faces, tcore.load(faces), list(map(Image.fromarray, faces))):
        assert tcore.load(source, labels=NAMES, only=["Åsa"]).indices.tolist() == [4, 5, 6, 7]
    assert tcore.load("sample", labels=range(100), only=[7]).names == ["face 7"]
    for wrong in (True, 1.5, {1, 2}, np.eye(12), [[1, 2], [3]], [None] * 12):
        with pytest.raises(InputError, match="labels"):
            tcore.load(faces, labels=wrong)


def test_small_files_share_a_process_and_damage_is_still_named(
    encode, faces, assert_holds, monkeypatch
):
    started, run = [], subprocess.run
    monkeypatch.setattr(subprocess, "run", lambda *a, **k: started.append(a) or run(*a, **k))
    files = [(f"{at}.h5", hdf5(encode, {"image": face})) for at, face in enumerate(faces)]
    assert_holds(load_uploads(files), faces)
    assert len(started) == 1
    files[7] = "7.h5", files[7][1][:900]
    with pytest.raises(DamagedError, match=r"7\.h5"):
        load_uploads(files)


def test_a_lack_of_memory_is_named_wherever_it_happens(faces, encode, monkeypatch):
    def fail(error):
        def call(*_, **__):
            raise error

        return call

    files = _files(encode, faces)
    for place, error in [
        ("prepare.subsample", MemoryError()),
        ("readers.image._grey", OSError("out of memory when reading image file")),
    ]:
        monkeypatch.setattr(f"tcore.data.{place}", fail(error))
        with pytest.raises(limits.LimitError, match="memory"):
            load_uploads(files)
