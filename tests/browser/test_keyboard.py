"""The dashboard without a pointer: its menus, the order of Tab, and where the focus stays."""

import re

import pytest
from playwright.sync_api import expect

from benchmarks.driver import settle
from tests.browser.hand_picks import BY_HAND, assert_picked, coordinate, pane, take_button
from tests.browser.waiting import eventually
from tests.tiers import tiered

SMALL = "data=lamps&size=12x10&limit=14&r1=3&r2=5&repeats=1"
MOST_STOPS = 40
# By its box, since a slider's own element is clipped to nothing.
IS_FOCUS_ON_SCREEN = """() => {
    const {top, right, bottom, left} = document.activeElement.getBoundingClientRect();
    return bottom >= 0 && right >= 0 && top < innerHeight && left < innerWidth;
}"""


def focus(page):
    return page.locator(":focus")


def press_on(control, key="Enter"):
    control.focus()
    control.page.keyboard.press(key)


def tab_to(control):
    """Every stop on the way is in sight."""
    page = control.page
    for _ in range(MOST_STOPS):
        page.keyboard.press("Tab")
        page.wait_for_function(IS_FOCUS_ON_SCREEN)
        if control.evaluate("control => control === document.activeElement"):
            return
    pytest.fail("Tab does not reach it.")


def open_menu(button):
    press_on(button)
    menu = button.page.get_by_role("dialog")
    expect(menu).to_be_focused()
    settle(button.page)
    return menu


def test_data_is_chosen_by_keys_and_the_focus_returns_to_its_button(tab, server):
    page = tab(f"{server}/?{SMALL}")
    button = page.locator(".st-key-data-place button")
    menu = open_menu(button)
    tab_to(menu.get_by_role("button", name="Sample faces"))
    page.keyboard.press("Enter")
    expect(button).to_contain_text("Sample faces")
    settle(page)
    expect(button).to_be_focused()


def test_a_file_is_saved_by_keys_and_tab_goes_on_after_the_menu(tab, server):
    page = tab(f"{server}/?{SMALL}")
    button = page.get_by_role("button", name="Download")
    menu = open_menu(button)
    tab_to(menu.get_by_role("button", name="picks.csv"))
    with page.expect_download() as download:
        page.keyboard.press("Enter")
    assert download.value.suggested_filename.endswith("picks.csv")
    press_on(menu.get_by_role("button").last, "Tab")
    expect(menu).to_have_count(0)
    expect(page.locator(".st-key-toolbar :focus")).to_be_visible()

    open_menu(button)
    page.keyboard.press("ArrowDown")
    expect(menu.get_by_role("button").first).to_be_focused()
    page.keyboard.press("Shift+Tab")
    expect(menu).to_have_count(0)
    expect(button).to_be_focused()


@pytest.mark.further
def test_the_arrows_in_a_menu_do_not_turn_the_lesson(tab, server):
    page = tab(f"{server}/Learn")
    open_menu(page.get_by_role("button", name="Take home"))
    page.keyboard.press("ArrowRight")
    settle(page)
    expect(page.locator(".part")).to_have_attribute("data-part", "1-block")


@pytest.mark.parametrize("width", tiered([1366], [375]))
def test_tab_reaches_the_sum_without_leaving_the_screen(tab, server, width):
    """It passes neither the footer nor a closed sidebar."""
    page = tab(f"{server}/?{SMALL}", width)
    page.get_by_test_id("stMain").evaluate("""main => {
        main.addEventListener("focusin", ({target}) => {
            window.wasInFooter ||= Boolean(target.closest(".st-key-footer"));
        });
    }""")
    tab_to(page.locator(".original .frame"))
    assert not page.evaluate("window.wasInFooter")


@pytest.mark.parametrize("width", tiered([1366], [375]))
def test_tab_leads_through_every_job_of_the_workbench(tab, server, faces, width):
    """Each control keeps the focus through the run that it asks for."""
    page = tab(server + BY_HAND, width)

    def use(control, *keys):
        tab_to(control)
        for key in keys:
            page.keyboard.press(key)
            settle(page)
        expect(control).to_be_focused()

    use(page.get_by_role("button", name="Residual", exact=True), "Enter")
    use(pane(page, "lateral"), "ArrowDown", "PageDown", "Enter")
    expect(pane(page, "lateral")).to_have_accessible_name("Face 81 of Residual")
    assert_picked(page, faces, [4, 12], [50, 81])
    use(pane(page, "horizontal"), "Enter")
    assert_picked(page, faces, [4, 12, 8], [50, 81])
    use(take_button(page, "face"), "Enter")
    use(take_button(page, "row"), "Space")
    assert_picked(page, faces, [4, 12], [50])
    use(page.locator(".image-map canvas"), "ArrowLeft", "Enter")
    on_map = int(coordinate(page, "face").input_value())
    assert on_map != 81
    assert_picked(page, faces, [4, 12], [50, on_map])
    use(page.get_by_role("searchbox"), "7")
    expect(page.get_by_role("searchbox")).to_have_value("7")
    use(page.locator(".groups button").first, "Enter")
    expect(page).to_have_url(re.compile("selected="))
    with page.expect_download() as download:
        use(page.get_by_role("button", name="Save names"), "Enter")
    assert download.value.suggested_filename.endswith("selected.csv")


@pytest.mark.further
@pytest.mark.parametrize("name", ["Factorize these", "Drop these"])
def test_the_focus_stays_on_a_button_that_narrows_the_data(tab, server, name):
    page = tab(f"{server}/Inspect?selected=0-6&{SMALL}")
    button = page.get_by_role("button", name=name)
    press_on(button)
    expect(page).to_have_url(re.compile("drop="))
    settle(page)
    expect(button).to_be_focused()


@pytest.mark.further
@pytest.mark.parametrize("place", [0, -1], ids=["first", "last"])
def test_the_focus_stays_among_the_tiles_when_one_leads_to_another_face(tab, server, place):
    """From a representative to a face that leans on it, whose terms take up fewer tiles."""
    page = tab(f"{server}/Inspect?rows=1,2&cols=3,4&face=3&{SMALL}")
    press_on(page.locator(".of-image .plate:visible").nth(place))
    expect(coordinate(page, "face")).not_to_have_value("3")
    settle(page)
    expect(page.locator(".of-image :focus:enabled")).to_be_visible()


def test_a_control_that_is_replaced_keeps_the_focus(tab, server):
    page = tab(f"{server}/?{SMALL}&exclude_rows=1")
    field = page.get_by_role("textbox", name="Rows ruled out")
    field.fill("3,2,1")
    page.keyboard.press("Enter")
    expect(page).to_have_url(re.compile("exclude_rows=1-3"))
    settle(page)
    expect(field).to_have_value("1-3")
    expect(field).to_be_focused()


@pytest.mark.parametrize(
    ("link", "name"),
    tiered(
        [("?exclude_rows=1", "Clear them")],
        [
            ("?rows=1,2&cols=3,4", "Show the method's picks"),
            ("?versus=method%3Deven", "Stop comparing"),
            ("?face=x", "OK"),
            ("Inspect?view=hand", "Clear"),
            ("Inspect?rows=1,2&cols=3,4", "Reset"),
            ("Inspect?rows=1,2&cols=3,4", "Let greedy finish"),
            ("Inspect?selected=1-6", "End the selection"),
        ],
    ),
)
def test_a_button_that_goes_leaves_the_focus_nearby(tab, server, link, name):
    page = tab(f"{server}/{link}&{SMALL}")
    button = page.get_by_test_id("stMain").get_by_role("button", name=re.compile(f"{name}$")).first
    pressed = button.element_handle()
    press_on(button)
    eventually(lambda: pressed.evaluate("button => !button.checkVisibility() || button.disabled"))
    settle(page)
    expect(page.get_by_test_id("stMain").locator(":focus")).to_be_visible()
    expect(page.locator(":is(.st-key-navigation, .st-key-footer) :focus")).to_have_count(0)


@pytest.mark.further
def test_run_stop_and_continue_take_each_others_focus(tab, held):
    page = tab(f"{held.url}/Synthetic?view=noise&noise_methods=even")
    held.hold(method=["even"])
    press_on(page.get_by_role("button", name="Run the new lines"))
    expect(page.get_by_role("button", name="Stop")).to_be_focused()
    eventually(held.is_holding)
    page.keyboard.press("Enter")
    expect(page.get_by_role("button", name="Continue")).to_be_focused()


@pytest.mark.further
def test_a_link_to_another_page_leads_to_its_title_or_stays_in_the_navigation(tab, server):
    page = tab(f"{server}/?{SMALL}")
    press_on(page.get_by_role("link", name="How were these picked?"))
    expect(page.get_by_role("heading", name="Inspect")).to_be_visible()
    settle(page)
    expect(page.get_by_role("heading", name="Inspect")).to_be_focused()
    link = page.locator(".st-key-navigation").get_by_role("link", name="Data")
    press_on(link)
    expect(page).to_have_url(re.compile("/Data"))
    settle(page)
    expect(link).to_be_focused()


@pytest.mark.further
def test_the_focus_leaves_a_sidebar_that_closes_and_enters_one_that_opens(tab, server):
    page = tab(f"{server}/?{SMALL}")
    sidebar = page.get_by_test_id("stSidebar")
    press_on(page.get_by_role("button", name="Collapse sidebar"))
    expect(sidebar).to_have_attribute("data-collapsed", "true")
    settle(page)
    expect(focus(page)).to_be_in_viewport()
    page.keyboard.press("Enter")
    expect(sidebar.locator(":focus")).to_be_in_viewport()
