import numpy as np
import pytest

from tests.core.design.beam.beams import ACI, EBR, EUROCODE, NSM, by


@pytest.mark.parametrize(
    "changes",
    [
        {"end": 1880},
        {"end": 2300, "qk": 15.5},
        {"end": 1500, "qk": 21, "bond": "aci"},
        {"end": 2200, "qk": 19, "bond": "aci"},
        {"end": 800, "qk": 2, "P1_at": 5500, "P1_qk": 150},
    ],
)
def test_the_search_finds_the_section_that_fails_by_most(changes):
    result = by(EUROCODE, NSM | changes)
    with np.errstate(all="ignore"):
        terms = result.calculation.at_sections(np.linspace(0, 7000, 14_001))
        worst = np.max(terms["M_Eb"] / terms["M_R"])
    assert worst > 1
    assert result.check("bending").utilisation == pytest.approx(worst, rel=2e-4)


def test_a_requirement_holds_for_a_search_just_where_its_check_passes():
    result = by(ACI, EBR)
    with np.errstate(all="ignore"):
        failing = [one.id for one in result.checks if not result.calculation.holds(one.id)]
    assert failing == ["frp-end"]
