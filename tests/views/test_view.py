import html
import re
from dataclasses import replace

import numpy as np
import pytest

import tcore
from tcore.cli import main
from tcore.data.catalogue import CATALOGUE
from tcore.data.prepare import prepare
from tcore.data.terms import sharing_notice
from tcore.export.report import document, first_screen
from tcore.inputs.dataset import Dataset
from tests.tiers import tiered
from tests.views.saved import embedded, pictures


def scene_of(page, view="equation"):
    return embedded(page.html)[view]["scene"]


def words(page):
    body = re.search(r"<main>.*</main>", page.html, re.DOTALL)[0]
    body = re.sub(r"<script.*?</script>", "", body)
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", body)).split())


def left_out(page):
    return "".join(re.findall(r'class="note left-out">(.*?)</p>', page.html))


@pytest.fixture(scope="module")
def small():
    data = tcore.load("sample", (12, 10), limit=20)
    return tcore.factorize(data.tensor, 4, 5), data


def test_the_lamps_are_whole_in_under_three_megabytes():
    data = tcore.load("lamps")
    page = tcore.view(tcore.factorize(data.tensor, 24, 9), data)
    assert len(page.html.encode()) < 3e6
    assert len(scene_of(page)["images"]) == 80
    assert [len(axis["points"]) for axis in scene_of(page, "rank_curves")["axes"]] == [48, 18]
    assert not left_out(page)


def test_the_baselines_are_those_that_numpy_computes(small):
    result, data = small
    tensor, said = data.tensor, words(tcore.view(result, data))

    def score(missed):
        return f"{100 * (1 - missed / np.linalg.norm(tensor)):.2f}"

    mean = np.linalg.norm(tensor - tensor.mean(axis=1, keepdims=True))
    assert f"The mean face {score(mean)}" in said
    spectrum = np.linalg.svd(np.fft.fft(tensor).transpose(2, 0, 1), compute_uv=False)
    assert f"t-SVD bound {score(np.linalg.norm(spectrum[:, 4:]) / np.sqrt(10))}" in said
    draws = [tcore.select(tensor, 4, 5, "random", seed).cols for seed in range(3)]
    scores = [tcore.fit(tensor, result.rows, cols).score for cols in draws]
    assert f"Random representatives {np.mean(scores):.2f}" in said
    values = np.linalg.svd(tensor.transpose(1, 0, 2).reshape(20, -1), compute_uv=False)
    fitting = result.storage.bytes // (4 * (120 + 20))
    for rank in (fitting, fitting + 1):
        assert f"Plain SVD of rank {rank} {score(np.linalg.norm(values[rank:]))}" in said


def view_of_noise(shape, ranks):
    """Noise does not compress. One profile for all rows keeps the fits quick."""
    (m, n, p), rng = shape, np.random.default_rng(0)
    tensor = rng.random((m, 1, 1)) * rng.random((1, n, p)) + 0.02 * rng.random(shape)
    return tcore.view(tcore.fit(tensor, range(ranks[0]), range(ranks[1])), tensor, face=n - 1)


@pytest.mark.parametrize("shape", tiered([(6, 900, 5)], [[400, 380, 40], [3000, 200, 8]]))
def test_a_large_set_keeps_to_the_stated_size_by_showing_fewer_images(shape):
    page = view_of_noise(shape, (2, 2))
    assert len(page.html.encode()) <= 6e6
    shown = [image["index"] for image in scene_of(page)["images"]]
    assert {0, 1, shape[1] - 1} < set(shown)
    assert shown == sorted(shown)
    assert {str(len(shown)), str(shape[1])} <= set(re.findall(r"\d+", left_out(page)))


def test_images_too_large_for_a_live_sum_give_a_still_page_with_smaller_pictures(monkeypatch):
    for module in (first_screen, document):
        monkeypatch.setattr(module, "LIVE_BYTES", 30_000)
    monkeypatch.setattr(document, "MOST_BYTES", 500_000)
    page = view_of_noise((600, 5, 30), (2, 2))
    assert len(page.html.encode()) <= 500_000
    assert not embedded(page.html)
    assert max(max(picture.shape) for picture in pictures(page.html)) < 600
    assert left_out(page).count("500 kB") == 2  # for the sum, and for the pictures


@pytest.mark.parametrize("shape", [(1, 1, 1), (1, 4, 3), (5, 1, 2), (6, 5, 1)])
@pytest.mark.parametrize("method", ["greedy", "spa+"])
def test_the_smallest_tensors_can_be_viewed(shape, method):
    tensor = 1e-9 * (1 + np.random.default_rng(0).random(shape))
    result = tcore.factorize(tensor, 1, 1, method)
    assert f"This result {result.score:.2f}" in words(tcore.view(result, tensor))


def test_a_saved_result_is_viewed_with_its_names(small, tmp_path):
    result, data = small
    tcore.save_result(replace(result, names=[f"n{j}.png" for j in range(20)]), tmp_path / "r.npz")
    page = tcore.view(tcore.load_result(tmp_path / "r.npz"), data.tensor)
    assert f"n{result.cols[0]}.png" in words(page)


def test_saving_first_says_whose_pictures_the_file_holds(small, tmp_path, caplog, capsys):
    result, data = small
    page = tcore.view(result, Dataset(data.tensor, title="bad \udc80 name"))
    page.save(tmp_path / "page.html")
    assert (tmp_path / "page.html").read_text("utf-8") == page.html
    assert "your own pictures" in caplog.text
    command = ["factorize", "sample", "--size", "8x7", "--r1", "2", "--r2", "2", "--out"]
    assert main([*command, str(tmp_path / "report.html")]) == 0
    assert CATALOGUE["sample"].terms in capsys.readouterr().err


def test_a_catalogue_set_keeps_its_terms_when_it_is_prepared(small):
    data = replace(small[1], credit=CATALOGUE["umist"].credit)
    assert CATALOGUE["umist"].terms in sharing_notice(prepare(data, rotate=90, limit=5))
    assert CATALOGUE["umist"].terms in words(tcore.view(small[0], data))
    assert "Sample faces" in sharing_notice(tcore.synthesize(kind="faces"))
    assert "free of terms" in sharing_notice(tcore.synthesize())


def test_bad_arguments_are_named(small, tmp_path):
    result, data = small
    for arguments, keywords, message in [
        ((data, result), {}, "result first"),
        ((result, data.tensor[:, :9]), {}, "not the tensor that the result was fitted to"),
        ((result, data.tensor[0]), {}, "three axes"),
        ((result, data), {"face": 20}, "from 0 to 19"),
        ((result, data), {"link": "javascript:alert(1)"}, "starts with http"),
    ]:
        with pytest.raises(tcore.InputError, match=message):
            tcore.view(*arguments, **keywords)
    with pytest.raises(tcore.InputError, match="Cannot write"):
        tcore.view(result, data).save(tmp_path / "absent/page.html")
