import pytest
from hypothesis import given
from hypothesis import strategies as st

from nsm_gui import InputError
from nsm_gui.core.notation import text
from nsm_gui.core.numbers import format_number, parse_number


@pytest.mark.parametrize(
    ("typed", "number"),
    [("0.167", 0.167), ("0,167", 0.167), (" 165000 ", 165000), ("1,25", 1.25), ("1e-3", 0.001)],
)
def test_numbers_as_typed(typed, number):
    assert parse_number(typed) == number


@pytest.mark.parametrize("typed", ["abc", "nan", "inf", "1e999", "1_000", "1,250", "1.2.3", ""])
def test_what_is_not_one_clear_number_is_refused(typed):
    with pytest.raises(InputError):
        parse_number(typed)


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_numbers_are_shown_in_full(number):
    assert parse_number(format_number(number)) == number


def test_a_value_is_never_markup():
    sentence = text("$tau_d$ of {}", "<b>$x$ {}</b>")
    assert sentence.html() == "<i>τ</i><sub>d</sub> of &lt;b&gt;$x$ {}&lt;/b&gt;"
