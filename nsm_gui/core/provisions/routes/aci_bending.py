"""ACI 440.2R-17: the bending resistance, by its two stress blocks."""

from dataclasses import replace

from nsm_gui.core.equations.citations import Cited, Grade, ours
from nsm_gui.core.equations.sheet import Sheet
from nsm_gui.core.equations.steps import Role, Step, constant, line
from nsm_gui.core.mechanics.section import Reduction, StressBlock, section_state
from nsm_gui.core.provisions.library.aci_440_02 import STRENGTH_REDUCTION
from nsm_gui.core.provisions.routes.both import ACI, NEVER_LESS
from nsm_gui.core.specimens.units import KN, KNM, MM, MPA, PER_MIL

_CRUSHING = "0.003"
_LIMIT = Cited("Strain limit of the FRP", f"{ACI}, 10.1.1", Grade.AGREED)
_BLOCKS = Cited("Stress blocks and moment", f"{ACI}, 10.2.10", Grade.AGREED)
_PHI = Cited("Strength reduction in bending", f"{ACI}, 10.2.7", Grade.AGREED)
_FOR_NSM = Cited("The reductions of bonded FRP hold for NSM bars too", ACI, Grade.RECALLED)
_BETWEEN = ours("Where both stress blocks or neither give a solution, the lower moment counts")

_REDUCTION = Reduction(replace(STRENGTH_REDUCTION, clause=_PHI), "psi_f")
_AT_CRUSHING = StressBlock("min(max(0.85 - 0.05 * (f_c - 28) / 7, 0.65), 0.85)", "0.85", _BLOCKS)
_BEFORE_CRUSHING = StressBlock(
    "(4 * eps_p - eps_c) / (6 * eps_p - 2 * eps_c)",
    "(3 * eps_p * eps_c - eps_c**2) / (3 * beta_1 * eps_p**2)",
    _BLOCKS,
)

CONCRETE_MODULUS = line("Modulus of the concrete", "E_c = 4700 * sqrt(f_c)", MPA, _BLOCKS)
PLAIN = section_state(_AT_CRUSHING, _CRUSHING, "d_s", False, "p", ", without FRP", _REDUCTION)

_STATES = (
    section_state(
        _BEFORE_CRUSHING,
        "(eps_fd + eps_0) * x / (d_f - x)",
        "x_bal",
        True,
        "f",
        ", at the FRP’s limit",
        _REDUCTION,
    ),
    section_state(_AT_CRUSHING, _CRUSHING, "d_f", True, "cu", ", at crushing", _REDUCTION),
    *(
        section_state(block, _CRUSHING, "x_bal", True, tag, where, _REDUCTION, is_balanced=False)
        for block, tag, where in (
            (_BEFORE_CRUSHING, "bf", ", in a trial of both limits with the FRP’s block"),
            (_AT_CRUSHING, "bc", ", in a trial of both limits with the crushing block"),
        )
    ),
)
_FRP_FIRST = "F_sbf + F_fbf <= F_cbf + F_scbf"
_CRUSHES_FIRST = "F_cbc + F_scbc <= F_sbc + F_fbc"
CRUSHES = f"F_sbf + F_fbf > F_cbf + F_scbf and {_CRUSHES_FIRST}"


def strengthened(is_nsm: bool) -> tuple[Step, ...]:
    """They give M_S, M_R and the FRP's force F_fe, and read C_E, E_c and M_p."""
    limit = (
        "0.7 * C_E * eps_fu"
        if is_nsm
        else "min(0.41 * sqrt(f_c / (E_f * t_f)), 0.9 * C_E * eps_fu)"
    )
    return (
        constant(
            "Reduction of the FRP’s share",
            "psi_f",
            0.85,
            _FOR_NSM if is_nsm else _BLOCKS,
            Role.SAFETY,
        ),
        line("Strain limit of the FRP", f"eps_fd = {limit}", PER_MIL, _LIMIT),
        line("Strain at the concrete’s peak stress", "eps_p = 1.7 * f_c / E_c", PER_MIL, _BLOCKS),
        line(
            "Depth of the neutral axis at both limits",
            f"x_bal = {_CRUSHING} * d_f / ({_CRUSHING} + eps_fd + eps_0)",
            MM,
            "Plane sections",
        ),
        *Sheet(step for state in _STATES for step in state.steps),
        line(
            "Moment of the strengthened section",
            f"M_S = min(M_f, M_cu) if {_FRP_FIRST} and {_CRUSHES_FIRST} else M_f if {_FRP_FIRST} "
            f"else M_cu if {_CRUSHES_FIRST} else min(M_bf, M_bc)",
            KNM,
            _BETWEEN,
        ),
        line(
            "Greatest force of the FRP at failure",
            f"F_fe = F_fcu if {CRUSHES} else A_f * E_f * eps_fd",
            KN,
            _BLOCKS,
        ),
        line("Resistance", "M_R = max(M_S, M_p)", KNM, NEVER_LESS),
    )
