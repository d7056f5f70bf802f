"""Needs the optional extra ``peers``."""

import pytest

from nsm_gui.core.models.section import PARABOLA_RECTANGLE, hognestad, solve_section

peer = pytest.importorskip("tests.core.models.peer_sections")


@pytest.mark.parametrize(("law", "count"), [(PARABOLA_RECTANGLE, 40), (hognestad(0.003), 12)])
def test_within_half_a_percent(law, count):
    sections = peer.random_sections(count)
    limits = 0.7 * sections["eps_fu"]
    ours = solve_section(sections, law, limits)
    theirs = [
        peer.peer_moment(sections, row, limits[row], bool(law.softening)) for row in range(count)
    ]
    assert ours.moment == pytest.approx(theirs, rel=0.005)
    assert 0 < ours.crushes.sum() < count
