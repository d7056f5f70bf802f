"""The bar and its groove, for every check of near-surface mounted FRP."""

from dataclasses import dataclass, replace

import numpy as np

from nsm_gui.core.design.case import CaseError, Given, Input, Values
from nsm_gui.core.design.check import circle, rectangle
from nsm_gui.core.design.results import Part, Working
from nsm_gui.core.specimens.common_fields import FIBRE
from nsm_gui.core.specimens.nsm_bond import BAR_SHAPES, bar_section
from nsm_gui.core.specimens.units import MM, MM2


def _is_strip(values: Values) -> bool:
    return values.get("shape") == "rectangular"


BAR_INPUTS = (
    Input(
        "shape",
        "Shape",
        "Bar",
        choices={c.code: c.code.capitalize() for c in BAR_SHAPES},
        default="rectangular",
    ),
    Input("bf", "Thickness", "Bar", "b_f", MM, (0.2, 100), applies=_is_strip),
    Input(
        "df",
        "Width or diameter",
        "Bar",
        "d_f",
        MM,
        (1, 200),
        tip="The side that goes into the groove",
    ),
    Input("bars", "Number of bars", "Bar", "n", limits=(1, 50), whole=True, default=1.0),
)
GROOVE_INPUTS = (
    Input("bg", "Width", "Groove", "b_g", MM, (1, 200)),
    Input("dg", "Depth", "Groove", "d_g", MM, (1, 300)),
)
FIBRE_INPUT = Input(
    "fibre",
    "Fibre",
    "FRP",
    choices={c.code: c.code.capitalize() for c in FIBRE.choices},
    default="carbon",
)


@dataclass(frozen=True)
class NsmBar:
    shape: str
    bf: float
    df: float
    bg: float
    dg: float

    @classmethod
    def of(cls, given: Given) -> "NsmBar":
        shape = given.words["shape"]
        bar = cls(shape, given["bf"], given["df"], given["bg"], given["dg"])
        bar = bar if shape == "rectangular" else replace(bar, bf=bar.df)
        problems = {}
        if bar.bf > bar.df:
            problems["bf"] = "the thickness is the smaller side, so it cannot exceed the width"
        elif bar.bg <= bar.bf:
            problems["bg"] = (
                f"the groove must be wider than the bar's {given.case.show(bar.bf, MM)}, to "
                "hold adhesive"
            )
        if bar.dg < bar.df:
            problems["dg"] = f"the groove is shallower than the bar's {given.case.show(bar.df, MM)}"
        if problems:
            raise CaseError(problems)
        return bar

    @property
    def is_round(self) -> bool:
        return self.shape == "round"

    @property
    def section(self) -> tuple[float, float]:
        """Perimeter and area."""
        pf, Af = bar_section(np.asarray(self.bf), np.asarray(self.df), np.asarray(self.is_round))
        return float(pf), float(Af)

    def explain(self, working: Working, area: str = "A_f") -> None:
        working.known |= {"b_f": self.bf, "d_f": self.df, "b_g": self.bg, "d_g": self.dg}
        formulas = (
            ("pi * d_f", "pi * d_f**2 / 4") if self.is_round else ("2 * (b_f + d_f)", "b_f * d_f")
        )
        working.add("Perimeter of a bar", f"p_f = {formulas[0]}", self.section[0], MM, "Geometry")
        working.add("Area of a bar", f"{area} = {formulas[1]}", self.section[1], MM2, "Geometry")

    def parts(self, left: float, bottom: float) -> list[Part]:
        """The groove with its lower left corner here, and the bar in its middle."""
        x, y = left + self.bg / 2, bottom + self.dg / 2
        strip = rectangle("frp", x - self.bf / 2, y - self.df / 2, self.bf, self.df)
        groove = rectangle("adhesive", left, bottom, self.bg, self.dg)
        return [groove, circle("frp", x, y, self.df) if self.is_round else strip]
