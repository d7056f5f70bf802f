"""Two fracture energies of the interface, each with the force of a long bond."""

from nsm_gui.core.equations.steps import Step, coefficient, line, requires
from nsm_gui.core.members.plate import PLATE
from nsm_gui.core.provisions.end_debonding import EFFECTIVE_LENGTH, WIDTH_FACTOR, fib_width_factor
from nsm_gui.core.provisions.provision import Offer, Provision
from nsm_gui.core.provisions.sources import M16, Source, monti
from nsm_gui.core.specimens.units import KN, MM, N_PER_MM


def _long_bond(
    key: str, origin: Source, equation: str, place: int, c: float, width: Step, energy: str
) -> Provision:
    clause = f"{origin}; {M16}, {equation}"
    return Provision(
        id=key,
        name=origin.authors,
        members=(PLATE,),
        sources=(origin, monti(equation)),
        steps=(
            coefficient("Coefficient of the energy", "c", c, clause),
            EFFECTIVE_LENGTH,
            width,
            line("Fracture energy", f"G = {energy}", N_PER_MM, clause),
            line(
                "Force of a long bond", "N = b_f * sqrt(2 * E_f * t_f * G)", KN, f"{M16}, Eq. 2.40"
            ),
        ),
        valid_if=(
            requires(
                "The bond is long",
                "L_e <= L_b",
                MM,
                "What the formula assumes",
                "the bond is shorter than the effective length, which this formula assumes",
            ),
        ),
        otherwise="debonding",
        caveat="It assumes a bond at least as long as the effective length.",
        offer=Offer(place),
    )


NEUBAUER_ROSTASY = _long_bond(
    "neubauer-rostasy",
    Source("Neubauer and Rostasy", "1997"),
    "Eq. 2.41",
    5,
    0.204,
    line("Width factor", f"k_b = {fib_width_factor('q')}", None, f"{M16}, Eq. 2.43"),
    "c * k_b**2 * f_ctm",
)
LU = _long_bond(
    "lu",
    Source("Lu et al.", "2005"),
    "Eq. 2.42",
    6,
    0.308,
    WIDTH_FACTOR,
    "c * beta_w**2 * sqrt(f_ctm)",
)
