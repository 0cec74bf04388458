"""One oblique volume is read alike from every form that scanners and archives produce."""

from support import PROGRAM, run_scorer


def test_every_form_is_right() -> None:
    assert run_scorer("input_forms.py", PROGRAM).strip() == "32 of 32 forms right"
