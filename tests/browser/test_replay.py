import base64
import re

import numpy as np
import pytest
from playwright.sync_api import expect

import tcore
from benchmarks.driver import settle
from tcore.views.parts.bundle import main_module, module
from tests.browser.waiting import eventually


def opened(saved, run, width=1200):
    page = saved(run, width)
    expect(page.locator(".happened b")).to_have_text(run.steps[-1].text)
    return page


def test_the_file_steps_by_keys_slider_and_play_and_draws_the_values(saved):
    run = tcore.replay(tcore.load("sample", limit=30), 4, 3, "tcur-size")
    page, count = opened(saved, run), len(run.steps)
    page.keyboard.press("ArrowLeft")
    step = run.steps[-2]
    expect(page.locator(".happened b")).to_have_text(step.text)
    expect(page.locator(".outline [aria-current]")).to_have_text(step.line)
    expect(page.locator(".so-far b")).to_have_text(list(map(str, step.picks)))
    heights = page.locator(".image-bars i").evaluate_all("all => all.map(i => i.offsetHeight)")
    shares = np.nan_to_num(step.values / np.nanmax(step.values))
    np.testing.assert_allclose(heights, shares * max(heights), atol=1.5)
    expect(page.locator(".image-bars .is-unseen")).to_have_count(int(np.isnan(step.values).sum()))
    page.get_by_role("slider").fill(str(count - 2))
    expect(page.locator(".happened b")).to_have_text(run.steps[-3].text)
    page.get_by_role("button", name="Play").click()
    expect(page.locator(".counter")).to_have_text(f"step {count} of {count}")
    expect(page.get_by_role("button", name="Play")).to_be_visible()


def test_pointing_at_any_slice_gives_its_reason_and_names_stay_text(saved, faces):
    names = [f"</script><img src=x onerror=alert({index})>" for index in range(30)]
    run = tcore.replay(tcore.Dataset(faces[:, :30], names=names), 4, 3, "peel")
    page = opened(saved, run)
    page.locator(".image-bars [data-index='7']").click()
    expect(page.locator(".because")).to_have_text(run.why(col=7))
    expect(page.locator(".which span")).to_have_text(names[7])
    page.locator(".row-bars").hover(position={"x": 20, "y": 2})
    expect(page.locator(".because")).to_have_text(run.why(row=0))
    page.mouse.move(0, 0)
    expect(page.locator(".because")).to_have_text(run.why(col=7))


@pytest.mark.parametrize("width", [1200, 360])
def test_thousands_of_images_stay_legible_even_on_a_phone(saved, rng, width):
    run = tcore.replay(rng.random((8, 2414, 8)), 3, 20, "tcur-uniform")
    page = opened(saved, run, width)
    assert page.evaluate("document.documentElement.scrollWidth") <= width
    page.get_by_role("spinbutton").fill("2413")
    expect(page.locator(".because")).to_have_text(run.why(col=2413))
    assert page.locator(".image-bars [data-index='2413'] canvas").bounding_box()["width"] >= 18
    pick, overview = run.selection.cols[-1], page.locator(".overview")
    overview.hover(position={"x": (pick + 0.5) / 2414 * overview.bounding_box()["width"], "y": 9})
    expect(page.locator(".because")).to_have_text(run.why(col=pick))


def test_it_is_one_click_from_explore_and_back_returns_to_a_step(tab, server):
    page = tab(f"{server}/?data=sample&r1=4&r2=3&method=peel")
    page.get_by_role("link", name="How were these picked?").click()
    expect(page.locator(".counter")).to_have_text("step 7 of 7")
    for step in (6, 5):
        settle(page)
        page.get_by_role("button", name="Previous step").click()
        expect(page).to_have_url(re.compile(f"step={step}"))
    settle(page)
    page.go_back()
    expect(page.locator(".counter")).to_have_text("step 6 of 7")
    settle(page)
    page.get_by_role("slider", name="Representative faces").press("ArrowRight")
    expect(page.locator(".counter")).to_have_text("step 8 of 8")


def test_the_cleanup_of_an_overtaken_call_leaves_the_player_alone(saved, faces):
    page = opened(saved, tcore.replay(faces[:, :5], 2, 2, "even"))
    page.evaluate(
        """async source => {
            const {default: player} = await import(`data:text/javascript;base64,${source}`);
            const {scene} = JSON.parse(document.querySelector("[data-view]").textContent);
            document.body.innerHTML = '<div class="replay"></div>';
            const data = {id: "a", scene, at: 1};
            const call = () => player({parentElement: document.body, data});
            for (const cleanUp of [call(), call()]) cleanUp();
        }""",
        base64.b64encode(module(main_module("replay")).encode()).decode(),
    )
    expect(page.locator(".counter")).to_have_text("step 1 of 2")


def test_the_numbers_on_a_canvas_follow_a_change_of_theme(saved, faces):
    page = opened(saved, tcore.replay(faces[:, :9], 4, 4, "even"))
    has_ink = """level => {
        const canvas = document.querySelector(".row-bars");
        const {data} = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
        const isInk = at => level.every((value, k) => Math.abs(data[at + k] - value) < 2);
        return data.some((alpha, at) => at % 4 === 3 && alpha > 200 && isInk(at - 3));
    }"""
    on_light, on_dark = [0x1F, 0x25, 0x28], [0xE9, 0xED, 0xEE]
    assert page.evaluate(has_ink, on_light) and not page.evaluate(has_ink, on_dark)
    page.emulate_media(color_scheme="dark")
    eventually(lambda: page.evaluate(has_ink, on_dark))
