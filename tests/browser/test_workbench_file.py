"""The workbench as a saved file, against the block-circulant definition."""

import io
from dataclasses import replace

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

import tcore
from tcore.views.inspector import page as inspector_page
from tests.browser.waiting import eventually
from tests.browser.workbench import Workbench, numbers, records

M, N, P = 12, 24, 9
LABELS = np.array([f"p{index % 3}" for index in range(N)])
NAMES = [f"photo-{index:02}.png" for index in range(N)]


def product(left, right):
    return tcore.fold(tcore.bcirc(left) @ tcore.unfold(right), left.shape[2])


def rebuilt_of(result):
    return product(product(result.left, result.core), result.right).reshape(
        -1, N, result.left.shape[2]
    )


def error_of(data, rebuilt, images):
    whole = data.tensor[:, images]
    return 100 * np.linalg.norm(whole - rebuilt[:, images]) / np.linalg.norm(whole)


@pytest.fixture(scope="module")
def data():
    tensor = tcore.load("sample", (M, P), limit=N).tensor
    return tcore.Dataset(tensor, LABELS, NAMES, title="Two dozen")


@pytest.fixture(scope="module")
def result(data):
    return tcore.fit(data, [1, 5, 10], [17, 2, 9, 20])


@pytest.fixture(scope="module")
def rebuilt(result):
    return rebuilt_of(result)


@pytest.fixture
def bench(saved, result, data):
    return Workbench(saved(tcore.inspector(result, data)))


def test_a_drag_in_any_pane_moves_the_one_crosshair(bench, data, rebuilt):
    bench.drag(bench.cell("lateral", 0, 0, (M, P)), bench.cell("lateral", 8, 2, (M, P)))
    assert bench.entry[::2] == (8, 2)
    bench.drag(bench.cell("horizontal", 0, 0, (P, N)), bench.cell("horizontal", 7, 13, (P, N)))
    assert bench.entry == (8, 13, 7)
    bench.page.mouse.click(*bench.cell("frontal", 3, 21, (M, N)))
    assert bench.entry == (3, 21, 7)

    tensor = data.tensor
    assert bench.greys("lateral", (M, P)) == pytest.approx(tensor[:, 21], abs=0.005)
    assert bench.greys("horizontal", (P, N)) == pytest.approx(tensor[3].T, abs=0.005)
    assert bench.greys("frontal", (M, N)) == pytest.approx(tensor[:, :, 7], abs=0.005)
    value, copy = tensor[3, 21, 7], rebuilt[3, 21, 7]
    assert bench.values == pytest.approx([value, copy, value - copy], abs=1.01e-4)

    bench.page.mouse.move(*bench.cell("horizontal", 1, 4, (P, N)))
    told = numbers(bench.root.locator(".tip").inner_text())
    assert told[:5] == pytest.approx([4, 3, 1, tensor[3, 4, 1], rebuilt[3, 4, 1]], abs=5.1e-5)


def test_every_tensor_has_its_slices(bench, data, result, rebuilt):
    bench.go_to(7, 4, 2)
    for name, tensor in {"Rebuilt": rebuilt, "Residual": data.tensor - rebuilt}.items():
        bench.button(name).click()
        assert bench.slice("lateral") == pytest.approx(tensor[:, 4], abs=1.01e-4)
        assert bench.slice("horizontal") == pytest.approx(tensor[7].T, abs=1.01e-4)
        assert bench.slice("frontal") == pytest.approx(tensor[:, :, 2], abs=1.01e-4)

    # Picks stand in the order of their indices, and shifts have 0 in the middle.
    by_index, shifts = np.argsort(result.cols), np.arange(-4, 5)
    bench.button("Core").click()
    bench.go_to(5, 9, 3)
    assert bench.slice("lateral") == pytest.approx(data.tensor[[1, 5, 10], 9], abs=1e-6)
    assert bench.slice("horizontal") == pytest.approx(data.tensor[5, [2, 9, 17, 20]].T, abs=1e-6)
    bench.button("P1").click()
    bench.go_to(7, 5, -1)
    assert bench.slice("lateral") == pytest.approx(result.left[:, 1, shifts], abs=1e-6)
    assert bench.slice("frontal") == pytest.approx(result.left[:, :, -1], abs=1e-6)
    bench.button("P2").click()
    bench.go_to(17, 4, 0)
    assert bench.slice("lateral") == pytest.approx(result.right[by_index, 4][:, shifts], abs=1e-6)
    assert bench.slice("horizontal") == pytest.approx(result.right[0][:, shifts].T, abs=1e-6)
    assert bench.values == pytest.approx([result.right[0, 4, 0]], abs=1e-5)


def test_a_wipe_shows_one_tensor_on_each_side_and_is_saved_so(bench, data, rebuilt):
    bench.go_to(0, 4, 0)
    bench.choose("Wipe to", "Rebuilt")
    bench.root.locator(".lateral input").fill("0.33")
    expected = np.hstack([data.tensor[:, 4, :3], rebuilt[:, 4, 3:]])
    assert bench.greys("lateral", (M, P))[1:] == pytest.approx(expected[1:], abs=0.005)
    picture = Image.open(io.BytesIO(bench.saved("lateral", "PNG"))).convert("L")
    cells = np.asarray(picture.resize((P, M), Image.Resampling.NEAREST)) / 255
    assert cells == pytest.approx(expected, abs=0.005)


def test_the_residual_is_green_where_the_rebuild_is_too_dark(bench, data, rebuilt):
    bench.go_to(0, 4, 0)
    bench.button("Residual").click()
    residual = (data.tensor - rebuilt)[1:, 4, 1:]
    ends = [np.unravel_index(at, residual.shape) for at in (residual.argmax(), residual.argmin())]
    dark, bright = bench.colours(
        "lateral", [bench.cell("lateral", i + 1, k + 1, (M, P)) for i, k in ends]
    )
    assert dark[1] > dark[0] and bright[1] < bright[0]


def test_the_keys_move_the_crosshair_and_step_from_pick_to_pick(bench):
    bench.go_to(6, 10, 4)
    for key in ("ArrowDown", "ArrowLeft", "PageDown"):
        bench.canvas("lateral").press(key)
    assert bench.entry == (7, 11, 3)
    bench.canvas("horizontal").press("Shift+ArrowRight")
    assert bench.entry == (7, 21, 3)
    seen = []
    for key in ("r", "r", "Shift+R", "k", "k", "Shift+K"):
        bench.canvas("frontal").press(key)
        seen.append(bench.entry[:2])
    assert seen == [(7, 2), (7, 9), (7, 2), (10, 2), (1, 2), (10, 2)]


def test_picks_are_marked_at_the_edges(bench):
    left = [bench.cell("lateral", row, -0.5, (M, P)) for row in range(M)]
    below = [bench.cell("frontal", M - 0.5, image, (M, N)) for image in range(N)]
    of_rows = bench.colours("lateral", [(x - 7, y) for x, y in left])
    of_images = bench.colours("frontal", [(x, y + 11) for x, y in below])
    assert np.flatnonzero((of_rows[:, :3] == (0xE6, 0x8A, 0)).all(1)).tolist() == [1, 5, 10]
    assert np.flatnonzero((of_images[:, :3] == (0x2B, 0x8C, 0xDB)).all(1)).tolist() == [
        2,
        9,
        17,
        20,
    ]


def test_the_images_can_be_ordered(bench, data, rebuilt):
    errors = [error_of(data, rebuilt, [image]) for image in range(N)]
    clusters = [int(line["cluster"]) for line in bench.table("image-map")]
    for name, keys in {"worst": np.negative(errors), "label": LABELS, "cluster": clusters}.items():
        bench.choose("Order", name)
        order = np.argsort(keys, kind="stable")
        assert bench.slice("frontal") == pytest.approx(data.tensor[:, order, P // 2], abs=6e-5)


def test_a_pane_zooms_about_the_pointer_and_pans(bench):
    spot = bench.cell("lateral", 3, 2, (M, P))
    bench.page.mouse.move(*spot)
    bench.page.mouse.wheel(0, -240)
    expect(bench.root.locator(".lateral.zoomed")).to_be_visible()
    assert bench.cell("lateral", 3, 2, (M, P))[1] == pytest.approx(spot[1], abs=1)
    entry = bench.entry
    bench.page.keyboard.down("Shift")
    bench.drag(spot, (spot[0], spot[1] - 60))
    bench.page.keyboard.up("Shift")
    assert bench.entry == entry
    bench.page.mouse.click(spot[0], spot[1] - 60)
    assert bench.entry[::2] == (3, 2)

    bench.go_to(M - 1, 0, P - 1)
    box, (x, y) = (
        bench.canvas("lateral").bounding_box(),
        bench.cell("lateral", M - 1, P - 1, (M, P)),
    )
    assert x < box["x"] + box["width"] and y < box["y"] + box["height"]
    bench.canvas("lateral").press("0")
    assert bench.cell("lateral", 3, 2, (M, P)) == pytest.approx(spot)


def tile_pixels(tile):
    rgba = tile.locator(".base").evaluate(
        "node => [...node.getContext('2d').getImageData(0, 0, node.width, node.height).data]"
    )
    return np.reshape(rgba, (-1, 4))[:, :3] / 255


@pytest.mark.parametrize("part", ["of-image", "of-slice"])
def test_the_tiles_add_up_to_the_rebuild(bench, result, rebuilt, part):
    bench.go_to(7, 4, 2)
    expected = rebuilt[:, 4] if part == "of-image" else rebuilt[7].T
    tiles = bench.root.locator(f".{part} :is(.of-pick, .rest):visible").all()
    total = sum(numbers(tile.inner_text())[0] * tile_pixels(tile)[:, 0] for tile in tiles)
    assert total.reshape(expected.shape) == pytest.approx(expected, abs=0.015)

    tubes = result.right[:, 4] if part == "of-image" else result.left[7]
    picks = (result.cols if part == "of-image" else result.rows).tolist()
    saved = np.zeros_like(tubes)
    for line in bench.table(part):
        pick, shift, weight, _ = map(float, line.values())
        saved[picks.index(pick), int(shift)] = weight
    assert saved == pytest.approx(tubes, abs=1e-6)


def test_a_pick_shows_what_leans_on_it(bench, result, rebuilt):
    bench.go_to(5, 9, 0)
    own = product(product(result.left, result.core[:, 2:3]), result.right[2:3])
    shares = own.sum(axis=(0, 2)) / rebuilt.sum(axis=(0, 2))
    first = bench.root.locator(".of-image .plate").first
    most = np.argsort(-shares)[1]  # after itself
    assert numbers(first.inner_text()) == [round(100 * shares[most]), most]
    assert (
        numbers(bench.root.locator(".of-image .remark").inner_text())[0] == sum(shares >= 0.1) - 1
    )

    own = product(result.left[:, 1:2], product(result.core[1:2], result.right))
    shares = own.sum(axis=(1, 2)) / rebuilt.sum(axis=(1, 2))
    most_row = np.argsort(-shares)[1]
    tile = bench.root.locator(".of-slice .plate").first
    assert numbers(tile.inner_text()) == [round(100 * shares[most_row]), most_row]
    first.click()
    assert bench.entry[1] == most


def test_the_legend_and_the_search_select(bench, data, rebuilt):
    errors = {label: error_of(data, rebuilt, label == LABELS) for label in set(LABELS)}
    worst = max(errors, key=errors.get)
    members = np.flatnonzero(worst == LABELS)
    bench.root.locator(".groups button").first.click()
    rest = error_of(data, rebuilt, worst != LABELS)
    assert numbers(bench.facts.inner_text())[:3] == [8, round(errors[worst], 1), round(rest, 1)]
    expect(bench.facts).to_contain_text(worst)
    assert bench.entry[1] in members
    assert bench.slice("frontal") == pytest.approx(data.tensor[:, members, P // 2], abs=6e-5)
    mean = tile_pixels(bench.root.locator(".summary .plate").first)[:, 0].reshape(M, P)
    assert mean == pytest.approx(data.tensor[:, members].mean(axis=1), abs=0.005)
    colours = tile_pixels(bench.root.locator(".summary .plate").last)
    residual = (data.tensor - rebuilt)[:, members].mean(axis=1).ravel()
    assert np.corrcoef(colours[:, 1] - colours[:, 2], residual)[0, 1] > 0.95

    bench.search("PHOTO-1")
    names = records(bench.download(bench.button("Save names").click))
    assert [line["name"] for line in names] == NAMES[10:20]
    bench.search("nobody")
    expect(bench.root.get_by_role("alert")).to_contain_text("nobody")
    assert numbers(bench.facts.inner_text())[0] == 10
    bench.canvas("lateral").press("Escape")
    assert bench.slice("frontal").shape == (M, N)


def test_a_lasso_selects_what_it_encloses(bench):
    dots = bench.dots()
    across = np.sort(dots[:, 0])
    gap = np.diff(across)[4:-4].argmax() + 4
    middle, box = across[gap : gap + 2].mean(), bench.canvas("image-map").bounding_box()
    left, top, bottom = box["x"] + 2, box["y"] + 2, box["y"] + box["height"] - 2
    bench.button("Lasso").click()
    bench.drag((left, top), (middle, top), (middle, bottom), (left, bottom))
    names = records(bench.download(bench.button("Save names").click))
    assert [int(line["image"]) for line in names] == np.flatnonzero(dots[:, 0] < middle).tolist()

    bench.drag((left, top), (left + 5, top), (left + 5, top + 5))
    expect(bench.root.get_by_role("alert")).to_be_visible()
    assert numbers(bench.facts.inner_text())[0] == len(names)


def test_pointing_on_the_map_draws_lines_to_the_representatives(bench, result):
    dots = bench.dots()
    heaviest = [int(line["cluster"]) for line in bench.table("image-map")]
    image = np.linalg.norm(dots - dots[heaviest], axis=1).argmax()
    on_line = np.linspace(dots[image], dots[heaviest[image]], 30).tolist()

    def blue():
        red, _, blue, opacity = bench.colours("image-map", on_line).T
        return np.mean((blue > red + 80) & (opacity > 150))

    before = blue()
    bench.page.mouse.move(*dots[image])
    expect(bench.root.locator(".tip")).to_contain_text(NAMES[image])
    assert blue() > max(0.4, 2 * before)
    bench.page.mouse.click(*dots[image])
    assert bench.entry[1] == image


def test_the_map_has_dots_from_afar_and_portraits_from_near(saved):
    tensor = np.random.default_rng(0).random((8, 900, 8))
    bench = Workbench(saved(tcore.inspector(tcore.fit(tensor, [0], [0]), tensor)))
    share_of_grey = """canvas => {
        const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
        let grey = 0;
        for (let at = 0; at < data.length; at += 4) {
            grey += data[at + 3] === 255 && data[at] === data[at + 2];
        }
        return grey / (data.length / 4);
    }"""
    assert bench.canvas("image-map").evaluate(share_of_grey) < 0.01
    for _ in range(2):
        bench.canvas("image-map").press("+")
    assert bench.canvas("image-map").evaluate(share_of_grey) > 0.05


def test_a_matrix_method_has_slices_and_key_pixels(saved, data):
    result = tcore.factorize(data, 10, 4, "spa+")
    flat = result.left[:, :, 0] @ result.core[:, :, 0] @ result.right[:, :, 0]
    rebuilt = flat.reshape(M, P, N).transpose(0, 2, 1)
    bench = Workbench(saved(tcore.inspector(result, data)))
    bench.go_to(7, 4, 2)
    bench.button("Rebuilt").click()
    assert bench.slice("horizontal") == pytest.approx(rebuilt[7].T, abs=1e-6)
    assert bench.slice("frontal") == pytest.approx(rebuilt[:, :, 2], abs=1e-6)
    bench.canvas("lateral").press("k")
    row, _, column = bench.entry
    assert row * P + column in result.rows
    bench.button("P1").click()
    assert bench.slice("frontal") == pytest.approx(
        result.left[:, np.argsort(result.rows), 0], abs=1e-6
    )


def test_planted_slices_are_marked(saved):
    data = tcore.synthesize((10, 14, 4), (3, 2))
    result = tcore.fit(data, [0], [0])
    bench = Workbench(saved(tcore.inspector(result, data)))
    below = [bench.cell("frontal", 9.5, image, (10, 14)) for image in range(14)]
    colours = bench.colours("frontal", [(x, y + 17) for x, y in below])
    is_ink = (colours[:, :3] < 60).all(axis=1) & (colours[:, 3] > 200)
    assert set(np.flatnonzero(is_ink)) == set(data.planted.cols)


@pytest.mark.parametrize("scale", [1e-9, 250, 1e12])
def test_values_of_any_size_are_printed_to_six_digits(saved, scale):
    tensor = scale * np.random.default_rng(1).random((5, 6, 3))
    bench = Workbench(saved(tcore.inspector(tcore.fit(tensor, [0, 1], [0, 1]), tensor)))
    bench.go_to(3, 4, 1)
    assert bench.values[0] == pytest.approx(tensor[3, 4, 1], rel=2e-5)


def test_a_colour_set_is_added_up_in_colour(saved, data, result):
    originals = [
        (255 * data.tensor[:, at, :, None] * (1, 0.5, 0.2)).astype("u1") for at in range(N)
    ]
    bench = Workbench(saved(tcore.inspector(result, replace(data, originals=originals))))
    for tile in bench.root.locator(".of-image .plate:visible").all():
        red, _, blue = tile_pixels(tile).mean(axis=0)
        assert red > blue + 0.1


def test_a_file_that_leaves_out_pixels_shows_the_rest(saved, data, result, rebuilt, monkeypatch):
    monkeypatch.setattr(inspector_page, "PIXEL_BUDGET", 10 * 2 * M * P)
    bench = Workbench(saved(tcore.inspector(result, data)))
    assert numbers(bench.page.locator(".left-out").inner_text()) == [14, 10]
    held = sorted({int(line["image"]) for line in bench.table("frontal")})
    assert len(held) == 10 and set(result.cols) <= set(held)
    assert bench.slice("frontal") == pytest.approx(data.tensor[:, held, P // 2], abs=6e-5)
    absent = min(set(range(N)) - set(held))
    bench.go_to(3, absent, 3)
    assert bench.values == pytest.approx([rebuilt[3, absent, 3]], abs=6e-5)
    bench.button("Rebuilt").click()
    assert bench.slice("frontal") == pytest.approx(rebuilt[:, :, 3], abs=1e-6)
    expect(bench.button("Factorize these")).to_be_hidden()


def test_names_and_labels_stay_text(saved, data, result):
    name = '</script><img src=x onerror="document.title=1">'
    odd = replace(data, names=[name] * N, labels=np.array(["=1+1", "<b>x"] * (N // 2)))
    bench = Workbench(saved(tcore.inspector(result, odd)))
    expect(bench.root.locator(".lateral .under")).to_contain_text(name)
    bench.search("=1+1")
    line = records(bench.download(bench.button("Save names").click))[0]
    assert (line["name"], line["label"]) == (name, "'=1+1")
    assert not bench.root.locator("img").count()


@pytest.mark.parametrize("shape", [(1, 1, 1), (1, 5, 4), (4, 1, 1)])
def test_the_smallest_tensors_open(saved, shape):
    tensor = np.arange(1.0, 1 + np.prod(shape)).reshape(shape)
    bench = Workbench(saved(tcore.inspector(tcore.fit(tensor, [0], [0]), tensor)))
    for name in ("Residual", "Core", "P1", "P2", "Data"):
        bench.button(name).click()
        for pane in ("lateral", "frontal", "image-map"):
            bench.canvas(pane).press("ArrowRight")
    assert bench.values[0] == pytest.approx(tensor[bench.entry])


def test_fingers_move_the_crosshair_and_pinch(browser, tmp_path, result, data):
    tcore.inspector(result, data).save(tmp_path / "saved.html")
    page = browser.new_page(viewport={"width": 390, "height": 800}, has_touch=True, is_mobile=True)
    page.goto((tmp_path / "saved.html").as_uri())
    bench, session = Workbench(page), page.context.new_cdp_session(page)

    def touch(*frames):
        for step, spots in enumerate(frames):
            points = [{"x": x, "y": y, "id": finger} for finger, (x, y) in enumerate(spots)]
            kind = "touchMove" if step else "touchStart"
            session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
        session.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})

    assert page.evaluate("document.documentElement.scrollWidth") == 390
    page.touchscreen.tap(*bench.cell("lateral", 2, 6, (M, P)))
    eventually(lambda: bench.entry[::2] == (2, 6))
    touch(*([bench.cell("lateral", 8, column, (M, P))] for column in range(5)))
    eventually(lambda: bench.entry[::2] == (8, 4))
    x, y = bench.cell("lateral", 5, 4, (M, P))
    touch(*([(x - reach, y), (x + reach, y)] for reach in (20, 30, 40, 60)))
    expect(bench.root.locator(".lateral.zoomed")).to_be_visible()
    assert bench.entry[::2] == (8, 4)

    x, y = bench.cell("horizontal", 7, 3, (P, N))
    entry = bench.entry
    touch(*([(x, y - way)] for way in (0, 10, 30, 60)))
    eventually(lambda: page.evaluate("scrollY") > 0)
    assert bench.entry == entry
    page.close()
