"""The hints form on the Data page opens by itself only if a hint can help."""

import pytest

from pages.kit.session.upload import UploadedFiles
from tests.pages.conftest import run, visit  # noqa: F401
from tests.pages.visitor import session_of


@pytest.mark.parametrize("needs_hint", [True, False])
def test_the_hints_form_opens_if_a_hint_can_mend_the_error(visit, run, encode, rng, needs_hint):  # noqa: F811
    content = encode.npy(rng.random((40, 600))) if needs_hint else b"Not data."
    app = visit("Data", data="sample")
    session_of(app).uploads.accepted_files = UploadedFiles([("a", content)])
    assert "Give " in run(app).error[0].value
    form = next(expander for expander in app.expander if expander.label.startswith("Misread?"))
    assert form.proto.expanded == needs_hint
