"""Uploads on the Data page: preparing them, and opening the results that were saved from them."""

import gc
import io
import weakref
from dataclasses import replace

import numpy as np
import pytest
import streamlit as st
from PIL import Image
from skimage.data import astronaut

import tcore
from pages.kit.session.remembered import session
from pages.kit.session.upload import NewImageFiles, UploadedFiles
from pages.kit.widgets.dropzone import hand_over
from pages.kit.widgets.texts import with_controls
from tcore.cli import main
from tcore.data.prepare import prepare
from tcore.export.matching import matched
from tcore.export.result_file import result_bytes
from tcore.export.writers import zipped
from tests.pages.visitor import (
    held,
    said,
    session_of,
    shown_shape,
)
from tests.tiers import tiered


def png(pixels):
    stream = io.BytesIO()
    Image.fromarray(pixels).save(stream, "PNG")
    return stream.getvalue()


@pytest.fixture
def portraits():
    return [
        (f"{at}.png", png(astronaut()[8 * at : 260 + at, 110 - 9 * at : 340])) for at in range(4)
    ]


@pytest.fixture
def uploaded(visit, run):
    def uploaded(files, app=None):
        app = app or visit("Data", data="sample")
        session_of(app).uploads.dropped_files = UploadedFiles(files)
        return run(app)

    return uploaded


def labelled(widgets, label):
    return next(one for one in widgets if one.label.startswith(label))


def opened_result(app, run, name, content):
    session_of(app).saved_file = name, content
    run(app)
    opened = session_of(app).uploads.opened_result
    return opened.result if opened else None


@pytest.mark.parametrize(
    "flags",
    tiered(
        ["--size 14x12", "--faces --size 14x12"],
        ["--faces --rotate 90 --crop 2 40 3 50 --size 9x8", "--size 9x14 --resize pad --free-core"],
    ),
)
def test_a_result_of_the_command_finds_its_upload(uploaded, run, portraits, tmp_path, flags):
    for name, content in portraits:
        (tmp_path / name).write_bytes(content)
    out = tmp_path / "everything.zip"
    assert main(["factorize", str(tmp_path), *f"--r1 3 --r2 2 {flags} --out {out}".split()]) == 0
    result = opened_result(uploaded(portraits), run, out.name, out.read_bytes())
    np.testing.assert_allclose(
        result.reconstruct(), tcore.load_result(out).reconstruct(), atol=1e-5
    )


@pytest.mark.parametrize("pin_core", [True, False])
@pytest.mark.parametrize("method", ["greedy", "spa+"])
def test_data_matches_up_to_rounding_and_brightness_and_no_further(faces, rng, method, pin_core):
    tensor = faces[::2, :20, ::2]
    result = tcore.factorize(tensor, 4, 5, method, pin_core=pin_core)
    brighter = tcore.Dataset(np.float32(13 * tensor).astype(float))
    found = matched(result, brighter)
    assert found.digest == brighter.digest
    np.testing.assert_allclose(found.reconstruct(), 13 * result.reconstruct(), atol=1e-4)
    other, unpicked = tensor.copy(), min(set(range(20)) - set(result.cols))
    other[:, unpicked] = faces[::2, 50, ::2]
    for wrong in (other, tensor[:, ::-1], tensor + 0.01, 0 * tensor, tensor[1:]):
        assert matched(result, tcore.Dataset(wrong)) is None


@pytest.mark.parametrize("steps", [{}, {"size": (31, 29)}, {"size": (19, 17)}], ids=str)
def test_a_result_from_dim_16_bit_data_opens_whatever_was_taken_for_white(
    uploaded, run, faces, steps
):
    values = np.uint16(5000 * faces[:, :12])
    as_in_the_first_release = tcore.load(tcore.Dataset(values / 65535), **steps)
    result = tcore.fit(as_in_the_first_release, [3, 9], [1, 4, 7])
    result = replace(result, source={"origin": ["a"], "arguments": {}, "preparation": steps})
    app = uploaded([(f"{at}.png", png(values[:, at])) for at in range(12)])
    found = opened_result(app, run, "result.npz", result_bytes(result))
    np.testing.assert_allclose(found.core, result.core * 65535 / values.max(), rtol=1e-3)


def test_a_refused_result_is_named_and_the_waiting_one_stays(visit, run, rng):
    app = visit("Data", data="sample", view="saved")
    opened_result(app, run, "a.npz", result_bytes(tcore.fit(rng.random((4, 5, 6)), [0], [1])))
    opened_result(app, run, "b.npz", b"no result")
    assert "b.npz" in said(app.error) and "4 × 5 × 6" in said(app.info)
    assert session_of(app).uploads.result_without_data.shape == (4, 5, 6)


def test_the_face_crop_replaces_a_manual_crop_and_ends_with_its_upload(uploaded, run, portraits):
    app = uploaded(portraits)
    for is_wanted in (True, False):
        labelled(app.slider, "Crop, top").set_value((11, 63))
        assert session_of(run(app)).settings.crop
        labelled(app.toggle, "Crop each photograph").set_value(is_wanted)
        assert session_of(run(app)).settings.crop is None
        assert "crop" in app.warning[0].value
    labelled(app.toggle, "Crop each photograph").set_value(True)
    app = uploaded(portraits[:2], run(app))
    assert not labelled(app.toggle, "Crop each photograph").value
    assert "4 files" in said(app.info) and shown_shape(app)[1] == 2


def test_a_failed_upload_leaves_the_good_one_whole(uploaded, run, portraits):
    app = uploaded([("cut.png", portraits[0][1][:99])], uploaded(portraits))
    assert "cut" in app.error[0].value
    labelled(app.toggle, "Crop each photograph").set_value(True)
    assert session_of(run(app)).uploads.data_set.hints == {"faces": True}
    assert session_of(app).uploads.data_set.data.tensor.shape[1] == 4
    labelled(app.button, "Forget these files").click()
    assert not run(app).error
    assert labelled(app.toggle, "Crop each photograph").value


def test_a_failed_hint_can_be_taken_back(uploaded, run, portraits):
    app = uploaded(portraits)
    labelled(app.text_input, "Encoding").set_value("gbk")
    labelled(app.button, "Read again").click()
    assert "encoding" in said(run(app).error)
    labelled(app.button, "Go back to the last reading").click()
    assert not run(app).error
    assert not labelled(app.text_input, "Encoding").value


def test_no_widget_keeps_a_replaced_upload(uploaded, run, portraits):
    app = uploaded(portraits)
    labelled(app.toggle, "Crop each photograph").set_value(True)
    run(run(app).switch_page("pages/Inspect.py"))
    uploads = session_of(app).uploads
    old = [weakref.ref(uploads.data_set), weakref.ref(uploads.accepted_files)]
    old.append(weakref.ref(held(app, "data").data.tensor))
    uploaded(portraits[:2], run(app.switch_page("pages/Data.py")))
    gc.collect()
    assert [one() for one in old] == [None] * 3


def test_a_result_is_told_from_the_data_beside_it(faces, portraits, monkeypatch):
    def sorted_out(*files):
        taken = []
        monkeypatch.setattr(st, "session_state", {})
        hand_over(list(files), taken.extend)
        return session().saved_file, taken

    result = "result.npz", result_bytes(tcore.fit(faces, [3], [5]))
    exports = [result, ("figure.png", portraits[0][1]), ("rebuilt/0.png", portraits[1][1])]
    in_folder = [(f"run/{name}", content) for name, content in exports]
    everything, with_data = ("all.zip", zipped(in_folder)), ("a.zip", zipped([result, *portraits]))
    assert sorted_out(("renamed", result[1])) == (("renamed", result[1]), [])
    assert sorted_out(everything) == (everything, [])
    assert sorted_out(*in_folder) == (in_folder[0], [])
    assert sorted_out(*portraits, everything) == (everything, portraits)
    for data in (with_data, ("cut.zip", everything[1][:-30]), exports[1], ("empty", b"")):
        assert sorted_out(data) == (None, [data])


def test_apply_names_what_it_skips_and_crops_to_faces(visit, run, portraits, tmp_path):
    app = visit("Apply", data="sample", r1=4, r2=3, repeats=1)
    session_of(app).uploads.new_image_files = NewImageFiles(
        [*portraits[:2], ("cut.png", portraits[2][1][:99])]
    )
    assert "cut.png" in said(run(app).warning)
    labelled(app.toggle, "Crop each photograph").set_value(True)
    for name, content in portraits[:2]:
        (tmp_path / name).write_bytes(content)
    expected = prepare(tcore.load(tmp_path, faces=True), size=(25, 25)).tensor
    np.testing.assert_allclose(held(run(app), "new_images").data.tensor, expected)
    images = weakref.ref(session_of(app).uploads.new_images)
    labelled(app.button, "Back to the held-out").click()
    run(app)
    gc.collect()
    assert images() is None


def test_faces_are_sought_again_after_a_rotation(uploaded, run):
    app = uploaded([("side.png", png(np.rot90(astronaut()[:260, 110:340], -1)))])
    labelled(app.toggle, "Crop each photograph").set_value(True)
    on_its_side = held(run(app), "data").data.tensor
    labelled(app.selectbox, "Rotate").set_value(90)
    shown = held(run(app), "data").data.tensor

    def likeness_to_the_face(tensor):
        face = tcore.load([astronaut()[:260, 110:340]], tensor.shape[::2], faces=True).tensor
        return np.corrcoef(tensor.ravel(), face.ravel())[0, 1]

    assert likeness_to_the_face(np.rot90(on_its_side, axes=(0, 2))) < 0.8
    assert likeness_to_the_face(shown) > 0.95


def test_a_size_keeps_its_proportions_unless_it_is_unlocked(visit, run):
    app = visit("Data", data="sample", crop="0,24,0,12")
    labelled(app.number_input, "Height").set_value(16)
    assert session_of(run(app)).settings.size == (16, 8)
    labelled(app.toggle, "Keep the proportions").set_value(False)
    labelled(run(app).number_input, "Width").set_value(20)
    assert session_of(run(app)).settings.size == (16, 20)
    labelled(app.toggle, "Keep the proportions").set_value(True)
    assert session_of(run(app)).settings.size == (16, 8)


def test_messages_name_the_controls():
    message = with_controls(
        'Give image_axis=1, order="F" or image_shape=(height, width) (order C).'
    )
    assert message == "Give “Image axis: 1”, “Order: column by column” or “Image shape”."
