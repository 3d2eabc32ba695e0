"""Waits that hold on a machine of any speed, where a fixed pause or a passing state would not."""

import time

from playwright.sync_api import expect

from benchmarks.driver import settle

_SECONDS = 60


def eventually(check):
    """Waits until ``check`` returns true. It must only look, and at a state that lasts."""
    deadline = time.monotonic() + _SECONDS
    while not check():
        assert time.monotonic() < deadline, "The expected state did not come."
        time.sleep(0.05)


def stop_clock(page):
    """From now on, the page's timers fire only within `page.clock.run_for`."""
    page.clock.install()
    # The moment must still lie ahead when the browser gets to it.
    page.clock.pause_at(page.evaluate("Date.now()") / 1000 + 10 * _SECONDS)


def copied_by(page, name):
    """The button says "Copied" only for a moment, so the page itself watches for that."""
    button = page.get_by_role("button", name=name)
    button.evaluate("""button => {
        window.hasCopied = false;
        const look = () => (window.hasCopied ||= button.textContent === "Copied");
        new MutationObserver(look).observe(button, {childList: true});
    }""")
    button.click()
    page.wait_for_function("window.hasCopied")
    return page.evaluate("navigator.clipboard.readText()")


def hurry_ticks(page):
    """Makes any browser one that cannot draw its controls between two ticks of the running icon."""
    page.add_init_script("""
        const repeat = setInterval;
        window.setInterval = (tick, pause) => repeat(tick, pause === 200 ? 10 : pause);
    """)


def open_data_menu(page):
    page.locator(".st-key-data-place button").click()
    expect(page.locator(".showcase")).to_be_visible()
    settle(page)
    return page
