import base64
import json
import re

import numpy as np
import pytest
from numpy.testing import assert_allclose
from PIL import Image
from skimage.data import astronaut

import tcore
from tcore.analysis.quality import Errors
from tcore.analysis.result import Analysis
from tcore.views.equation import scene
from tcore.views.equation.scene import SceneBuilder
from tcore.views.parts import overview
from tcore.views.parts.colour import rebuilt_pictures
from tcore.views.parts.display import Display
from tcore.views.rank_curves import scene as path_scene


def unpack(text, kind):
    return np.frombuffer(base64.b64decode(text), kind)


def dense(packed, picks, p):
    starts = unpack(packed["starts"], "<u4")
    lines = np.zeros((len(starts) - 1, picks * p))
    line = np.repeat(np.arange(len(lines)), np.diff(starts))
    places = unpack(packed["places"], "<u4" if packed["isWide"] else "<u2")
    lines[line, places] = (unpack(packed["roots"], "<u2") / 65535) ** 2
    return packed["scale"] * lines.reshape(len(lines), picks, p)


def slices(packed, p):
    peaks = np.array(packed["peaks"])[:, None, None]
    shares = unpack(packed["levels"], f"<u{packed['size']}") / (256 ** packed["size"] - 1)
    return (shares.reshape(len(peaks), -1, p) * peaks).swapaxes(0, 1)


def rebuilt(sent):
    p = sent["width"]
    right = dense(sent["right"], len(sent["cols"]), p).swapaxes(0, 1)
    if sent["filled"]:
        return tcore.tprod(slices(sent["filled"], p), right)
    return tcore.tprod(dense(sent["left"], len(sent["rows"]), p), slices(sent["core"], p), right)


def builder_of(data, result, order=None, budget=scene.BUDGET):
    errors = Errors.of(data.tensor, result).by_image
    return SceneBuilder(
        Display(data), result, result.right, errors, order or range(len(errors)), budget=budget
    )


@pytest.mark.parametrize("budget", [1_500_000, 60_000, 14_000, 6_000])
def test_pages_fit_the_budget_cover_the_set_and_stay_true(budget):
    data = tcore.load("sample", (20, 18), originals=True)
    result = tcore.factorize(data.tensor, 5, 30, "tcur-size", pin_core=False)
    order = list(range(99, -1, -1))
    builder, truth, seen = builder_of(data, result, order, budget), result.reconstruct(), []
    while len(seen) < 100:
        sent = builder.scene(order[len(seen)])
        images = [entry["index"] for entry in sent["images"]]
        assert len(json.dumps(sent)) < budget + 1500
        assert_allclose(rebuilt(sent), truth[:, images], atol=1e-4)
        seen += images
        assert sent["next"] == order[len(seen) % 100]
    assert seen == order


def test_a_large_set_stays_under_two_megabytes():
    data = tcore.load("lamps", (192, 160))
    result = tcore.fit(data.tensor, range(192), range(0, 80, 2))
    sent = builder_of(data, result).scene(41)
    assert len(json.dumps(sent)) + len(overview.representatives(result, Display(data))) < 2e6


def test_a_row_is_numbered_by_its_index_alone():
    data = tcore.load("sample")
    html = overview.key_rows(tcore.fit(data.tensor, [20, 3, 11], [0]), Display(data))
    assert re.findall(r">(\d+)<", html) == ["3", "11", "20"]


def sent_path(data, result, room=10**7):
    display, analysis = Display(data), Analysis(data, result)
    errors = analysis.errors.by_image
    sent = SceneBuilder(display, result, result.right, errors, range(len(errors))).scene(0)
    budget = len(json.dumps(sent)) + room
    return analysis.path(), sent, path_scene.path_scene(display, analysis, sent, budget)


@pytest.mark.parametrize("room", [10**7, 30_000, 100])
def test_a_path_sends_the_points_that_fit_and_each_is_true(room):
    data = tcore.load("sample", (14, 12), limit=40)
    result = tcore.factorize(data.tensor, 5, 6)
    path, _, sent = sent_path(data, result, room)
    assert len(json.dumps(sent)) < room + 2500
    assert [len(axis["curve"]) for axis in sent["axes"]] == [10, 12]
    counts = [len(axis["points"]) for axis in sent["axes"]]
    assert {10**7: counts == [10, 12], 30_000: 2 < min(counts) < 9, 100: counts == [0, 0]}[room]
    blocks = [slices(block, 12) for block in sent["core"]]
    for axis in sent["axes"]:
        for rank, point in axis["points"].items():
            truth = path.at(**{axis["name"]: rank})
            r1, r2, p = truth.core.shape
            core = np.hstack([block[:r1] for block in blocks[: 1 + (r2 > 6)]])[:, :r2]
            left, right = dense(point["left"], r1, p), dense(point["right"], r2, p).swapaxes(0, 1)
            assert_allclose(tcore.tprod(left, core, right), truth.reconstruct(), atol=2e-4)
            errors = Errors.of(data.tensor, truth).by_image
            assert_allclose(unpack(point["errors"], "<f4"), errors, atol=1e-6)


@pytest.mark.further
def test_the_lamps_are_sent_with_every_rank():
    data = tcore.load("lamps")
    _, sent, path = sent_path(data, tcore.factorize(data.tensor, 24, 9))
    assert [len(axis["points"]) for axis in path["axes"]] == [48, 18]
    assert len(json.dumps(sent)) + len(json.dumps(path)) < 1.6e6


@pytest.fixture
def colour_set(tmp_path, rng):
    """Mixes of three colour pictures and their shifts, the three first."""
    bases = [astronaut()[top : top + 96 : 4, 170:266:4] / 255 for top in (30, 120, 300)]
    mixes = [
        sum(share * np.roll(base, shift, 1) for share, base in zip(shares, bases, strict=True))
        for shift, shares in enumerate(rng.dirichlet(np.ones(3), 5))
    ]
    pictures = np.rint(255 * np.array(bases + mixes)).astype("u1")
    for index, picture in enumerate(pictures):
        Image.fromarray(picture).save(tmp_path / f"{index}.png")
    return tcore.load(tmp_path, originals=True), pictures


def test_the_weights_of_the_grey_images_rebuild_their_colour(colour_set):
    data, pictures = colour_set
    result = tcore.fit(data.tensor, range(24), range(3))
    copies = np.array(rebuilt_pictures(Display(data), result, result.right), float)
    assert np.abs(copies - pictures).max() <= 3
    grey = rebuilt_pictures(Display(data, sharp=False), result, result.right)
    assert {picture.mode for picture in grey} == {"L"}


@pytest.mark.parametrize(("method", "r1"), [("greedy", 6), ("spa+", 30)])
def test_the_grey_of_a_colour_rebuild_is_the_grey_rebuild(colour_set, method, r1):
    data, _ = colour_set
    result = tcore.factorize(data.tensor, r1, 3, method)
    sent = builder_of(data, result).scene(0)
    shape = {"width": result.core.shape[2]}
    red, green, blue = (rebuilt(sent | shape | channel) for channel in sent["channels"])
    assert np.abs(red - blue).mean() > 0.03
    assert_allclose(0.299 * red + 0.587 * green + 0.114 * blue, rebuilt(sent | shape), atol=0.004)
