import io
import re
import zipfile

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect
from skimage.data import astronaut

import tcore
from benchmarks.driver import settle
from tcore.data.prepare import prepare
from tests.browser.the_sum import assert_shows
from tests.browser.waiting import copied_by
from tests.tiers import tiered

LABELS = ["anna", "<img src=x onerror=alert(1)>", "![b](c) :red[d] $e$"]


def archive(faces, name="people.zip"):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as zipped:
        for index in range(18):
            picture = io.BytesIO()
            Image.fromarray(np.uint8(255 * faces[:, index, 2:22])).save(picture, "PNG")
            zipped.writestr(f"{LABELS[index % 3]}/{index}.png", picture.getvalue())
    return {"name": name, "mimeType": "application/zip", "buffer": content.getvalue()}


def upload(page, file):
    settle(page)
    page.locator("input[type=file]:not([webkitdirectory])").set_input_files(file)


def tab_with_upload(tab, server, faces):
    page = tab(f"{server}/Data")
    upload(page, archive(faces))
    expect(page.get_by_text("18 images of 25 × 20, 3 labels")).to_be_visible()
    settle(page)
    return page


def go(page, name):
    page.locator(".st-key-navigation").get_by_role("link", name=name).click()
    expect(page).to_have_title(re.compile(name))
    settle(page)


def open_saved(page, path):
    settle(page)
    page.get_by_role("radio", name="Saved result").click()
    expect(page.get_by_text("A saved result")).to_be_visible()
    expect(page.locator("input[type=file]")).to_have_count(1)
    upload(page, path)


def test_upload_explore_download_and_open_again(tab, server, faces, tmp_path):
    page = tab(f"{server}/Data")
    upload(page, archive(faces))
    expect(page.get_by_text("18 images of 25 × 20, 3 labels")).to_be_visible()
    expect(page.locator(".sheet img")).to_have_count(18)
    expect(page.locator(".sheet").get_by_text(LABELS[1])).to_have_count(6)
    settle(page)

    go(page, "Explore")
    expect(page.get_by_text("Representative images: 9 of 18")).to_be_visible()
    page.get_by_role("slider", name="Representative images").press("ArrowLeft")
    expect(page.get_by_text("Error with 8 representatives")).to_be_visible()
    expect(page).to_have_url(re.compile("r2=8"))
    expect(page.get_by_text("Representative images: 8 of 18")).to_be_visible()
    settle(page)
    page.get_by_role("button", name="Download").click()
    with page.expect_download() as download:
        page.get_by_role("button", name="result.npz").click()
    download.value.save_as(tmp_path / "result.npz")
    saved = tcore.load_result(tmp_path / "result.npz")
    assert (saved.shape, len(saved.cols), len(saved.names)) == ((25, 18, 20), 8, 18)

    other = tab(page.url.replace("/?", "/Data?"))
    expect(other.get_by_text("does not travel with a link")).to_be_visible()
    expect(other.get_by_text("100 faces of 25 × 25")).to_be_visible()
    open_saved(other, tmp_path / "result.npz")
    expect(other.get_by_text("It was made from people.zip")).to_be_visible()
    settle(other)
    other.reload()
    expect(other.get_by_text("It was made from people.zip")).to_be_visible()
    settle(other)
    other.get_by_role("radio", name="Your files").click()
    expect(other.locator("input[type=file]")).to_have_count(2)
    upload(other, archive(faces))
    expect(other.get_by_text("Opened from a file.")).to_be_visible()
    expect(other.locator(".gallery.representatives b")).to_have_text(list(map(str, saved.cols)))


@pytest.mark.further
def test_a_result_saved_from_python_finds_its_catalogue_set(tab, server, tmp_path):
    result = tcore.fit(tcore.load("sample", (14, 11)).tensor, [2, 9], [70, 8, 31])
    tcore.save_result(result, tmp_path / "mine.npz")
    page = tab(f"{server}/Data?data=sample&size=8x7&rows=1,4&cols=5,6")
    # A slow browser gets the next page's messages before it has changed its path.
    page.context.new_cdp_session(page).send("Emulation.setCPUThrottlingRate", {"rate": 4})
    open_saved(page, tmp_path / "mine.npz")
    expect(page.get_by_text("Opened from a file.")).to_be_visible()
    expect(page.locator(".gallery.representatives b")).to_have_text(["70", "8", "31"])
    settle(page)
    page.go_back()
    expect(page.locator(".gallery.representatives b")).to_have_text(["5", "6"])


@pytest.mark.parametrize("path", tiered(["Apply?r1=3&r2=3&repeats=1"], ["Data?data=sample"]))
def test_a_result_opens_wherever_it_is_dropped(tab, server, faces, tmp_path, path):
    tcore.save_result(tcore.fit(faces, [2, 9], [70, 8, 31]), tmp_path / "mine.npz")
    page = tab(f"{server}/{path}")
    upload(page, tmp_path / "mine.npz")
    expect(page.get_by_text("Opened from a file.")).to_be_visible()
    expect(page.locator(".gallery.representatives b")).to_have_text(["70", "8", "31"])


def test_crop_and_size_are_in_sight_on_a_phone(tab, server):
    page = tab(f"{server}/Data?data=sample", width=390)
    expect(page.get_by_text("Size, crop and more")).to_be_in_viewport()
    settle(page)
    page.get_by_text("Size, crop and more").click()
    expect(page.get_by_role("spinbutton", name="Height")).to_be_in_viewport()
    page.get_by_role("slider", name="Crop, top to bottom").first.press("ArrowRight")
    expect(page.get_by_text("100 faces of 24 × 25")).to_be_visible()
    settle(page)
    expect(page.locator(".crop-box")).to_be_in_viewport()
    page.set_viewport_size({"width": 1366, "height": 768})
    expect(page.get_by_text("Size, crop and more")).to_have_count(0)
    expect(page.get_by_test_id("stSidebar").locator(".crop-box")).to_be_in_viewport()


def test_a_failed_load_names_the_file_and_keeps_the_data(tab, server, faces):
    page = tab(f"{server}/Data")
    upload(page, archive(faces))
    expect(page.locator(".sheet img")).to_have_count(18)
    broken = archive(faces, "![x](y) www.example.org a@example.org :red[z] :smile: $1$.zip")
    upload(page, broken | {"buffer": broken["buffer"][:3000]})
    alert = page.get_by_test_id("stAlert")
    expect(alert).to_contain_text("still in place")
    settle(page)
    assert broken["name"] in alert.inner_text().replace("\u2060", "")
    expect(alert.locator("a, img, .katex")).to_have_count(0)
    expect(page.locator(".sheet img")).to_have_count(18)


@pytest.mark.further
def test_a_second_upload_replaces_the_first(tab, server, faces):
    page = tab(f"{server}/Data")
    for name in ("first.zip", "second.zip"):
        upload(page, archive(faces, name))
        expect(page.get_by_role("heading", name=name)).to_be_visible()
        expect(page.locator(".st-key-data-place")).to_contain_text(name)
        settle(page)
    page.get_by_role("slider", name="Crop, top to bottom").first.press("ArrowRight")
    expect(page.get_by_text("18 images of 24 × 20")).to_be_visible()


@pytest.mark.further
def test_a_guess_can_be_overruled(tab, server, faces, tmp_path):
    np.save(tmp_path / "flat.npy", faces[:24, :, :18].transpose(1, 0, 2).reshape(100, -1))
    page = tab(f"{server}/Data")
    upload(page, tmp_path / "flat.npy")
    expect(page.get_by_text("100 images of 24 × 18", exact=True)).to_be_visible()
    settle(page)
    page.get_by_text("Misread?").click()
    settle(page)
    page.get_by_role("textbox", name="Image shape").fill("12x36")
    page.get_by_role("button", name="Read again").click()
    expect(page.get_by_text("100 images of 12 × 36", exact=True)).to_be_visible()


@pytest.mark.further
def test_a_dropped_photograph_is_rebuilt(tab, server, faces, tmp_path):
    Image.fromarray(astronaut()[60:190, 160:290]).save(tmp_path / "me.jpg")
    page = tab(f"{server}/Apply?r1=6&r2=5&repeats=1")
    upload(page, tmp_path / "me.jpg")
    expect(page.locator(".original .above")).to_have_text("new image 0")
    settle(page)
    photograph = prepare(tcore.load(tmp_path / "me.jpg"), size=(25, 25)).tensor
    expected = tcore.transform(tcore.factorize(faces, 6, 5), photograph).reconstruct()[:, 0]
    assert_shows(page, expected)
    upload(page, {"name": "bad.png", "mimeType": "image/png", "buffer": b"no picture"})
    expect(page.get_by_test_id("stAlert")).to_contain_text("still in place")
    settle(page)
    expect(page.locator(".original .above")).to_have_text("new image 0")
    expect(page.locator(".pairs")).to_contain_text("me.jpg")
    with page.expect_download() as download:
        page.get_by_role("button", name="Weights, errors and rebuilds").click()
    assert b"me.jpg" in zipfile.ZipFile(download.value.path()).read("errors.csv")
    page.get_by_role("button", name="Back to the held-out images").click()
    expect(page.get_by_text("On the 50 held out")).to_be_visible()


@pytest.mark.parametrize("view", tiered(["new"], ["rows"]))
def test_a_click_far_down_on_apply_brings_its_answer_into_sight(tab, server, view):
    page = tab(f"{server}/Apply?view={view}&r1=6&r2=5&repeats=1")
    page.set_viewport_size({"width": 1366, "height": 600})
    settle(page)
    last = page.locator(".clickable [data-pick]").last
    last.scroll_into_view_if_needed()
    expect(page.locator(".st-key-answer")).not_to_be_in_viewport(ratio=0.9)
    last.click()
    expect(page.locator(".st-key-answer")).to_be_in_viewport(ratio=0.9)


def test_charts_are_saved_and_tables_copied(tab, server):
    link = f"{server}/Compare?size=8x7&limit=14&r1=3&r2=4&methods=even&repeats=1"
    page = tab(link, color_scheme="dark")
    expect(page.locator(".js-plotly-plot .xtitle")).to_have_count(3)
    # Menus appear in no fixed order, so each is found by its chart.
    chart = page.locator('[class*="st-key-chart-methods-r1-"]')
    saved = {}
    for kind in ("SVG", "PNG"):
        chart.locator("summary").click()
        with page.expect_download() as download:
            chart.get_by_role("button", name=kind).click()
        saved[kind] = download.value.path().read_bytes()
    assert b"key rows, r1" in saved["SVG"]
    assert b"Evenly spaced" in saved["SVG"]
    picture = Image.open(io.BytesIO(saved["PNG"])).convert("RGB")
    assert (picture.size, picture.getpixel((2, 2))) == ((2160, 1380), (255, 255, 255))
    score = tcore.factorize(tcore.load("sample", (8, 7), limit=14).tensor, 3, 4, "even").score
    page.get_by_role("button", name="Download").click()
    assert f"Evenly spaced & {score:.2f} &" in copied_by(page, "Copy as LaTeX")


@pytest.mark.further
def test_a_click_drops_a_face_and_back_brings_it_back(tab, server):
    page = tab(f"{server}/Data?data=sample")
    face = page.locator(".sheet button").nth(5)
    place = face.bounding_box()
    face.click()
    expect(page.get_by_text("99 faces of 25 × 25")).to_be_visible()
    expect(page).to_have_url(re.compile("drop=5"))
    settle(page)
    assert (face.inner_text().strip(), face.bounding_box()) == ("dropped", place)
    page.go_back()
    expect(page.get_by_text("100 faces of 25 × 25")).to_be_visible()


def test_a_reading_is_chosen_by_its_pictures(tab, server, faces, tmp_path):
    np.save(tmp_path / "flat.npy", faces[:24, :, :18].transpose(1, 0, 2).reshape(100, -1))
    page = tab(f"{server}/Data")
    upload(page, tmp_path / "flat.npy")
    for size in ("18 × 24", "24 × 18"):
        strip = page.locator(".readings button").filter(has_text=size).first
        expect(strip).to_be_visible()
        settle(page)
        expect(strip).to_have_attribute("aria-pressed", "false")
        strip.click()
        expect(page.get_by_text(f"100 images of {size}", exact=True)).to_be_visible()
        expect(strip).to_have_attribute("aria-pressed", "true")


@pytest.mark.further
def test_the_switch_crops_photographs_to_their_faces(tab, server, tmp_path):
    Image.fromarray(astronaut()[:300]).save(tmp_path / "me.jpg")
    Image.new("RGB", (90, 120), "teal").save(tmp_path / "wall.jpg")
    page = tab(f"{server}/Data")
    upload(page, [tmp_path / "me.jpg", tmp_path / "wall.jpg"])
    expect(page.locator(".sheet img")).to_have_count(2)
    settle(page)
    page.get_by_text("Crop each photograph to its face").click()
    expect(page.get_by_text("Cropped 1 picture to the largest face")).to_be_visible()
    expect(page.get_by_text("Found no face")).to_contain_text("wall.jpg")


@pytest.mark.further
def test_an_upload_and_hand_picks_survive_a_reload_and_reach_no_other_tab(tab, server, faces):
    page = tab_with_upload(tab, server, faces)
    page.goto(f"{server}/?data=upload&rows=3,11&cols=7,2,15")
    for _ in range(2):
        expect(page.locator(".gallery.representatives b")).to_have_text(["7", "2", "15"])
        settle(page)
        expect(page.locator(".st-key-data-place")).to_contain_text("people.zip")
        link = page.url
        page.reload()
    assert page.evaluate("sessionStorage.getItem('tcore-uploads')") not in link
    other = tab()
    other.goto(f"{server}/Data?data=sample")
    other.evaluate("sessionStorage.setItem('tcore-uploads', 'a guess')")
    other.goto(link)
    expect(other.get_by_text("does not travel with a link")).to_be_visible()
    expect(other.locator(".st-key-data-place")).to_contain_text("Sample faces")


@pytest.mark.further
def test_an_upload_that_is_not_on_screen_survives_a_reload_too(tab, server, faces):
    page = tab_with_upload(tab, server, faces)
    page.goto(f"{server}/Data?data=sample")
    expect(page.get_by_text("Which are the labels?")).to_be_visible()
    settle(page)
    page.locator(".labellings button").filter(has_text="No labels").click()
    expect(page.get_by_text("18 images of 25 × 20", exact=True)).to_be_visible()


@pytest.mark.parametrize(("rotate", "crop"), tiered([(0, "5,20,10,25")], [(90, "10,25,5,20")]))
@pytest.mark.further
def test_a_dragged_box_crops(tab, server, rotate, crop):
    page = tab(f"{server}/Data?data=sample&rotate={rotate}")
    box = page.locator(".crop-box .frame").bounding_box()

    def drag(start, end):
        for action, (down, across) in ((page.mouse.down, start), (page.mouse.up, end)):
            x, y = box["x"] + across * box["width"] / 25, box["y"] + down * box["height"] / 25
            page.mouse.move(x, y, steps=3)
            action()

    drag((2, 4), (17, 19))
    expect(page.get_by_text("100 faces of 15 × 15")).to_be_visible()
    settle(page)
    drag((10, 10), (13, 24))
    expect(page).to_have_url(re.compile(f"crop={crop.replace(',', '%2C')}"))
    settle(page)
    drag((5, 10), (12, 20))
    expect(page.get_by_text("100 faces of 8 × 5")).to_be_visible()
    settle(page)
    page.get_by_role("button", name="Undo the crop").click()
    expect(page.get_by_text("100 faces of 25 × 25")).to_be_visible()


def test_a_link_holds_the_dragged_lamp(tab, server):
    page = tab(f"{server}/?data=lamps&size=24x20&r1=6&r2=5")
    first = page.locator(".original .above").inner_text()
    page.get_by_role("button", name="Your lamp").press("ArrowRight")
    expect(page).to_have_url(re.compile("lamp=-20.0%2C25.0"))
    settle(page)
    other = tab(copied_by(page, "Copy link"))
    expect(other.locator(".original .above")).to_have_text("your lamp")
    expect(other.locator(".lamp-map .handle")).to_have_attribute("transform", "translate(-20 -25)")
    page.go_back()
    expect(page.locator(".original .above")).to_have_text(first)
    settle(page)
    page.go_forward()
    expect(page.locator(".original .above")).to_have_text("your lamp")
