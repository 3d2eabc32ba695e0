"""The saved course, with the network off."""

import io
import re
from fractions import Fraction
from itertools import combinations

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

import tcore
from benchmarks.driver import ROOT
from tcore.views.course.document import course_html
from tcore.views.course.experiments import exercise
from tcore.views.course.figures.in_a_result import FIRST_FACE, FIRST_ROW, R1, R2
from tcore.views.course.outline import parts
from tests.browser.the_sum import assert_shows, status
from tests.browser.waiting import eventually
from tests.tiers import tiered
from tests.views.saved import pictures

AXE = ROOT / "node_modules/axe-core/axe.min.js"
SHOWN = ".part:not([inert])"
VIEWS = [(part, view) for part in parts() for view in part.views]
# The box round all that is drawn.
EXTENT = """part => {
    const nodes = [...part.querySelectorAll(".task, img, canvas, svg, p, b, i, button")];
    const boxes = nodes.map(node => node.getBoundingClientRect()).filter(box => box.width);
    const ends = {left: Math.min, top: Math.min, right: Math.max, bottom: Math.max};
    return Object.entries(ends).map(([name, most]) => most(...boxes.map(box => box[name])));
}"""
CUT_TEXTS = """part => [...part.querySelectorAll("*")]
    .filter(node => getComputedStyle(node).overflowX === "hidden" && node.clientWidth > 1)
    .filter(node => node.scrollWidth > node.clientWidth + 1)
    .map(node => node.textContent.trim()).filter(Boolean)"""
PRINTED_SUMS = """sums => sums.map(sum => [...sum.querySelectorAll("figure")].map(figure => [
    figure.querySelector("b").textContent,
    [...figure.querySelectorAll("i")].map(pixel => pixel.textContent),
    figure.querySelector("span").textContent,
]))"""


@pytest.fixture(scope="session")
def path(tmp_path_factory, course_memo):
    path = tmp_path_factory.mktemp("course") / "course.html"
    path.write_text(course_html(memo=course_memo), "utf-8")
    return path


@pytest.fixture
def course(browser, path):
    """Opens the file at an address. It may ask for nothing, and raise nothing."""
    pages, strays = [], []

    def course(address="", width=1280, height=720, file=path, **settings):
        size = {"width": width, "height": height}
        pages.append(page := browser.new_page(viewport=size, offline=True, **settings))
        page.set_default_timeout(60_000)
        page.on("pageerror", lambda error: strays.append(error))
        page.on(
            "request",
            lambda request: request.url.startswith(("file:", "data:")) or strays.append(request),
        )
        page.goto(f"{file.as_uri()}#{address}")
        expect(page.locator(".figure > :empty, .choice > div > :empty")).to_have_count(0)
        return page

    yield course
    for page in pages:
        page.close()
    assert not strays


def expect_part(page, key):
    expect(page.locator(SHOWN)).to_have_attribute("data-part", key)


def go(page, address):
    """Returns once the course has drawn it."""
    page.evaluate(
        """hash => new Promise(done => {
            addEventListener("hashchange", () => done(), {once: true});
            location.hash = hash;
        })""",
        address,
    )


def each_view(page):
    for part, view in VIEWS:
        go(page, f"lesson={part.lesson}&view={view}&my_faces=1,2,3&my_rows=1,2,3")
        expect_part(page, part.key)
        expect(
            page.locator(f"{SHOWN} .figure :is(img, canvas, svg, i):visible").first
        ).to_be_visible()
        yield f"{part.lesson}-{view}"


@pytest.mark.parametrize(("width", "height"), tiered([(1280, 720)], [(1920, 1080)]))
def test_every_presented_part_fits_and_fills_the_screen(course, width, height):
    page = course("", width, height)
    page.keyboard.press("f")

    def fills():
        left, top, right, bottom = page.locator(SHOWN).evaluate(EXTENT)
        fits = min(left, top) >= 0 and right <= width and bottom <= height
        return fits and bottom - top > 0.75 * height and right - left > 0.6 * width

    for _ in each_view(page):
        expect(page.locator(f"{SHOWN} .idea")).to_be_hidden()
        expect(page.locator(f"{SHOWN} .task")).to_be_hidden()
        eventually(fills)
        expect(page.locator(f"{SHOWN} .so-far p")).to_have_count(0)  # every pick has room
        eventually(lambda: not page.locator(SHOWN).evaluate(CUT_TEXTS))
        page.keyboard.press("a")
        expect(page.locator(f"{SHOWN} .answer")).to_be_in_viewport(ratio=1)
        eventually(fills)
        page.keyboard.press("a")


@pytest.mark.parametrize(("width", "height"), tiered([(375, 667)], [(1280, 720), (1920, 1080)]))
def test_next_is_in_sight_in_every_part_and_nothing_scrolls_sideways(course, width, height):
    page = course("", width, height)
    for name in each_view(page):
        expect(page.locator(".turning .next")).to_be_in_viewport(ratio=1)
        assert page.evaluate("document.documentElement.scrollWidth") == width, name


def test_keys_turn_the_parts_unless_a_control_uses_them(course):
    page = course()
    for key, part in (("PageDown", "1-flat"), ("ArrowRight", "2-tube"), ("ArrowLeft", "1-flat")):
        page.keyboard.press(key)
        expect_part(page, part)
    page.get_by_role("slider", name="Pixels moved").press("ArrowRight")
    expect(page).to_have_url(re.compile("#lesson=1&view=flat&at=7$"))
    page.keyboard.press("PageDown")  # a clicker works after a drag
    expect_part(page, "2-tube")
    page.locator(".weights").press("ArrowRight")
    page.keyboard.press("ArrowUp")
    expect(page).to_have_url(re.compile("view=tube&tube=6,1,"))
    page.keyboard.press("PageUp")
    page.go_back()
    expect_part(page, "2-tube")
    go(page, "lesson=6&view=deim")
    page.keyboard.press("ArrowRight")  # the player does not take it while the focus is elsewhere
    expect_part(page, "7-diagonal")
    page.keyboard.press("f")
    page.keyboard.press("ArrowDown")
    expect_part(page, "7-both")
    page.keyboard.press("p")
    expect(page).to_have_url(re.compile("view=both&at=8$"))


def test_going_back_right_after_a_turn_shows_the_earlier_part(course):
    """Back can come between a turn and its hashchange event. A single script forces that order."""
    page = course("lesson=2&view=tube")
    page.evaluate(
        """() => {
            document.querySelector(".turning .back").click();
            location.hash = "lesson=2&view=tube";
        }"""
    )
    expect_part(page, "2-tube")


def number(text):
    above, _, below = text.replace("−", "-").strip("() ×").partition("/")
    return Fraction(above) / Fraction(below or 1)


def test_every_printed_sum_adds_up_exactly(course):
    page = course()
    mixes = [
        f"lesson=4&mix={mix}&scale={d}" for mix in ("25,50", "33,7", "0,100") for d in range(1, 6)
    ]
    for address in [*mixes, *(f"lesson=5&pair={pair}" for pair in ("01", "02", "12"))]:
        go(page, f"{address}&view=example")
        whole, *sums = page.locator(f"{SHOWN} .pixel-sum").evaluate_all(PRINTED_SUMS)
        images = np.array([[*map(number, pixels)] for _, pixels, _ in whole]).reshape(3, 3, 2)
        slices = {"image": images, "row": images.transpose(1, 0, 2)}
        assert len(sums) == 2
        for *terms, (_, pixels, verdict) in sums:
            total = 0
            for weight, shown, name in terms:
                noun, index, *shifted = name.replace(",", "").split()
                source = np.roll(slices[noun][int(index)], len(shifted), axis=1).ravel()
                assert [*map(number, shown)] == list(source)
                total += number(weight) * source
            assert [*map(number, pixels)] == list(total), address
            if verdict.startswith("is "):
                assert list(total) == list(slices[noun][int(verdict[-1])].ravel())
            else:
                assert address.startswith("lesson=5")


def test_a_row_reads_as_a_sum_of_key_rows_and_a_click_gives_another(course):
    page = course("lesson=4&view=result")
    part = page.locator(SHOWN)
    result = tcore.factorize(tcore.load("lamps").tensor, R1, R2)
    key_rows = tcore.tprod(result.core, result.right[:, [FIRST_FACE]])[:, 0]

    def assert_sum_of(row):
        expect(status(part)).to_contain_text(f"Row {row}")
        assert_shows(part, result.reconstruct()[row, FIRST_FACE][None])
        brightness = result.left[row] * key_rows.sum(axis=1)[:, None]
        slot, shift = np.unravel_index(brightness.argmax(), brightness.shape)
        assert_shows(part, np.roll(key_rows[slot], shift)[None], ".term .base")

    assert_sum_of(FIRST_ROW)
    other = min(set(range(30, FIRST_ROW)) - set(result.rows))
    picture = part.locator(".original .frame")
    down = (other + 0.5) / result.shape[0] * picture.bounding_box()["height"]
    picture.click(position={"x": 50, "y": down})
    page.mouse.move(0, 0)
    assert_sum_of(other)


@pytest.mark.parametrize(("axis", "noun"), [(1, "face"), (0, "row")])
def test_the_exercise_rebuilds_ranks_and_can_be_handed_in(course, axis, noun):
    page, tensor = course(f"lesson=11&view={noun}s"), exercise.busts(axis)
    for index in (0, 12, 3, 7):  # the fourth replaces the first
        page.get_by_role("button", name=f"Pick {noun} {index}", exact=True).click()
    expect(page).to_have_url(re.compile(f"my_{noun}s=12,3,7$"))
    both = ([3, 7, 12], range(16)) if axis == 0 else (range(len(tensor)), [3, 7, 12])
    result, choices = tcore.fit(tensor, *both, max_shift=0), exercise.every_choice(tensor, axis)
    better = sum(choices[picks].score > result.score + 1e-4 for picks in combinations(range(16), 3))
    page.keyboard.press("PageDown")
    page.keyboard.press("PageUp")
    expect_part(page, "11-faces")
    teacher = course(page.url.split("#")[1].replace("view=faces", f"view={noun}s"))
    expect(teacher.locator(".exercise .own td")).to_have_text(
        [f"{result.score:.2f}", f"{better + 1}"]
    )
    expect(teacher.locator(".exercise table")).to_contain_text(re.compile("CoS-NTF"))
    assert_shows(teacher, result.reconstruct()[:, 5], ".rebuilds > :nth-child(6) .base")


@pytest.mark.further
def test_a_mistyped_address_still_shows_a_part(course):
    page = course("lesson=99")
    expect(page.get_by_text("does not have that lesson")).to_be_visible()
    names = [
        "at",
        "pixel_row",
        "cut",
        "tube",
        "point",
        "mix",
        "scale",
        "pair",
        "charge",
        "picker",
        "my_faces",
        "my_rows",
    ]
    for value in ("x", "-5", "999,999,999,999"):
        for part, view in VIEWS:
            go(
                page,
                "&".join([f"lesson={part.lesson}&view={view}", *(f"{n}={value}" for n in names)]),
            )
            assert not re.search("NaN|undefined", page.locator(SHOWN).inner_text()), part.key


def test_a_print_has_every_part_with_its_figure_and_answer(course):
    page = course("lesson=3")
    page.emulate_media(media="print")
    for selector in (".part > .figure", ".part .answer"):
        expect(page.locator(f"{selector}:visible")).to_have_count(len(parts()))
    expect(page.locator(".turning")).to_be_hidden()


@pytest.mark.skipif(not AXE.exists(), reason="`make test` fetches axe-core with npm")
@pytest.mark.parametrize("scheme", ["light", "dark"])
@pytest.mark.further
def test_axe_finds_nothing_in_any_part(course, scheme):
    page = course(color_scheme=scheme, bypass_csp=True, reduced_motion="reduce")
    page.evaluate(AXE.read_text("utf-8"))
    for name in each_view(page):
        page.keyboard.press("a")
        found = page.evaluate("axe.run({resultTypes: ['violations']})")["violations"]
        assert not [(violation["id"], violation["nodes"][0]["html"]) for violation in found], name


@pytest.mark.parametrize("box", ["Number of the slice", "Kind of slice"])
def test_a_clicker_works_while_the_why_box_has_the_focus(course, box):
    page = course("lesson=6&view=deim")
    page.keyboard.press("f")
    for key in ("PageDown", "ArrowRight"):
        page.locator(SHOWN).get_by_label(box).press(key)
        expect_part(page, "7-diagonal")
        page.keyboard.press("PageUp")
        expect_part(page, "6-deim")
    page.locator(SHOWN).get_by_label(box).press("ArrowUp")
    expect(page).to_have_url(re.compile("view=deim&why="))
    page.keyboard.press("a")
    expect(page.locator(f"{SHOWN} .answer")).to_be_visible()


def test_space_goes_on_with_a_presentation(course):
    page = course()
    page.get_by_role("button", name="Present").click()
    page.keyboard.press("Space")
    expect_part(page, "1-flat")
    page.get_by_role("button", name="Next", exact=True).click()
    page.keyboard.press("Shift+Space")
    expect_part(page, "1-flat")
    expect(page.locator(".course.presenting")).to_be_visible()


def test_a_matrix_has_brackets_of_its_height_without_a_font_for_mathematics(course):
    page = course("lesson=2&view=tube")
    page.add_style_tag(content="math { font-family: sans-serif }")
    matrix = page.locator(f"{SHOWN} mrow:has(> mtable)").first
    ink = np.array(Image.open(io.BytesIO(matrix.screenshot())).convert("L")) < 200
    columns = np.flatnonzero(ink.any(axis=0))
    for bracket in (ink[:, columns[0] : columns[0] + 8], ink[:, columns[-1] - 7 :]):
        assert bracket.any(axis=1).mean() > 0.8


def on_screen(page):
    """The figure's words and pictures, once the pointer and the focus have left it."""
    page.mouse.move(0, 0)
    page.locator(f"{SHOWN} > h1").focus()
    return page.locator(f"{SHOWN} .figure").evaluate(
        """figure => [
            figure.innerText,
            ...[...figure.querySelectorAll("input, select")].map(control => control.value),
            ...[...figure.querySelectorAll(".plate canvas")]
                .filter(canvas => canvas.checkVisibility()).map(canvas => canvas.toDataURL()),
        ]"""
    )


@pytest.mark.parametrize(
    ("address", "control"),
    tiered(
        [("lesson=2&view=result", ".original .frame"), ("lesson=6&view=deim", ".row-bars")],
        [
            ("lesson=2&view=result", ".term"),
            ("lesson=2&view=result&at=17", '.term[aria-expanded="false"]'),
            ("lesson=2&view=result", ".player input"),
            ("lesson=2&view=tube&tube=1,2,3,4,5,6", ".term.others"),
            ("lesson=4&view=result", ".term"),
            ("lesson=4&view=result", ".original .frame"),
            ("lesson=10", ".image-bars [data-index]"),
        ],
    ),
)
def test_the_address_shows_what_a_click_has_left_on_screen(course, address, control):
    page = course(address)
    before = on_screen(page)
    page.locator(f"{SHOWN} {control}").first.click()
    after = on_screen(page)
    assert after != before
    other = course(page.url.split("#")[1])
    eventually(lambda: on_screen(other) == after)
    page.go_back()
    eventually(lambda: on_screen(page) == before)


def test_the_slider_undoes_and_restores_the_alignment(course):
    page = course("lesson=2&view=raised")
    mean, slider = page.get_by_alt_text("The mean face"), page.get_by_role("slider")
    faces = []
    for place in (0, 2, 3):
        slider.fill(str(place + 1))
        expect(page.locator(f"{SHOWN} .meters i").nth(place)).to_have_class("marked-bar")
        faces.append(pictures(f'src="{mean.get_attribute("src")}"')[0].astype(float))
    expect(page).to_have_url(re.compile("view=raised&at=3"))
    moved, restored = (np.linalg.norm(face - faces[0]) for face in faces[1:])
    assert restored < moved / 2
