"""axe-core on every page, in both themes."""

import pytest
from playwright.sync_api import expect

from benchmarks.driver import ROOT, settle
from tcore.views.course.outline import parts
from tests.browser.hand_picks import pane
from tests.tiers import tiered

AXE = ROOT / "node_modules/axe-core/axe.min.js"
SMALL = "size=12x10&limit=14&r1=3&r2=5&repeats=1&methods=even&shape=9x12x3&planted=3,2"
VIEWS = {
    "": [""],
    "Inspect": ["hand", "face", "replay", "clusters", "slices&tensor=P1", "fit"],
    "Apply": ["new", "rows", "who"],
    "Compare": ["table", "methods"],
    "Synthetic": ["noise", "tensor"],
    "Data": ["files", "catalogue", "saved"],
}
LINKS = {page: [f"view={view}" for view in views] for page, views in VIEWS.items()} | {
    "Learn": [f"lesson={part.lesson}&view={view}" for part in parts() for view in part.views]
}
# As after Back: the page shows another view, and need not be loaded again.
GO_TO = """link => {
    history.pushState({}, "", `?${link}`);
    dispatchEvent(new PopStateEvent("popstate"));
}"""
CHECK = """async (rules) => {
    const {violations} = await axe.run({resultTypes: ["violations"], runOnly: rules ?? undefined});
    return violations.flatMap(one => one.nodes.map(node => `${one.id}: ${node.html}`));
}"""
STREAMLITS_OWN = 'presentation-role-conflict: <section role="presentation"'  # its upload box

pytestmark = pytest.mark.skipif(not AXE.exists(), reason="`make test` fetches axe-core with npm")


@pytest.mark.parametrize(
    "name", tiered(["", "Data"], [link for link in LINKS if link not in ("", "Data")])
)
def test_axe_finds_nothing(tab, server, name):
    first, *others = (f"data=lamps&{SMALL}&{link}" for link in LINKS[name])
    page = tab(f"{server}/{name}?{first}")
    if not name:  # with a pick in question, and the notice of its swap
        page.locator(".representatives button").first.click()
        page.locator(".one-pick button").first.click()
        expect(page.get_by_text("The score is now")).to_be_visible()
        settle(page)
    page.evaluate(AXE.read_text("utf-8"))
    check_both_themes(page)
    for link in others:
        before = page.get_by_test_id("stMain").inner_text()
        page.evaluate(GO_TO, link)
        expect(page.get_by_test_id("stMain")).not_to_have_text(before, use_inner_text=True)
        check_both_themes(page)


@pytest.mark.parametrize("width", tiered([375], [1366]))
def test_axe_finds_nothing_in_the_workbench_at_work(tab, server, width):
    """With hand picks, a wipe, a selection and a message; and then with its help, and a tip."""
    link = f"data=lamps&{SMALL}&rows=1,2&cols=3,4&face=3&wipe=Residual&selected=1-6"
    phone = {"has_touch": True, "is_mobile": True} if width < 400 else {}
    page = tab(f"{server}/Inspect?{link}", width, **phone)
    page.evaluate(AXE.read_text("utf-8"))
    page.get_by_role("searchbox").fill("nobody")
    page.keyboard.press("Enter")
    expect(page.locator(".selection .message")).to_contain_text("nobody")
    check_both_themes(page)
    page.get_by_label("Keys and marks").click()
    pane(page, "frontal").hover(position={"x": 25, "y": 100})
    for shown in (".help dl", ".tip"):
        expect(page.locator(f".inspector {shown}")).to_be_visible()
    check_both_themes(page)


def check_both_themes(page):
    """A theme changes nothing but colours."""
    colour_rules = ["color-contrast", "link-in-text-block"]
    for scheme, ground, rules in (
        ("light", "255, 255, 255", None),
        ("dark", "20, 24, 27", colour_rules),
    ):
        page.emulate_media(color_scheme=scheme, reduced_motion="reduce")
        expect(page.get_by_test_id("stApp")).to_have_css("background-color", f"rgb({ground})")
        settle(page)  # colours fade from one theme to the other
        faults = [
            fault for fault in page.evaluate(CHECK, rules) if not fault.startswith(STREAMLITS_OWN)
        ]
        assert not faults, page.url
