"""The switch for alignment, and what follows from it on the other pages."""

import base64
import io
import re

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from PIL import Image

import tcore
from pages.kit.session.upload import NewImageFiles
from tcore.cli import main
from tcore.data.load import load_uploads
from tcore.experiments.split import Split
from tcore.export.result_file import result_bytes
from tcore.export.writers import zipped
from tests.align.planted import as_files, moved, saved
from tests.pages.visitor import held, markup, numbers_in, session_of


def mean_shown(me, when):
    [address] = re.findall(rf'base64,([^"]+)" alt="[^"]*{when} alignment', markup(me.app))
    return np.asarray(Image.open(io.BytesIO(base64.b64decode(address))).convert("L")) / 255


def test_the_switch_aligns_and_shows_the_mean_before_and_after(visitor):
    me = visitor("Data", data="sample").set("Align")
    assert me.link["align"] == "1"
    before, after = (tcore.load("sample", align=align).tensor for align in (False, True))
    assert_array_equal(held(me.app, "data").data.tensor, after)
    assert_allclose(mean_shown(me, "before"), before.mean(axis=1), atol=0.005)
    assert_allclose(mean_shown(me, "after"), after.mean(axis=1), atol=0.005)
    assert_array_equal(held(me.set("Align", False).app, "data").data.tensor, before)


def test_an_upload_its_new_images_and_its_saved_result_share_one_reference(visitor):
    files = as_files(moved())
    me = visitor().upload("set.zip", zipped(files)).set("Align").go("Explore")
    content, result = me.download("result.npz"), me.saved_result()
    assert result.reference == load_uploads(files, align=True).reference
    new = as_files([*moved(3, seed=1), np.zeros((60, 50))])
    session_of(me.go("Apply").app).uploads.new_image_files = NewImageFiles(new)
    expected = load_uploads(new, align=result.reference).tensor
    assert_allclose(held(me.run().app, "new_images").data.tensor, expected, atol=1e-6)
    assert "3.png" in me.words.replace("\\", "")
    assert me.go("Data").set("Align", False).open_result(content).link["align"] == "1"


def test_a_result_of_the_command_opens_and_can_be_unaligned(visitor, tmp_path):
    flags = "--align --size 12x10 --r1 4 --r2 2 --out r.npz"
    images = moved(shape=(120, 100), stripes=0.1)  # so that only reading them again gives the same
    files = as_files(images)
    saved(images, tmp_path / "set")
    assert main(["factorize", "set", *flags.split()]) == 0
    me = visitor().upload("set.zip", zipped(files)).open_result((tmp_path / "r.npz").read_bytes())
    assert session_of(me.app).uploads.opened_result
    assert held(me.go("Data").app, "data").data.reference == tcore.load_result("r.npz").reference
    assert any("aligned" in caption.value for caption in me.go("Explore").app.caption)
    assert held(me.go("Data").set("Align", False).app, "data").data.reference is None
    assert me.go("Explore").ranks == [4, 2]


def test_an_aligned_result_turns_the_switch_on_even_if_nothing_had_moved(visitor):
    result = tcore.factorize(tcore.load("lamps", (24, 20), align=True), 4, 2)
    me = visitor("Data", data="lamps", size="24x20").open_result(result_bytes(result))
    assert me.link["align"] == "1"


@pytest.mark.parametrize("view", ["new", "rows"])
def test_apply_shows_and_scores_what_was_aligned_among_the_seen(visitor, view):
    me = visitor("Apply", data="sample", align=1, r1=4, r2=3, repeats=1, view=view)
    split = Split(tcore.load("sample", align=True), 0.5)
    assert_allclose(held(me.app, "split display").data.tensor, split.whole_data().tensor)
    if view == "new":
        new = tcore.transform(tcore.factorize(split.seen_data(), 4, 3), split.held_out())
        assert round(new.score, 1) in numbers_in(me.words)


def test_recognition_shows_what_was_aligned_among_the_seen(visitor):
    files = [(f"{'ab'[at % 2]}/{name}", png) for at, (name, png) in enumerate(as_files(moved()))]
    me = visitor(repeats=1).upload("set.zip", zipped(files)).set("Align").go("Apply", "who")
    split = Split(load_uploads(files, align=True), 0.5)
    assert_allclose(held(me.app, "split display").data.tensor, split.whole_data().tensor)
