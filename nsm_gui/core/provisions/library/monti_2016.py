"""Monti et al. (2016): five models of end debonding, and debonding from an intermediate crack."""

from collections.abc import Mapping

from nsm_gui.core.equations.sheet import Sheet
from nsm_gui.core.equations.steps import Picked, Step, coefficient, line, picked, requires
from nsm_gui.core.materials import Level
from nsm_gui.core.mechanics.section import PARABOLA_RECTANGLE
from nsm_gui.core.members.beam import EBR_BEAM, EUROCODE_STRENGTHS
from nsm_gui.core.members.member import Strengths
from nsm_gui.core.members.plate import PLATE, THICKEST_SHEET
from nsm_gui.core.provisions import bending
from nsm_gui.core.provisions.end_debonding import FORCE, LENGTH_FACTOR, WIDTH_FACTOR
from nsm_gui.core.provisions.provision import (
    Evidence,
    Offer,
    Provision,
    RandomInput,
    SafetyFormat,
)
from nsm_gui.core.provisions.sources import M16, monti
from nsm_gui.core.specimens.units import KN, PER_MIL

_TABLE = f"{M16}, Table 2.1"
_CASES = f"{M16}, Eqs. 2.62 to 2.66"
_STRENGTH_TERMS = {
    1: "sqrt(f_cm * f_ctm)",
    2: "f_cm ** (2 / 3)",
    3: "f_cm**0.6",
    4: "f_cm * f_ctm / (f_cm + f_ctm)",
    5: "0.9 * f_ctm",
}
_BEST_FIT = 3

# km·dm, and kk at 5 %, 0.5 % and 0.1 %.
_COEFFICIENTS = {
    (1, "sheet"): (0.278, 0.192, 0.143, 0.117),
    (1, "laminate"): (0.251, 0.152, 0.095, 0.064),
    (2, "sheet"): (0.261, 0.182, 0.137, 0.112),
    (2, "laminate"): (0.229, 0.149, 0.103, 0.078),
    (3, "sheet"): (0.293, 0.204, 0.154, 0.126),
    (3, "laminate"): (0.255, 0.169, 0.119, 0.092),
    (4, "sheet"): (0.547, 0.370, 0.269, 0.214),
    (4, "laminate"): (0.496, 0.294, 0.180, 0.118),
    (5, "sheet"): (0.555, 0.375, 0.270, 0.213),
    (5, "laminate"): (0.502, 0.297, 0.180, 0.117),
}
_TESTS = {
    "sheet": Evidence({
        "bc": (100, 500), "bf": (25, 100), "width ratio": (0.17, 1), "tf": (0.083, 0.507),
        "Lb": (75, 500), "Ef": (82, 390), "fcm": (17, 62),
    }),
    "laminate": Evidence({
        "bc": (150, 230), "bf": (25, 100), "width ratio": (0.11, 0.63), "tf": (1, 1.6),
        "Lb": (150, 400), "Ef": (108, 400), "fcm": (15, 53),
    }),
}  # fmt: skip
_SCATTER = {
    "Ef": RandomInput(None, cov=0.05),
    "fcm": RandomInput(None, sd=4.88),
    "fctm": RandomInput(None, cov=0.183),
}


def _design_coefficient(values: Picked[float], clause: str, factor_clause: str) -> tuple[Step, ...]:
    """They give k_d. The 5 % value is characteristic, so it also needs a partial factor."""
    factors: Picked[float] = Picked("percentile", {"5": 1.2, "0.5": 1, "0.1": 1})
    return (
        picked("Coefficient at the percentile", "k_k", values, clause),
        picked("Partial factor on it", "gamma_k", factors, factor_clause),
        line("Design coefficient", "k_d = k_k / gamma_k", None, factor_clause),
    )


_OTHER_CASES = (
    "Monti’s case 3 fits the source’s tests best. Any of the other four cases is shown only when "
    "it is chosen as the design rule."
)


def _end_debonding(case: int) -> Provision:
    rows = {product: _COEFFICIENTS[case, product] for product in _TESTS}
    percentiles: Mapping[str, Picked[float]] = {
        product: Picked("percentile", dict(zip(("5", "0.5", "0.1"), row[1:], strict=True)))
        for product, row in rows.items()
    }
    strength = line("Strength term", f"T = {_STRENGTH_TERMS[case]}", None, _CASES)
    symbols = PLATE.tests.symbols
    scattering = Sheet([strength]).inputs(strength.symbol, symbols["Ef"])
    return Provision(
        id=f"monti-{case}",
        name=f"Monti, case {case}",
        members=(PLATE,),
        sources=(monti("Eqs. 2.62 to 2.66 and Table 2.1"),),
        steps=(
            *(coefficient(f"For a {p}", f"k_{p}", row[0], _TABLE) for p, row in rows.items()),
            line("Mean coefficient", "k = k_laminate if laminate else k_sheet", None, _TABLE),
            *LENGTH_FACTOR,
            WIDTH_FACTOR,
            strength,
            line(FORCE, "N = k * beta_L * b_f * sqrt(2 * E_f * t_f * beta_w * T)", KN, _CASES),
        ),
        published=SafetyFormat(
            Strengths(
                Level.MEAN,
                "mean strengths of the concrete",
                {"k": "k_d"},
                _design_coefficient(Picked("product", percentiles), _TABLE, f"{M16}, Table 2.2"),
            ),
            "a percentile of the coefficient that allows for their scatter",
            ("k_k", "gamma_k"),
            Picked("product", _TESTS),
        ),
        otherwise="debonding",
        random_inputs={name: tie for name, tie in _SCATTER.items() if symbols[name] in scattering},
        caveat="The source does not say which width factor and bond length it uses; these are "
        f"inferred. Where a test’s product is not given, FRP thicker than {THICKEST_SHEET} mm is "
        "taken as a laminate.",
        calibrated=case == _BEST_FIT,
        offer=Offer(1, note=_OTHER_CASES) if case == _BEST_FIT else Offer(7, only_when_chosen=True),
    )


END_DEBONDING = tuple(map(_end_debonding, _STRENGTH_TERMS))

_CRACK = f"{M16}, Eq. 2.96"

INTERMEDIATE_CRACK = bending.by_strain_compatibility(
    PARABOLA_RECTANGLE,
    (
        coefficient("Mean coefficient", "k_IC", 0.56, _CRACK),
        line("Width ratio", "q = min(n_f * b_f / b, 1)", None, "Geometry"),
        WIDTH_FACTOR,
        line(
            bending.STRAIN_LIMIT,
            "eps_fd = min(eps_fu, k_IC * sqrt(2 * beta_w * sqrt(f_cm * f_ctm) / (E_f * t_f)))",
            PER_MIL,
            f"{M16}, Eq. 2.82",
        ),
    ),
    id="monti-ic",
    name="Monti, intermediate crack",
    members=(EBR_BEAM,),
    sources=(monti("Eqs. 2.82 and 2.96"),),
    selection=bending.EBR_TESTS,
    published=SafetyFormat(
        Strengths(
            Level.DESIGN,
            f"mean strengths in the strain limit, and {EUROCODE_STRENGTHS.words} (our own choice)",
            {**EUROCODE_STRENGTHS.takes, "k_IC": "k_d"},
            (
                *EUROCODE_STRENGTHS.steps,
                *_design_coefficient(
                    Picked("percentile", {"5": 0.32, "0.5": 0.18}),
                    _CRACK,
                    "Our own choice: as the source does for end debonding",
                ),
            ),
        ),
        "a percentile of the debonding coefficient",
        ("k_k", "gamma_k", "gamma_s", "gamma_c"),
        valid_if=(bending.far_from_rupture("eps_f"),),
    ),
    warns_unless=(
        requires(
            "The steel yields before the FRP debonds",
            "f_y / E_s <= eps_s",
            PER_MIL,
            f"{M16}, Eq. 2.78",
            "the steel has not yielded, as it had in every test behind this model",
        ),
    ),
    caveat=f"The width factor is inferred. {bending.LAW_UNCHECKED}",
    offer=Offer(3),
)
