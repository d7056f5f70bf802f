"""The bar and its groove, for every member with near-surface mounted FRP."""

from dataclasses import dataclass

import numpy as np

from nsm_gui.core.arrays import Array, Strings
from nsm_gui.core.members.case import CaseError, Given, Input
from nsm_gui.core.specimens.nsm_bond import BAR_SHAPES
from nsm_gui.core.specimens.units import MM

_NEARLY_SQUARE = 1.1

GROOVE_INPUTS = (
    Input("bg", "Width", "Groove", "b_g", MM, (1, 200)),
    Input("dg", "Depth", "Groove", "d_g", MM, (1, 300)),
)


def bar_inputs(thickness: str, width: str, number: str) -> tuple[Input, ...]:
    """With these symbols."""
    shapes = {c.code: c.code.capitalize() for c in BAR_SHAPES}
    return (
        Input("shape", "Shape", "Bar", choices=shapes, default="rectangular"),
        Input(
            "bf",
            "Thickness",
            "Bar",
            thickness,
            MM,
            (0.2, 100),
            applies=lambda values: values.get("shape") == "rectangular",
        ),
        Input(
            "df",
            "Width or diameter",
            "Bar",
            width,
            MM,
            (1, 200),
            tip="The side that goes into the groove",
        ),
        Input("bars", "Number of bars", "Bar", number, limits=(1, 50), whole=True, default=1.0),
    )


def second_side(symbol: str) -> Input:
    """A square bar's thickness is not asked for."""
    return Input("df", "Thickness, which is its width", "Bar", symbol, MM)


def shapes_of(thickness: Array, width: Array) -> Strings:
    """A round bar has no thickness."""
    return np.select(
        [np.isnan(width), np.isnan(thickness), width < _NEARLY_SQUARE * thickness],
        ["", "round", "square"],
        "rectangular",
    )


@dataclass(frozen=True)
class NsmBar:
    is_round: bool
    bf: float
    df: float
    bg: float
    dg: float

    @classmethod
    def of(cls, given: Given, prefix: str = "") -> "NsmBar":
        """``prefix`` begins each of its keys."""
        df, bg, dg = (given[prefix + key] for key in ("df", "bg", "dg"))
        bf = given.numbers.get(f"{prefix}bf", df)
        bar = cls(given.words[f"{prefix}shape"] == "round", bf, df, bg, dg)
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
            raise CaseError({prefix + key: cause for key, cause in problems.items()})
        return bar

    @property
    def thickness(self) -> float:
        """As tables of tests have it: none for a round bar."""
        return np.nan if self.is_round else self.bf

    @property
    def shape(self) -> str:
        return str(shapes_of(np.asarray(self.thickness), np.asarray(self.df)))
