"""One oblique volume is read alike from every form that scanners and archives produce."""

from support import PROGRAM, judge


def test_every_form_is_right() -> None:
    assert judge("input_forms.py", PROGRAM).strip() == "32 of 32 forms right"
