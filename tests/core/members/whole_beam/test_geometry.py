"""Each rule of detailing, on either side of its limit."""

import pytest

from tests.core.design.beam.beams import ACI, EBR, NSM, PLAIN, SHEAR_BARS, SLAB, TYPED, by

ROUND = NSM | {"shape": "round", "bf": None, "df": 10, "bg": 15}
IN_SHEAR = PLAIN | SHEAR_BARS


@pytest.mark.parametrize(
    ("keys", "key", "allowed", "refused", "cause"),
    [
        (NSM, "bg", 6, 5.9, "too narrow"),
        (NSM, "dg", 24, 23.9, "too shallow"),
        (ROUND, "bg", 15, 14.9, "too narrow"),
        (ROUND, "dg", 15, 14.9, "too shallow"),
        (NSM, "cover", 24, 23.9, "deeper than the cover"),
        (NSM, "spacing", 48.1, 48, "too close together"),
        (NSM, "spacing", 69.9, 70, "too close to the edge"),
        (NSM, "b", 306.1, 305.9, "too close to the edge"),
        (NSM | {"bars": 1}, "b", 198.1, 198, "too close to the edge"),
        (NSM | {"As": "1 x 40", "df": 10, "bars": 1}, "dg", 35, 35.1, "would cut the steel"),
        (NSM, "cover", 52.7, 52.8, "does not fit between"),
        (PLAIN | {"As": "4 x 20", "cover": None}, "d", 590, 590.1, "so near the face"),
        (NSM | SLAB, "pitch", 54.1, 54, "too close together"),
        (EBR | SLAB, "pitch", 1000, 1001, "too far apart"),
        (EBR | SLAB | {"span": 6000}, "pitch", 1100, 1101, "too far apart"),
        (EBR | SLAB | TYPED, "pitch", 1100, 1101, "too far apart"),
        (IN_SHEAR, "shear_bg", 4.2, 4.1, "in shear is too narrow"),
        (IN_SHEAR, "shear_dg", 15, 14.9, "in shear is too shallow"),
        (IN_SHEAR, "shear_dg", 35, 35.1, "in shear is deeper than the cover"),
        (IN_SHEAR | {"shear_beta": 30}, "shear_s", 70.1, 69.9, "in shear are too close"),
    ],
)
def test_a_rule_of_detailing_decides(keys, key, allowed, refused, cause):
    assert by(ACI, keys, **{key: allowed}).check("detailing").passes
    result = by(ACI, keys, **{key: refused})
    assert result.passes is False
    assert cause in result.check("detailing").cause
