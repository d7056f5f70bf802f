"""Standards Australia HB 305-2008 (SA): the bond of NSM bars, after Coelho et al., Table 1."""

from dataclasses import replace

from nsm_gui.core.equations.steps import coefficient, line
from nsm_gui.core.materials import CONCRETE, CONCRETE_CLASSES, Level
from nsm_gui.core.members.anchorage import ANCHORAGE
from nsm_gui.core.members.concrete import CLASS_STRENGTH, GAMMA_C
from nsm_gui.core.members.member import Reported, Strengths
from nsm_gui.core.notation import text
from nsm_gui.core.provisions.library.rupture import (
    FACTOR_TABLE,
    RUPTURE,
    RUPTURE_FORCE,
    pullout_evidence,
)
from nsm_gui.core.provisions.provision import (
    DesignForm,
    Evidence,
    Failure,
    Offer,
    Printed,
    Provision,
    RandomInput,
)
from nsm_gui.core.provisions.sources import CNS, REVIEW, Source, coelho
from nsm_gui.core.specimens.nsm_bond import PULLOUT_TESTS
from nsm_gui.core.specimens.units import KN, MM, MPA, N_PER_MM

_SOURCES = (Source("Standards Australia", "HB 305-2008"), coelho("Tables 1 and 2"))
_GUIDE = f"HB 305-2008; {CNS}, Table 1"
_DESIGN = f"HB 305-2008; {CNS}, Eqs. 18 to 20"
_DEPTH, _WIDTH = "Depth of the failure plane", "Width of the failure plane"
_ONE_BAR = "Resistance of one bar"

_AT_THE_GROOVE = (
    line(_DEPTH, "h_p = d_g + 1", MM, _GUIDE),
    line(_WIDTH, "b_p = b_g + 2", MM, _GUIDE),
)
_BOND = (
    *(
        coefficient("Constant of the bond law", f"c_{number}", value, _GUIDE)
        for number, value in enumerate((0.8, 0.078, 0.6, 0.73, 0.5, 0.67), 1)
    ),
    line("Shape of the failure plane", "phi = h_p / b_p", None, _GUIDE),
    line("Perimeter of the failure plane", "L_per = 2 * h_p + b_p", MM, _GUIDE),
    line("Peak bond stress", "tau = (c_1 + c_2 * phi) * f_cm**c_3", MPA, _GUIDE),
    line("Peak stress times greatest slip", "G = c_4 * phi**c_5 * f_cm**c_6", N_PER_MM, _GUIDE),
    line("Greatest slip", "s_max = G / tau", MM, _GUIDE),
    line(
        "Development length", "L_d = pi / (2 * sqrt(tau * L_per / (s_max * E_f * A_f)))", MM, _GUIDE
    ),
    line("Force of a long bond", "P = sqrt(L_per * A_f * G * E_f)", KN, _GUIDE),
    line("Concrete failure", "F_c = eta_c * P", KN, _DESIGN),
    line(
        "Debonding",
        "F_b = eta_b * 2 * L_b / pi * L_per * tau",
        KN,
        f"{_DESIGN}, with P / Ld written out",
    ),
    RUPTURE_FORCE,
)
_LEAST = line(
    _ONE_BAR, "F = min(F_c, F_b, F_f)", KN, "NSM Studio’s own rule: the least of the three"
)

_DESIGN_CONCRETE = Strengths(
    Level.DESIGN,
    "the design strength of the concrete",
    {"f_cm": "f_cd"},
    (
        GAMMA_C,
        CLASS_STRENGTH,
        line("Design strength of the concrete", "f_cd = f_ckc / gamma_c", MPA, _DESIGN),
    ),
)
_CONCRETE = RandomInput(CONCRETE, Level.DESIGN)


def _printed(evidence: Evidence, *values: float) -> Printed:
    names = (concrete.name for concrete in CONCRETE_CLASSES)
    return Printed(PULLOUT_TESTS, dict(zip(names, values, strict=True)), FACTOR_TABLE, evidence)


_CONCRETE_FAILURE = Failure(
    "sa-concrete",
    "SA concrete failure",
    "F_c",
    DesignForm(
        "eta_c",
        "factor on the concrete resistance, taken with the mean FRP modulus",
        text("$R$ / $R_t$($f_cd$)"),
        label="SA concrete",
    ),
    _DESIGN_CONCRETE,
    sources=_SOURCES,
    modes=("C",),
    random_inputs={"fcm": _CONCRETE, "Ef": RandomInput("Ef", Level.MEAN)},
    printed=_printed(
        pullout_evidence(
            bg=(3, 7.1), dg=(11.95, 25), Lb=(70, 350), fcm=(24, 64.8),
            pf=(22.4, 45.48), Af=(12, 58.72), Ef=(141.5, 165), ffu=(1850, 2800),
        ),
        0.73, 0.71, 0.69, 0.68, 0.67, 0.66, 0.66, 0.65, 0.65, 0.65,
    ),
    reports=(GAMMA_C.symbol,),
)  # fmt: skip
_DEBONDING = Failure(
    "sa-debonding",
    "SA debonding",
    "F_b",
    DesignForm(
        "eta_b",
        "factor on the debonding resistance",
        text("$R$ / $R_t$($f_cd$)"),
        label="SA debonding",
    ),
    _DESIGN_CONCRETE,
    sources=_SOURCES,
    modes=("A", "F/A", "A/C"),
    random_inputs={"fcm": _CONCRETE},
    printed=_printed(
        pullout_evidence(
            bg=(3.26, 10), dg=(15.54, 25), Lb=(40, 460), fcm=(18.4, 57.52),
            pf=(22.02, 43.28), Af=(13.86, 64), Ef=(123, 182), ffu=(1850, 3100),
        ),
        0.29, 0.27, 0.26, 0.25, 0.25, 0.24, 0.24, 0.24, 0.23, 0.23,
    ),
    unlimited=("Lb",),
    reports=(GAMMA_C.symbol,),
)  # fmt: skip

EVERY_LIMIT_STATE = Provision(
    id="sa-every-limit-state",
    name="SA, every limit state",
    members=(ANCHORAGE,),
    sources=_SOURCES,
    steps=(*_AT_THE_GROOVE, *_BOND, _LEAST),
    failures=(RUPTURE, _CONCRETE_FAILURE, _DEBONDING),
    governed_by=(("rupture", "F_f <= min(F_c, F_b)"), ("concrete", "F_c <= F_b")),
    otherwise="debonding",
    reports=(Reported("development_length", "Development length", "L_d", MM),),
    is_model=False,
    offer=Offer(
        4,
        is_default=True,
        note="SA is Standards Australia’s HB 305. SA’s development length is the guideline’s own. "
        "With every limit state checked, a bond of that length is not yet at its full resistance: "
        "size it by the length needed.",
    ),
)

AS_PUBLISHED = replace(
    EVERY_LIMIT_STATE,
    id="sa",
    name="SA, plane at the groove",
    steps=(
        *_AT_THE_GROOVE,
        *_BOND,
        line("Debonding, where it is checked", "F_e = F_b if L_b < L_d else none", KN, _DESIGN),
        line(_ONE_BAR, "F = min(F_c, F_e, F_f)", KN, _DESIGN),
    ),
    failures=(RUPTURE, _CONCRETE_FAILURE, replace(_DEBONDING, counted_as="F_e")),
    governed_by=(("rupture", "F_f <= min(F_c, F_e)"), ("concrete", "F_c <= F_e")),
    is_model=True,
    offer=Offer(
        3,
        name="SA as published",
        stricter=(
            EVERY_LIMIT_STATE.id,
            "The published SA rule jumps at the development length and does not check debonding "
            "beyond it. One of the 128 published tests failed below it.",
        ),
    ),
)

_AT_THE_BAR = f"{REVIEW.authors}, section 4.2; the geometry is inferred"

PLANE_AT_THE_BAR = replace(
    EVERY_LIMIT_STATE,
    id="sa-bar",
    name="SA, plane at the bar",
    sources=(_SOURCES[0], REVIEW),
    steps=(
        line(_DEPTH, "h_p = (d_g + d_f) / 2 + 1", MM, _AT_THE_BAR),
        line(_WIDTH, "b_p = b_f + 2 if given(b_f) else d_f + 2", MM, _AT_THE_BAR),
        *(step.reading({"eta_c": 1, "eta_b": 1}) for step in _BOND),
        _LEAST,
    ),
    failures=(),
    reports=(),
    also_needs=("bg",),  # to keep the same specimens
    caveat="The plane’s geometry is inferred: 1 mm outside a bar centred in the groove.",
    is_model=True,
    calibrated=False,
    offer=Offer(),
)
