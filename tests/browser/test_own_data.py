import io
import re
import zipfile

import numpy as np
from PIL import Image
from playwright.sync_api import expect

import tcore
from benchmarks.driver import settle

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


def go(page, name):
    page.locator(".st-key-navigation").get_by_role("link", name=name).click()


def open_saved(page, path):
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

    go(page, "Explore")
    expect(page.get_by_text("Representative images: 9 of 18")).to_be_visible()
    page.get_by_role("slider", name="Representative images").press("ArrowLeft")
    expect(page.get_by_text("What would more picks buy?")).to_be_attached()
    expect(page).to_have_url(re.compile("r2=8"))
    expect(page.get_by_text("Representative images: 8 of 18")).to_be_visible()
    page.wait_for_selector("[data-test-script-state=notRunning]")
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
    other.get_by_role("radio", name="Your files").click()
    expect(other.locator("input[type=file]")).to_have_count(2)
    upload(other, archive(faces))
    expect(other.get_by_text("Opened from a file.")).to_be_visible()
    expect(other.locator(".gallery.representatives b")).to_have_text(list(map(str, saved.cols)))


def test_a_result_saved_from_python_finds_its_catalogue_set(tab, server, tmp_path):
    result = tcore.fit(tcore.load("sample", (14, 11)).tensor, [2, 9], [70, 8, 31])
    tcore.save_result(result, tmp_path / "mine.npz")
    page = tab(f"{server}/Data")
    open_saved(page, tmp_path / "mine.npz")
    expect(page.get_by_text("Opened from a file.")).to_be_visible()
    expect(page.locator(".gallery.representatives b")).to_have_text(["70", "8", "31"])


def test_a_failed_load_names_the_file_and_keeps_the_data(tab, server, faces):
    page = tab(f"{server}/Data")
    upload(page, archive(faces))
    expect(page.locator(".sheet img")).to_have_count(18)
    broken = archive(faces, "![x](y) www.example.org a@example.org :red[z] :smile: $1$.zip")
    upload(page, broken | {"buffer": broken["buffer"][:3000]})
    alert = page.get_by_test_id("stAlert")
    expect(alert).to_contain_text("still in place")
    assert broken["name"] in alert.inner_text().replace("\u2060", "")
    expect(alert.locator("a, img, .katex")).to_have_count(0)
    expect(page.locator(".sheet img")).to_have_count(18)


def test_a_second_upload_replaces_the_first(tab, server, faces):
    page = tab(f"{server}/Data")
    for name in ("first.zip", "second.zip"):
        upload(page, archive(faces, name))
        expect(page.get_by_role("heading", name=name)).to_be_visible()
        expect(page.get_by_role("combobox", name="Data set")).to_have_value(f"Yours: {name}")
        settle(page)
    page.get_by_role("slider", name="Crop, top to bottom").first.press("ArrowRight")
    expect(page.get_by_text("18 images of 24 × 20")).to_be_visible()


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
