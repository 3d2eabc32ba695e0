"""axe-core on every view of every page, in both themes."""

import pytest

from benchmarks.driver import ROOT, settle
from pages.learn_page.course import lessons

AXE = ROOT / ".venv/node_modules/axe-core/axe.min.js"
SMALL = "size=12x10&limit=14&r1=3&r2=4&repeats=1&methods=even&shape=9x12x3&planted=3,2"
VIEWS = {
    "": [""],
    "Inspect": ["face", "row", "clusters", "slices", "hand", "steps"],
    "Apply": ["new", "rows", "who"],
    "Compare": ["methods", "table"],
    "Synthetic": ["tensor", "noise"],
    "Data": ["files", "catalogue", "saved"],
}
PATHS = [f"{page}?data=lamps&{SMALL}&view={view}" for page in VIEWS for view in VIEWS[page]]
PATHS += [
    f"Learn?lesson={number}&view={view}"
    for number, lesson in lessons().items()
    for view in lesson.parts
]
CHECK = """async rules => (await axe.run({rules, resultTypes: ["violations"]})).violations.flatMap(
    one => one.nodes.map(node => `${one.id}: ${node.html.slice(0, 150)} ${node.any[0]?.message ?? ""}`))"""
NOT_OURS = {}

pytestmark = pytest.mark.skipif(
    not AXE.exists(), reason="axe-core is missing: make test fetches it"
)


@pytest.mark.parametrize("path", PATHS, ids=lambda path: path.replace(SMALL, ""))
def test_axe_finds_nothing(tab, server, path):
    page = tab(f"{server}/{path}")
    settle(page)
    page.evaluate(AXE.read_text("utf-8"))
    faults = []
    for scheme, ground in (("light", "rgb(255, 255, 255)"), ("dark", "rgb(20, 24, 27)")):
        page.emulate_media(color_scheme=scheme, reduced_motion="reduce")
        page.wait_for_function(
            "ground => getComputedStyle(document.querySelector('.stApp')).backgroundColor == ground",
            arg=ground,
        )
        page.wait_for_timeout(300)
        faults += [f"{scheme}, {one}" for one in page.evaluate(CHECK, NOT_OURS)]
    assert not faults, "\n".join(faults)
