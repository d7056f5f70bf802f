"""Shapes that cannot even be drawn are refused, at their key, from the limit onwards."""

import pytest

from nsm_gui import InputError
from tests.core.design.quick import outcomes
from tests.core.design.reference.directed import BAR, EBR, NSM, SHEET, WEB

TEE = EBR | {"b_eff": 600, "hf": 100, "As2": 200, "d2": 40}


@pytest.mark.parametrize(
    ("keys", "key", "allowed", "refused"),
    [
        (BAR | {"bg": 30}, "bf", BAR["df"], BAR["df"] + 0.01),
        (BAR, "bg", BAR["bf"] + 0.01, BAR["bf"]),
        (BAR, "dg", BAR["df"], BAR["df"] - 0.01),
        (BAR, "fck", 12, 11.99),
        (SHEET, "bf", SHEET["bc"], SHEET["bc"] + 0.01),
        (WEB, "wf", WEB["sf"], WEB["sf"] + 0.01),
        (WEB, "dfv", WEB["d"], WEB["d"] + 0.01),
        (WEB | {"h": 200}, "dfv", 199.99, 200),
        (EBR, "d", 499.99, 500),
        (EBR, "wf", 300, 300.01),
        (EBR, "As", 30_000, 30_001),
        (EBR, "fu", 500, 499.99),
        (EBR | {"span": 4000}, "a", 2000, 2000.01),
        (TEE, "b_eff", 300, 299.99),
        (TEE, "hf", 499.99, 500),
        (TEE, "d2", 449.99, 450),
        (NSM, "dg", 49.99, 50),
        (NSM, "cover", 49.99, 50),
        (NSM | {"bg": 10}, "bars", 29, 30),
    ],
)
def test_the_limit(keys, key, allowed, refused):
    assert any(one.resistance for one in outcomes(keys | {key: allowed}).values())
    with pytest.raises(InputError, match=f"^{key}: "):
        outcomes(keys | {key: refused})


@pytest.mark.parametrize("key", ["b_eff", "hf", "As2", "d2"])
def test_half_a_flange_or_half_the_top_bars(key):
    with pytest.raises(InputError, match=f"^{key}: "):
        outcomes({name: value for name, value in TEE.items() if name != key})
