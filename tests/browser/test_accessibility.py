"""axe-core on every page, in both themes."""

import pytest
from playwright.sync_api import expect

from benchmarks.driver import ROOT, settle
from pages.learn_page.course import lessons
from tests.tiers import tiered

AXE = ROOT / "node_modules/axe-core/axe.min.js"
SMALL = "size=12x10&limit=14&r1=3&r2=5&repeats=1&methods=even&shape=9x12x3&planted=3,2"
VIEWS = {
    "": [""],
    "Inspect": ["face", "row", "clusters", "slices", "hand", "fit"],
    "Apply": ["new", "rows", "who"],
    "Compare": ["methods", "table"],
    "Synthetic": ["tensor", "noise"],
    "Data": ["files", "catalogue", "saved"],
}
EVERY_VIEW = [(page, f"view={view}") for page in VIEWS for view in VIEWS[page]] + [
    ("Learn", f"lesson={number}&view={view}")
    for number, lesson in lessons().items()
    for view in lesson.parts
]
ONE_A_PAGE = [
    ("", "view="),
    ("Inspect", "view=hand"),
    ("Apply", "view=new"),
    ("Compare", "view=table"),
    ("Synthetic", "view=noise"),
    ("Data", "view=files"),
    ("Learn", "lesson=2&view=tube"),
]
CHECK = """async (rules) => {
    const {violations} = await axe.run({resultTypes: ["violations"], runOnly: rules ?? undefined});
    return violations.flatMap(one => one.nodes.map(node => `${one.id}: ${node.html}`));
}"""
STREAMLITS_OWN = 'presentation-role-conflict: <section role="presentation"'  # its upload box

pytestmark = pytest.mark.skipif(not AXE.exists(), reason="`make test` fetches axe-core with npm")


@pytest.mark.parametrize(
    ("name", "view"), tiered(ONE_A_PAGE, [one for one in EVERY_VIEW if one not in ONE_A_PAGE])
)
def test_axe_finds_nothing(tab, server, name, view):
    page = tab(f"{server}/{name}?data=lamps&{SMALL}&{view}")
    if not name:
        page.locator(".representatives button").first.click()
        expect(page.locator(".one-pick")).to_be_visible()
        settle(page)
    page.evaluate(AXE.read_text("utf-8"))

    # A theme changes nothing but colours.
    themes = (
        ("light", "255, 255, 255", None),
        ("dark", "20, 24, 27", ["color-contrast", "link-in-text-block"]),
    )
    for scheme, ground, rules in themes:
        page.emulate_media(color_scheme=scheme, reduced_motion="reduce")
        expect(page.get_by_test_id("stApp")).to_have_css("background-color", f"rgb({ground})")
        settle(page)  # colours fade from one theme to the other
        assert not [
            one for one in page.evaluate(CHECK, rules) if not one.startswith(STREAMLITS_OWN)
        ]
