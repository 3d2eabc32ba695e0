"""A notebook's page and our output leave each other's looks alone."""

import tcore

PAGE_STYLE = """<style>
html { font-size: 10px }
body { color: red; font: italic 30px serif; text-align: right; letter-spacing: 3px }
* { box-sizing: border-box }
.cell h2:first-child, .cell p, .cell figure, .cell li, .cell img, .panel, .note, header {
  margin: 20px; border: 3px solid; max-width: 9px; color: lime;
}
</style>"""
NEIGHBOUR = """<section class="panel rows" id="neighbour">
<h2>Title</h2><header><b>Head</b></header><p class="note" style="color: var(--row)">Note</p>
</section>"""


def test_styles_pass_neither_in_nor_out(browser):
    data = tcore.load("sample", limit=6)
    with browser.new_page() as page:

        def looks(html, selector):
            page.set_content(f"<!doctype html>{html}")
            return page.locator(selector).screenshot()

        for shown in (data, tcore.fit(data, [3, 12], [1, 4])):
            cell = f'<div class="cell">{shown._repr_html_()}</div>'
            assert looks(PAGE_STYLE + cell, ".tcore-repr") == looks(cell, ".tcore-repr")
            assert looks(NEIGHBOUR + cell, "#neighbour") == looks(NEIGHBOUR, "#neighbour")


def test_an_untrusted_notebook_shows_a_sheet_and_says_how_to_see_the_viewer(browser):
    data = tcore.load("sample", limit=24)
    viewer = tcore.view(tcore.fit(data, [3, 12], [1, 4]), data)
    with browser.new_page() as page:
        page.set_content(f"<!doctype html>{data._repr_html_()}{viewer._repr_html_()}")
        remark, sheet = page.get_by_text("trust the notebook"), page.locator(".tcore-repr")
        trusted = sheet.bounding_box()["height"]
        assert not remark.is_visible()
        page.locator("style, iframe").evaluate_all("all => all.forEach(one => one.remove())")
        assert remark.is_visible()
        assert sheet.bounding_box()["height"] < 1.3 * trusted
