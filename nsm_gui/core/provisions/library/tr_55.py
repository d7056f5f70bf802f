"""The Concrete Society's TR 55: NSM beams in bending."""

from nsm_gui.core.equations.steps import coefficient, line
from nsm_gui.core.mechanics.section import PARABOLA_RECTANGLE
from nsm_gui.core.members.beam import AT_THE_SECTION, NSM_BEAM
from nsm_gui.core.provisions import bending
from nsm_gui.core.provisions.provision import Offer
from nsm_gui.core.provisions.sources import DP17, Source, dantino
from nsm_gui.core.specimens.units import MM, PER_MIL


def _clause(equation: str) -> str:
    return f"TR 55; {DP17}, Eq. {equation}"


BENDING = bending.by_strain_compatibility(
    PARABOLA_RECTANGLE,
    (
        coefficient("Coefficient of cover separation", "c", 38, _clause("5")),
        line(
            "Strain at cover separation",
            "eps_fd = min(eps_fu, c * sqrt(b / n_f * f_ctk / (1000 * E_f * A_1)))",
            PER_MIL,
            _clause("5, corrected"),
        ),
        line("Perimeter of the groove", "p_n = d_g + b_g", MM, _clause("6")),
        line(
            "Development length",
            "l_db = 0.135 * p_n * sqrt(E_f * A_1 / (1000 * f_ctk))",
            MM,
            _clause("7, corrected"),
        ),
        *bending.short_anchorage(_clause("6")),
        line(
            "Strain at splitting",
            "eps_max = 10 * p_n * sqrt(f_ctk / (1000 * E_f * A_1)) * r",
            PER_MIL,
            _clause("6, corrected"),
        ),
        line(
            "Strain at adhesive failure",
            "eps_ad = 0.3 * f_at * p_b * l / (E_f * A_1) if given(f_at) else none",
            PER_MIL,
            _clause("8"),
        ),
        line(
            "Strain that the anchorage holds", "eps_a = min(eps_max, eps_ad)", PER_MIL, _clause("9")
        ),
        line(
            "Strain limit with the anchorage",
            "eps_l = eps_a if given(l) and eps_a < eps_fd else eps_fd",
            PER_MIL,
            _clause("9"),
        ),
    ),
    anchored=True,
    id="tr55-nsm",
    name="TR 55",
    members=(NSM_BEAM,),
    sources=(Source("The Concrete Society", "TR 55"), dantino("Eqs. 5 to 9")),
    describes=(*AT_THE_SECTION, "PE"),
    selection=bending.NSM_TESTS,
    checks_anchorage=True,
    reports=(bending.DEVELOPMENT_LENGTH,),
    caveat="For comparison only: the units of its equations are inferred, and it is not checked "
    f"against the report. {bending.LAW_UNCHECKED}",
    offer=Offer(3, never_decides="TR 55 is offered for comparison only"),
)
