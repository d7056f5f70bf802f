"""Chen and Teng (2001): end debonding of bonded FRP."""

from nsm_gui.core.equations.steps import Role, coefficient, constant, line
from nsm_gui.core.materials import Level
from nsm_gui.core.members.member import Strengths
from nsm_gui.core.members.plate import PLATE
from nsm_gui.core.provisions.end_debonding import FORCE, WIDTH_FACTOR
from nsm_gui.core.provisions.provision import Offer, Provision, SafetyFormat
from nsm_gui.core.provisions.sources import M16, Source, monti
from nsm_gui.core.specimens.units import KN, MM

_CLAUSE = f"Chen and Teng; {M16}, Eq. 2.45"

END_DEBONDING = Provision(
    id="chen-teng",
    name="Chen and Teng",
    members=(PLATE,),
    sources=(Source("Chen and Teng", "2001"), monti("Eq. 2.45")),
    steps=(
        coefficient("Mean coefficient", "alpha", 0.427, _CLAUSE),
        constant("Partial factor of the bond", "gamma_b", 1.25, _CLAUSE, Role.SAFETY),
        WIDTH_FACTOR,
        line("Effective bond length", "L_e = sqrt(E_f * t_f / sqrt(f_cm))", MM, _CLAUSE),
        line("Length factor", "beta_L = sin(pi / 2 * min(L_b / L_e, 1))", None, _CLAUSE),
        line(FORCE, "N = alpha * beta_w * beta_L * b_f * L_e * sqrt(f_cm) / gamma_b", KN, _CLAUSE),
    ),
    published=SafetyFormat(
        Strengths(
            Level.MEAN,
            "the mean strength of the concrete",
            {"alpha": "alpha_k"},
            (constant("Characteristic coefficient", "alpha_k", 0.315, _CLAUSE),),
        ),
        "the characteristic coefficient and a partial factor on the bond",
        ("alpha_k", "gamma_b"),
    ),
    otherwise="debonding",
    offer=Offer(2),
)
