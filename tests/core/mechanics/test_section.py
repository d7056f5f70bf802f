import numpy as np
import pytest

from nsm_gui.core.equations.sheet import Sheet
from nsm_gui.core.mechanics.section import PARABOLA_RECTANGLE, at_frp_limit, without_frp
from nsm_gui.core.specimens.flexure import FLEXURE

BEAM = {
    "b": 300.0, "d": 545.0, "As": 1257.0, "fy": 500.0, "Es": 2e5, "fcm": 30.0, "Af": 84.0,
    "df": 587.5, "Ef": 165e3, "b_eff": np.nan, "hf": np.nan, "As2": 0.0, "d2": 0.0, "fy2": 0.0,
    "Es2": 0.0, "eps_0": 0.0,
}  # fmt: skip


def worked(section, fields, **more):
    known = {f.symbol: fields[f.name] for f in FLEXURE.fields if f.name in fields}
    terms = Sheet(section.steps).work({**known, "f_c": fields["fcm"], **more})
    with np.errstate(all="ignore"):
        terms[section.moment]
    return terms


def test_a_plain_section_has_the_textbook_moment():
    force = 1257 * 500
    x = force / (17 / 21 * 30 * 300)
    assert worked(without_frp(PARABOLA_RECTANGLE), BEAM)["M_0"] == pytest.approx(
        force * (545 - 99 / 238 * x)
    )


@pytest.mark.parametrize("broken", [{"d": 900.0, "As": 1e5}, {"fcm": np.nan}])
def test_a_section_that_cannot_balance_has_no_moment(broken):
    section = at_frp_limit(PARABOLA_RECTANGLE, "limit")
    assert np.isfinite(worked(section, BEAM, limit=0.01)["M"])
    assert np.isnan(worked(section, BEAM | broken, limit=0.01)["M"])


def test_a_flange_needs_both_its_sizes_and_some_overhang():
    def moment(**flange):
        return worked(without_frp(PARABOLA_RECTANGLE), BEAM | flange)["M_0"]

    assert np.isnan([moment(b_eff=600.0), moment(hf=50.0)]).all()
    assert moment(b_eff=300.0, hf=50.0) == pytest.approx(moment(), rel=1e-10)
