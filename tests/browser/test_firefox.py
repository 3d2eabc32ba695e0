"""The pointer in a second browser, on a laptop's screen and on a projector's, where pages grow."""

import shutil

import pytest
from selenium import webdriver
from selenium.webdriver.common.actions.action_builder import ActionBuilder

import tcore
from tests.browser.waiting import eventually

FIREFOX, DRIVER = (
    shutil.which("firefox-esr") or shutil.which("firefox"),
    shutil.which("geckodriver"),
)
LAMPS = "?data=lamps&size=24x20&r1=6&r2=4&face=19"
IS_AT_REST = """return document.fonts.status === "loaded"
    && document.querySelector("[data-test-script-state=notRunning]") !== null
    && document.querySelector("[data-stale=true], [data-testid=stSkeleton]") === null"""
# Or an element could still be moving while its place is read.
NO_TRANSITIONS = """document.head.insertAdjacentHTML(
    "beforeend", "<style>* { transition: none !important; }</style>")"""

pytestmark = pytest.mark.further


class Window:
    def __init__(self, driver, server):
        self.driver, self.server = driver, server

    def open(self, path, last_drawn):
        self.driver.get(f"{self.server}/{path}")
        self.driver.execute_script(NO_TRANSITIONS)
        eventually(
            lambda: self.read(last_drawn, "tagName") and self.driver.execute_script(IS_AT_REST)
        )

    def read(self, selector, expression):
        script = f"return document.querySelector(arguments[0])?.{expression}"
        return self.driver.execute_script(script, selector)

    def place(self, selector, across=0.5, down=0.5):
        box = self.read(selector, "getBoundingClientRect().toJSON()")
        return round(box["x"] + across * box["width"]), round(box["y"] + down * box["height"])

    def point(self, place, then_drag_to=None):
        actions = ActionBuilder(self.driver, duration=0)
        pointer = actions.pointer_action.move_to_location(*place)
        if then_drag_to:
            pointer.pointer_down().move_to_location(*then_drag_to).pointer_up()
        actions.perform()


@pytest.fixture(scope="module")
def driver():
    if not (FIREFOX and DRIVER):
        pytest.skip("Firefox and geckodriver are not both on the PATH")
    options = webdriver.FirefoxOptions()
    options.binary_location = FIREFOX
    options.add_argument("--headless")
    options.set_preference("network.dns.disabled", True)  # it needs nothing but 127.0.0.1
    options.set_preference("network.proxy.type", 0)
    with webdriver.Firefox(options, webdriver.FirefoxService(DRIVER)) as driver:
        yield driver


@pytest.fixture(params=[(1366, 768), (1920, 1080)], ids=str)
def window(request, driver, server):
    width, height = request.param
    frame = driver.execute_script("return [outerWidth - innerWidth, outerHeight - innerHeight]")
    driver.set_window_size(width + frame[0], height + frame[1])
    eventually(lambda: driver.execute_script("return [innerWidth, innerHeight]") == [width, height])
    yield Window(driver, server)
    driver.get("about:blank")


def test_the_curves_the_sun_and_a_drag_over_rows_follow_the_pointer(window):
    tensor = tcore.load("lamps", (24, 20)).tensor
    path = tcore.rank_path(tensor, tcore.factorize(tensor, 6, 4))
    window.open(LAMPS, ".curve .knob")
    label = ".st-key-beside-title [data-testid=stPopoverButton] [data-testid=stMarkdownContainer]"
    assert 0 < window.read(label, "scrollWidth") <= window.read(label, "clientWidth")
    for rank in (2, 7, 11):
        window.point((window.place(".curve line", rank / 12)[0], window.place(".curve .area")[1]))
        score = f"{path.at(r1=rank).score:.2f}"
        eventually(lambda score=score: window.read(".score b", "textContent") == score)

    goal = window.place(".lamp-map .rim", 0.75, 0.6)
    window.point(window.place(".handle .grip"), goal)
    eventually(
        lambda: "lamp=" in window.driver.current_url and window.driver.execute_script(IS_AT_REST)
    )
    assert window.place(".handle .grip") == pytest.approx(goal, abs=2)

    window.read(".rule-out .marked", "scrollIntoView({block: 'center'})")
    window.point(*(window.place(".rule-out .marked", 0.5, row / 24) for row in (3.5, 8.5)))
    eventually(lambda: "exclude_rows=3-8" in window.driver.current_url)


def test_the_lessons_figures_follow_the_pointer(window):
    window.open("Learn?lesson=2&tube=5", ".weights i")
    bar = f".weights i:nth-child({20 + 3})"
    window.point(window.place(bar, 0.5, 0.9), window.place(bar, 0.5, 0.6))
    eventually(lambda: window.driver.current_url.endswith("tube=5%2C0%2C0%2C4"))

    window.open("Learn?lesson=4", ".cone-figure .handle")
    goal = window.place(".cone-figure svg", 0.4, 0.4)
    window.point(window.place(".cone-figure .handle"), goal)
    eventually(lambda: "point=" in window.driver.current_url)
    assert window.place(".cone-figure .handle") == pytest.approx(goal, abs=5)
