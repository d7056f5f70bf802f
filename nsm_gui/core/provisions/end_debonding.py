"""Steps that the models of end debonding share, as collected by Monti et al. (2016)."""

from nsm_gui.core.equations.steps import line
from nsm_gui.core.provisions.sources import M16
from nsm_gui.core.specimens.units import MM

FORCE = "Debonding force"
WIDTH_FACTOR = line("Width factor", "beta_w = sqrt((2 - q) / (1 + q))", None, f"{M16}, Eq. 2.43")
EFFECTIVE_LENGTH = line(
    "Effective bond length", "L_e = sqrt(E_f * t_f / (2 * f_ctm))", MM, f"{M16}, Eq. 2.44"
)
LENGTH_FACTOR = (
    EFFECTIVE_LENGTH,
    line("Share of it that is bonded", "r = min(L_b / L_e, 1)", None, f"{M16}, Eq. 2.44"),
    line("Length factor", "beta_L = r * (2 - r)", None, f"{M16}, Eqs. 2.44 and 2.46"),
)


def fib_width_factor(ratio: str, width: str = "b_f") -> str:
    return f"1.06 * sqrt(max(2 - {ratio}, 0) / (1 + {width} / 400))"
