"""Bending by strain compatibility, with the FRP strain that each guideline allows.

NSM: D'Antino and Pisani (2017), with mean properties and every factor at one.
EBR: debonding from an intermediate crack, by Monti et al. (2016).
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from nsm_gui.core.arrays import Array, Strings
from nsm_gui.core.models.derivation import Line, by_symbol, fields_used, work_out
from nsm_gui.core.models.description import LimitState, Model, Scope, Source
from nsm_gui.core.models.section import (
    OPTIONAL_SECTION_INPUTS,
    PARABOLA_RECTANGLE,
    SECTION_INPUTS,
    ConcreteLaw,
    SectionState,
    hognestad,
    solve_section,
)
from nsm_gui.core.models.sources import UNCHECKED, dantino, monti
from nsm_gui.core.specimens.flexure import FLEXURE
from nsm_gui.core.specimens.units import MM, MM2, MPA, PER_MIL

NSM = Scope(
    lambda table: (table.values("Af") > 0) & ~(table.values("df") >= table.values("h")),
    "not strengthened with NSM",
)
EBR = Scope(
    lambda table: (table.values("Af") > 0) & (table.values("df") >= table.values("h")),
    "not strengthened with EBR",
)
_WITH_FRP = Scope(lambda table: table.values("Af") > 0, "not strengthened")

_LIMIT = "Strain limit of the FRP"
_ONE_BAR = Line("Area of a bar", "A_1 = A_f / n_f", MM2)
_REDUCTION = (
    Line("Share of the development length", "r_0 = min(max(l, 0) / l_db, 1)"),
    Line("Reduction for a short anchorage", "r = r_0 * (2 - r_0)"),
)
_LAW = f"The concrete law is {UNCHECKED}."


@dataclass(frozen=True, eq=False)
class Guideline:
    """``limit`` gives eps_fd. ``anchorage`` gives l_db and, where l is known, may give eps_a."""

    id: str
    name: str
    law: ConcreteLaw
    scope: Scope
    limit: tuple[Line, ...]
    sources: tuple[Source, ...]
    coefficients: Mapping[str, float]
    anchorage: tuple[Line, ...] = ()
    at_first_yield: bool = False
    """eps_a limits the strain where the steel first yields, not the peak strain."""
    caveat: str = _LAW

    def solve(self, inputs: Mapping[str, Any]) -> tuple[dict[str, Any], SectionState, Strings]:
        """The guideline's terms by symbol, the section at failure, and the failure's name."""
        inputs = {**dict.fromkeys(("la", "fat", "bg", "dg", "tf", "bf"), np.nan), **inputs}
        known = by_symbol(FLEXURE, {**self.coefficients, **inputs})
        is_round, bf, tf = np.isnan(inputs["tf"]), inputs["bf"], inputs["tf"]
        known["p_b"] = np.where(is_round, np.pi * bf, 2 * (bf + tf))
        known["w_b"] = np.where(is_round, np.pi * bf / 2, tf + 2 * bf)
        known["f_at"] = np.nan_to_num(inputs["fat"], nan=np.inf)
        terms = work_out((*self.limit, *self.anchorage), known)
        limit, anchored = terms["eps_fd"], terms.get("eps_a", np.nan)
        if self.at_first_yield and np.any(~np.isnan(anchored)):
            terms["eps_y"] = first_yield(inputs, self.law).frp_strain
            anchored = np.where(terms["eps_y"] > anchored, anchored, np.nan)
        # FRP that ends before the steel yields is ignored.
        effective = {
            **inputs,
            "Af": np.where((inputs["la"] < 0) | (anchored == 0), 0, inputs["Af"]),
        }
        state = solve_section(effective, self.law, np.where(anchored < limit, anchored, limit))
        failure = np.select(
            [state.crushes, anchored < limit, limit >= inputs["eps_fu"]],
            ["crushing", "anchorage", "rupture"],
            "debonding",
        )
        return terms, state, failure

    def model(self) -> Model:
        needed = (*SECTION_INPUTS, "eps_fu", *fields_used(FLEXURE, self.limit))
        needed += ("bf",) * any("w_b" in line.equation for line in self.limit)
        anchorage = (*fields_used(FLEXURE, self.anchorage), "la", "tf", "bf")
        optional = tuple(
            name
            for name in dict.fromkeys((*OPTIONAL_SECTION_INPUTS, *anchorage))
            if name not in needed
        )
        return Model(
            LimitState(
                id=self.id,
                name=self.name,
                kind=FLEXURE,
                function=lambda **inputs: self.solve(inputs)[1].moment,
                governing=lambda **inputs: self.solve(inputs)[2],
                inputs=tuple(dict.fromkeys((*needed, *optional))),
                optional_inputs=optional,
                coefficients=self.coefficients,
                fixed=tuple(self.coefficients)[1:],
                equations=(
                    "R_t = F_s * d_s + F_f * d_f - F_c * y_c - F_s2 * d_2",
                    *(line.equation for line in reversed(self.limit)),
                    f"eps_cu = {self.law.crushing_strain}",
                ),
                sources=self.sources,
                scope=self.scope,
                caveat=self.caveat,
            )
        )


def first_yield(inputs: Mapping[str, Any], law: ConcreteLaw) -> SectionState:
    return solve_section(
        inputs, law, np.asarray(inputs["fy"] / inputs["Es"]), np.asarray(inputs["d"])
    )


def screening_parameter(M_debonding: Array, M_yield: Array, M_rupture: Array) -> Array:
    """Between 0 and 1 for debonding from an intermediate crack (Monti et al., Eq. 2.78)."""
    return (M_debonding - M_yield) / (M_rupture - M_yield)


ACI_NSM = Guideline(
    "aci-nsm",
    "ACI 440.2R-08",
    hognestad(0.003),
    NSM,
    (Line(_LIMIT, "eps_fd = k_m * C_E * eps_fu", PER_MIL, "Eqs. 1 and 2"),),
    (Source("ACI", "440.2R-08"), dantino("Eqs. 1 to 4")),
    {"k_m": 0.7, "C_E": 1.0},
    (
        _ONE_BAR,
        Line(
            "Development length; it does not reduce the moment",
            "l_db = A_1 * E_f * eps_fd / (p_b * 6.9)",
            MM,
            "Eqs. 3 and 4",
        ),
    ),
)
CSA_NSM = Guideline(
    "csa-nsm",
    "CSA S806-12",
    hognestad(0.0035),
    NSM,
    (Line(_LIMIT, "eps_fd = min(eps_lim, eps_fu)", PER_MIL, "section 2.3"),),
    (Source("CSA", "S806-12"), dantino("section 2.3")),
    {"eps_lim": 0.007},
    caveat=f"The crushing strain of 0.0035 is inferred. {_LAW}",
)
TR55_NSM = Guideline(
    "tr55-nsm",
    "TR 55",
    PARABOLA_RECTANGLE,
    NSM,
    (
        _ONE_BAR,
        Line("Characteristic tensile strength", "f_ctk = 0.7 * f_ctm", MPA),
        Line(
            "Strain at cover separation",
            "eps_fd = min(eps_fu, c * sqrt(b / n_f * f_ctk / (1000 * E_f * A_1)))",
            PER_MIL,
            "Eq. 5, corrected",
        ),
    ),
    (Source("The Concrete Society", "TR 55"), dantino("Eqs. 5 to 9")),
    {"c": 38.0},
    (
        Line("Perimeter of the groove", "p_n = d_g + b_g", MM),
        Line(
            "Development length",
            "l_db = 0.135 * p_n * sqrt(E_f * A_1 / (1000 * f_ctk))",
            MM,
            "Eq. 7, corrected",
        ),
        *_REDUCTION,
        Line(
            "Strain at splitting",
            "eps_max = 10 * p_n * sqrt(f_ctk / (1000 * E_f * A_1)) * r",
            PER_MIL,
            "Eq. 6, corrected",
        ),
        Line(
            "Strain at adhesive failure",
            "eps_ad = 0.3 * f_at * p_b * max(l, 1e-9) / (E_f * A_1)",
            PER_MIL,
            "Eq. 8",
        ),
        Line("Strain that the anchorage holds", "eps_a = min(eps_max, eps_ad)", PER_MIL, "Eq. 9"),
    ),
    caveat="For comparison only: the units of its equations are inferred, and it is not checked "
    f"against the report. {_LAW}",
)
CNR_NSM = Guideline(
    "cnr-nsm",
    "CNR-DT 200 R1, adapted",
    PARABOLA_RECTANGLE,
    NSM,
    (
        Line("Equivalent width", "b_e = n_f * w_b", MM, "Eq. 10"),
        Line("Equivalent thickness", "t_e = A_f / b_e", MM, "Eq. 11"),
        Line("Width ratio", "q = max(b_e / b, 0.25)", None, "Eq. 14"),
        Line("Width factor", "k_b = max(1, sqrt(max(2 - q, 0) / (1 + q)))", None, "Eq. 14"),
        Line(
            "Fracture energy at a crack, N/mm",
            "G_2 = k_b * k_G2 * sqrt(f_cm * f_ctm)",
            None,
            "Eq. 13",
        ),
        Line(
            _LIMIT,
            "eps_fd = min(eps_fu, k_q * sqrt(2 * G_2 / (E_f * t_e)))",
            PER_MIL,
            "Eqs. 12 and 13",
        ),
    ),
    (Source("CNR", "DT 200 R1/2013"), dantino("Eqs. 10 to 16")),
    {"k_G2": 0.32, "k_q": 1.0},
    (
        Line(
            "Fracture energy at the end, N/mm",
            "G = k_b * 0.063 * sqrt(f_cm * f_ctm)",
            None,
            "Eq. 15",
        ),
        Line(
            "Development length",
            "l_db = max(200, sqrt(pi**2 * E_f * t_e * 0.25**2 / (8 * G)))",
            MM,
            "Eq. 16, corrected",
        ),
        *_REDUCTION,
        Line(
            "Strain that the anchorage holds",
            "eps_a = sqrt(2 * G / (E_f * t_e)) * r",
            PER_MIL,
            "Eq. 15",
        ),
    ),
    at_first_yield=True,
    caveat="An EBR method adapted to NSM by the source. Its floors of 0.25 and 200 mm are not "
    "checked against the guideline. Where the anchorage check fails, we limit the peak strain to "
    f"what the anchorage holds. {_LAW}",
)
INTERMEDIATE_CRACK = Guideline(
    "monti-ic",
    "Monti, intermediate crack",
    PARABOLA_RECTANGLE,
    EBR,
    (
        Line("Width ratio", "q = min(n_f * b_f / b, 1)"),
        Line("Width factor", "k_b = sqrt((2 - q) / (1 + q))", None, "Eq. 2.43"),
        Line(
            _LIMIT,
            "eps_fd = min(eps_fu, k_IC * sqrt(2 * k_b * sqrt(f_cm * f_ctm) / (E_f * t_f)))",
            PER_MIL,
            "Eq. 2.82",
        ),
    ),
    (monti("Eqs. 2.82 and 2.96"),),
    {"k_IC": 0.56},
    caveat=f"The width factor is inferred. {_LAW}",
)
NO_DEBONDING = Guideline(
    "no-debonding",
    "No debonding limit",
    PARABOLA_RECTANGLE,
    _WITH_FRP,
    (Line(_LIMIT, "eps_fd = eps_fu", PER_MIL),),
    (dantino("section 2"),),
    {},
    caveat=f"An upper bound: it ignores debonding. {_LAW}",
)

GUIDELINES = (ACI_NSM, CSA_NSM, TR55_NSM, CNR_NSM, INTERMEDIATE_CRACK, NO_DEBONDING)
STRAIN_LIMITS = tuple(guideline.model() for guideline in GUIDELINES)
