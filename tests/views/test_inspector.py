import html
import re
from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose
from PIL import Image

import tcore
from tcore.data.files.file import File
from tcore.data.files.own_output import is_own_output
from tcore.data.formats import HEAD_BYTES
from tcore.inputs.dataset import Dataset
from tcore.views.inspector import page as inspector_page
from tests.views.saved import decoded, dense_weights, embedded, held_images


def scene_of(page):
    return embedded(page.html)["inspector"]["scene"]


def inspected(data):
    return tcore.inspector(tcore.fit(data, [0, 1], [0, 1]), data)


def circular(subscripts, first, second):
    """A t-product by its definition, as a sum of shifted tubes."""
    shifts = range(first.shape[2])
    return sum(np.einsum(subscripts, first[:, :, k], np.roll(second, k, 2)) for k in shifts)


@pytest.fixture(scope="module")
def small():
    data = tcore.load("sample", (12, 10), limit=20)
    return tcore.factorize(data, 4, 5), data


def test_wrong_arguments_and_other_data_are_refused(small):
    result, data = small
    for arguments, message in [
        ((data, result), r"inspector\(result, data\)"),
        ((None, data), r"inspector\(result, data\)"),
        ((result, data.tensor[:, :9]), "fitted to"),
        ((result, data.tensor[:, ::-1]), "fitted to"),
        ((result, data.tensor[0]), "three axes"),
        ((result, -data.tensor), "negative"),
    ]:
        with pytest.raises(tcore.InputError, match=message):
            tcore.inspector(*arguments)


def test_a_saved_result_gives_the_same_scene(small, tmp_path):
    result, data = small
    tcore.save_result(result, tmp_path / "result.npz")
    loaded = tcore.inspector(tcore.load_result(tmp_path / "result.npz"), data)
    ours, theirs = scene_of(loaded), scene_of(tcore.inspector(result, data))
    for part in ("set", "marks", "place"):
        assert ours[part] == theirs[part]
    assert_allclose(ours["result"]["errors"][1], theirs["result"]["errors"][1], atol=1e-12)


@pytest.mark.parametrize("method", ["greedy", "spa+"])
def test_the_factors_in_the_file_multiply_to_the_rebuild(small, method):
    tensor = small[1].tensor
    result = tcore.factorize(tensor, 4, 5, method)
    scene = scene_of(tcore.inspector(result, tensor))["result"]
    assert scene["picks"] == [result.rows.tolist(), result.cols.tolist()]
    tube = 1 if scene["pixels"] else 10
    core = decoded(scene["cores"][0]).reshape(5, 4, tube)
    of_rows = dense_weights(scene["weights"][0], 4, tube)
    of_images = dense_weights(scene["weights"][1], 5, tube)
    representatives = circular("ia,bak->bik", of_rows, core)
    images = circular("jb,bik->jik", of_images, representatives).reshape(20, 12, 10)
    rebuilt = images.transpose(1, 0, 2)
    assert_allclose(rebuilt, result.reconstruct(), atol=1e-6)
    errors = np.linalg.norm(tensor - rebuilt, axis=(0, 2)) / np.linalg.norm(tensor, axis=(0, 2))
    assert_allclose(scene["errors"][1], errors, atol=1e-6)
    supplied = of_images.sum(axis=2) * representatives.sum(axis=(1, 2))
    assert scene["clusters"] == supplied.argmax(axis=1).tolist()


DATA = {
    "8-bit": (lambda faces: Dataset(np.rint(255 * faces[:, :9]) / 255), 1),
    "resized": (lambda _: tcore.load("sample", (12, 10), limit=9), 2),
    "one bright pixel": (lambda faces: Dataset(np.where(faces == faces.max(), 70, faces)), 4),
    "levels to 255": (lambda faces: 255 * faces[:, :9], 4),
    "tiny numbers": (lambda faces: 1e-60 * faces[:5, :9], 4),
    "huge numbers": (lambda faces: 1e60 * faces[:5, :9], 4),
    "synthetic": (lambda _: tcore.synthesize((9, 12, 3), (3, 2)), 4),
}


@pytest.mark.parametrize("kind", DATA)
def test_the_values_in_the_file_are_right_to_the_printed_digits(faces, kind):
    make, size = DATA[kind]
    data = make(faces)
    tensor, scene = getattr(data, "tensor", data), scene_of(inspected(data))["set"]
    assert scene["images"]["indices"] == list(range(tensor.shape[1]))
    assert scene["images"]["values"]["size"] == size
    last_digit = 10.0 ** (np.floor(np.log10(scene["range"][1])) - scene["digits"])
    assert scene["digits"] >= 4
    assert np.abs(held_images(scene) - tensor).max() <= 0.5001 * last_digit


@pytest.mark.parametrize("shape", [(1, 1, 1), (1, 4, 3), (5, 1, 2), (6, 5, 1)])
@pytest.mark.parametrize("method", ["greedy", "spa+"])
def test_the_smallest_plain_arrays_open_on_an_entry_of_theirs(rng, shape, method):
    tensor = 1 + rng.random(shape)
    page = tcore.inspector(tcore.factorize(tensor, 1, 1, method), tensor.tolist())
    scene = scene_of(page)
    entry = tuple(scene["place"][name] for name in ("row", "face", "column"))
    assert held_images(scene["set"])[entry] == pytest.approx(tensor[entry])
    assert len(scene["set"]["map"]["places"]) == shape[1]
    assert not re.search(r"[\[,:]-?(NaN|Infinity)", str(re.findall("data-view.*", page.html)))


def test_planted_slices_and_constraints_are_marked():
    data = tcore.synthesize((9, 12, 3), (3, 2))
    result = tcore.factorize(data, 3, 2, exclude_rows=[0, 1], keep_cols=[7])
    scene = scene_of(tcore.inspector(result, data))
    assert scene["set"]["planted"] == [data.planted.rows.tolist(), data.planted.cols.tolist()]
    assert (scene["marks"]["excluded"], scene["marks"]["kept"]) == ([[0, 1], []], [[], [7]])


@pytest.mark.parametrize("room", [0, 3, 30, 100])
def test_a_large_set_keeps_the_images_that_matter_and_counts_the_rest(monkeypatch, room):
    data = tcore.load("sample", (12, 10))
    result = tcore.factorize(data, 4, 5)
    monkeypatch.setattr(inspector_page, "PIXEL_BUDGET", room * 12 * 10 * 2)
    page = tcore.inspector(result, data)
    scene = scene_of(page)
    held = scene["set"]["images"]["indices"]
    assert held == sorted(set(held)) and len(held) == max(1, room)
    assert scene["place"]["face"] in held
    assert_allclose(held_images(scene["set"]), data.tensor[:, held], atol=1e-4)
    if room >= 30:
        assert {*result.cols.tolist(), np.argmax(scene["result"]["errors"][1])} <= set(held)
    counts = [100 - len(held), len(held)] if room < 100 else []
    assert list(map(int, re.findall(r"\d+", page.left_out))) == counts
    assert page.left_out in html.unescape(page.html)
    assert len(scene["set"]["map"]["places"]) == len(scene["result"]["clusters"]) == 100


def test_names_labels_and_the_title_stay_text(faces):
    texts = ["</script><script>alert(1)</script>", "<!--", '"><img src=x>', "{{ 7 }}", "é\n\u2028"]
    data = Dataset(faces[:, :5], np.array(texts), texts, title=texts[0], credit=texts[2])
    page, plain = inspected(data), inspected(replace(data, labels=None, names=list("abcde")))
    assert scene_of(page)["set"]["names"] == scene_of(page)["set"]["labels"] == texts
    assert page.html.count("<") == plain.html.count("<")
    for text in (page.html, page._repr_html_()):
        assert texts[0] not in text and texts[2] not in text


def test_the_file_has_no_dropped_name_and_no_path_and_is_known_as_ours(faces, tmp_path):
    folder = tmp_path / "private-place" / "set"
    folder.mkdir(parents=True)
    for index, name in enumerate(["a", "b", "withdrawn", "c"]):
        Image.fromarray(np.uint8(255 * faces[:, index])).save(folder / f"{name}.png")
    page = inspected(tcore.load(folder, drop=["withdrawn.png"]))
    page.save(folder / "mine.html")
    content = (folder / "mine.html").read_bytes()
    assert content.decode() == page.html
    assert scene_of(page)["set"]["names"] == ["a.png", "b.png", "c.png"]
    assert "withdrawn" not in page.html and "private-place" not in page.html
    assert is_own_output(File.of("mine.html", content), content[:HEAD_BYTES])
    assert tcore.load(folder).tensor.shape[1] == 4
