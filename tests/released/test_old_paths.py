from importlib import import_module

import numpy as np
import pytest
from tcore.export.look import Look
from tcore.insight.recipes import image_recipe

import tcore
from tcore.export import markup


def test_markup_is_still_drawn_as_released_programs_ask():
    look = Look(tcore.load("sample", (20, 10), limit=3))
    marked = markup.marked_image(look.image(0), "a <b>", look.aspect, [5], numbered=False)
    assert "top:25.000%;height:5.000%" in marked
    assert "a &lt;b&gt;" in markup.panel("Rows", marked)
    assert markup.gallery([markup.tile_of(look, 1)], 50, look.aspect).count("<img") == 1


RELEASED = {
    "algebra.products": "transposed",
    "data.columns": "Columns as_contents",
    "data.examples": "first_example first_example_factors second_example",
    "data.files": "File DamagedError decoding clean_name is_system_litter from_uploads from_paths",
    "data.labels": "as_labels labels_from_names",
    "data.pictures": "stack_pictures",
    "data.pixels": "to_grey resize shrunk_shape value_range white_level",
    "data.readers.archive": "read_zip read_tar decompress",
    "data.readers.frame": "Frame make_frame",
    "data.readers.table": "read_table",
    "data.reading": "Choices read_files find_choices",
    "data.stack": "Stack",
    "experiments.demonstrations": "shifted_copy three_products rescaled deim_on_rows",
    "export.overview": "key_rows representatives picks percent figures core triptych examples",
}


@pytest.mark.parametrize("path", RELEASED)
def test_moved_names_import_from_where_they_were(path):
    module = import_module(f"tcore.{path}")
    assert all(callable(getattr(module, name)) for name in RELEASED[path].split())


def test_the_released_demonstrations_still_show_their_points(faces):
    from tcore.experiments import demonstrations

    few = faces[:8, :6, :6]
    np.testing.assert_allclose(demonstrations.simplified(few, 6, 4), few, atol=1e-12)
    stack = demonstrations.lopsided_stack(few)
    assert (stack.shape[1], tcore.tubal_rank(stack)) == (60, 4)
    chances = demonstrations.exact_tcur_chances(stack, range(3, 1000, 900), 2)
    assert [one["chance"] for one in chances] == [0, 1] * 3
    mixed = np.concatenate([few[:, :2].mean(axis=1, keepdims=True), few[:, :2]], axis=1)
    assert set(demonstrations.diagonal_after(mixed, 2, 0.01, 200)[1]) == {1, 2}


def test_a_recipe_still_adds_up_by_representative(faces):
    result = tcore.fit(faces, [3, 12, 20], [5, 9, 40])
    parts = image_recipe(result, 31).by_slot()
    np.testing.assert_allclose(sum(parts.values()), result.reconstruct()[:, 31], atol=1e-12)


def test_the_three_products_of_the_old_lessons_agree(rng):
    from tcore.experiments.demonstrations import three_products

    first, *others = three_products(rng.random((4, 5)), rng.random(5)).values()
    assert [other == pytest.approx(first) for other in others] == [True, True]
