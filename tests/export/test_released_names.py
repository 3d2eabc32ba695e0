import tcore
from tcore.export import markup
from tcore.export.look import Look


def test_markup_is_still_drawn_as_released_programs_ask():
    look = Look(tcore.load("sample", (20, 10), limit=3))
    marked = markup.marked_image(look.image(0), "a <b>", look.aspect, [5], numbered=False)
    assert "top:25.000%;height:5.000%" in marked
    assert "a &lt;b&gt;" in markup.panel("Rows", marked)
    assert markup.gallery([markup.tile_of(look, 1)], 50, look.aspect).count("<img") == 1
