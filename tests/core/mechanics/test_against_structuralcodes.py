"""Needs the optional extra ``peers``."""

import pytest

from nsm_gui.core.mechanics.section import PARABOLA_RECTANGLE, at_frp_limit, hognestad
from tests.core.mechanics.test_section import worked

peer = pytest.importorskip("tests.core.mechanics.peer_sections")


@pytest.mark.exhaustive
@pytest.mark.parametrize(("law", "count"), [(PARABOLA_RECTANGLE, 40), (hognestad(0.003), 12)])
def test_within_half_a_percent(law, count):
    sections = peer.random_sections(count)
    limits = 0.7 * sections["eps_fu"]
    ours = worked(at_frp_limit(law, "limit"), sections, limit=limits)
    softens = law is not PARABOLA_RECTANGLE
    theirs = [peer.peer_moment(sections, row, limits[row], softens) for row in range(count)]
    assert ours["M"] == pytest.approx(theirs, rel=0.005)
    assert 0 < (ours["eps_c"] == law.crushing_strain).sum() < count
