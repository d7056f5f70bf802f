"""Tensile rupture of an NSM bar, which every guideline checks the same way."""

from nsm_gui.core.equations.steps import line
from nsm_gui.core.materials import Level
from nsm_gui.core.members.anchorage import ANCHORAGE
from nsm_gui.core.members.member import Strengths
from nsm_gui.core.notation import text
from nsm_gui.core.provisions.provision import (
    DesignForm,
    Evidence,
    Failure,
    Printed,
    Provision,
    RandomInput,
)
from nsm_gui.core.provisions.sources import CNS, coelho
from nsm_gui.core.specimens.nsm_bond import PULLOUT_TESTS
from nsm_gui.core.specimens.units import KN, MPA

FACTOR_TABLE = f"{CNS}, Table 2"


def pullout_evidence(**ranges: tuple[float, float]) -> Evidence:
    """Of those of the 128 published tests that stand behind one factor."""
    return Evidence(ranges, {"fibre": ("carbon",), "bar shape": ("rectangular",)})


RUPTURE_FORCE = line("Rupture", "F_f = A_f * f_fu", KN, f"{CNS}, Table 1")
RUPTURE = Failure(
    "rupture",
    "FRP rupture",
    RUPTURE_FORCE.symbol,
    DesignForm(
        "gamma_f",
        "partial factor on the characteristic (5\u00a0%) strength of the FRP",
        text("$R$ / $A_f$"),
        per=("Af",),
        unit="MPa",
        divides=True,
        label="FRP",
        limits=(1, 10),
    ),
    Strengths(
        Level.DESIGN,
        "the design strength of the FRP",
        {"f_fu": "f_fd"},
        (line("Design strength of the FRP", "f_fd = f_fk / gamma_f", MPA, FACTOR_TABLE),),
    ),
    sources=(coelho("Eqs. 10 to 14 and Table 2"),),
    modes=("F",),
    random_inputs={"ffu": RandomInput("ffu", Level.CHARACTERISTIC)},
    family="normal",
    printed=Printed(
        PULLOUT_TESTS,
        {None: 1.4},
        FACTOR_TABLE,
        pullout_evidence(Af=(12.93, 36), ffu=(2043, 2879)),
    ),
    of_the_material=True,
)

FRP_RUPTURE = Provision(
    id=RUPTURE.id,
    name=RUPTURE.name,
    members=(ANCHORAGE,),
    sources=RUPTURE.sources,
    steps=(RUPTURE_FORCE,),
    failures=(RUPTURE,),
    otherwise="rupture",
    assessed=False,
    offer=None,
)
