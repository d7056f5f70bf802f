"""Minimum groove dimensions, from Table 1 of the review by Coelho, Sena-Cruz and Neves (2015).

ACI's spacing and edge distance decide a verdict. The sources disagree on the rest, so each of
those rules is reported with its own source.
"""

import ast
from dataclasses import dataclass

from nsm_gui.core.equations.evaluation import function_of
from nsm_gui.core.equations.layout import in_words, lay_out
from nsm_gui.core.equations.parser import parse_provision
from nsm_gui.core.equations.steps import line
from nsm_gui.core.equations.trees import substitute
from nsm_gui.core.members.case import Given
from nsm_gui.core.members.nsm_bar import NsmBar
from nsm_gui.core.notation import Text, text
from nsm_gui.core.specimens.units import MM

_ACI = "ACI 440.2R-08"
_INFERRED = " (which dimension it means is inferred)"
_SPACING, _EDGE = "2 * d_g", "4 * d_g"

GROOVE_RULES = f"{_ACI}; that it holds for every bar shape is recalled"
LEAST_SPACING = line("Least clear spacing", f"s_min = {_SPACING}", MM, GROOVE_RULES)
LEAST_EDGE = line("Least edge distance", f"e_min = {_EDGE}", MM, GROOVE_RULES)

_DIMENSIONS = {
    "bg": "Groove width",
    "dg": "Groove depth",
    "spacing": "Groove spacing",
    "edge": "Edge distance",
}
_ROUND = (
    ("bg", "≥", "1.5 * d_f", _ACI),
    ("bg", "≥", "1.5 * d_f", "De Lorenzis 2002"),
    ("dg", "≥", "1.5 * d_f", _ACI + _INFERRED),
    ("dg", "≥", "2 * d_f", "De Lorenzis 2002"),
    ("spacing", "≥", "2 * d_f", "Hassan and Rizkalla 2004"),
    ("edge", "≥", "4 * d_f", "Hassan and Rizkalla 2004"),
)
_STRIP = (
    ("bg", "≥", "3 * b_f", _ACI),
    ("bg", "≥", "b_f + 3", "Blaschko 2003"),
    ("dg", "≥", "1.5 * d_f", _ACI),
    ("dg", "≥", "d_f + 3", "Blaschko 2003"),
    ("spacing", ">", _SPACING, _ACI),
    ("spacing", "≥", "53", "Rashid et al. 2008"),
    ("spacing", "≥", "40", "Kang et al. 2005" + _INFERRED),
    ("edge", ">", _EDGE, _ACI),
    ("edge", "≥", "max(aggregate, 30)", "Blaschko 2003"),
    ("edge", "≥", "3.5 * d_f", "Rashid et al. 2008"),
    ("edge", "≥", "40", "Kang et al. 2005" + _INFERRED),
)


def least_groove(is_round: bool) -> dict[str, str]:
    """ACI's formulas for bg and dg, in the bar's thickness b_f and its width d_f."""
    rules = _ROUND if is_round else _STRIP
    return {key: formula for key, _, formula, source in rules[:4] if source.startswith(_ACI)}


@dataclass(frozen=True)
class DetailingRule:
    dimension: str
    rule: Text
    source: str
    minimum: float
    actual: float | None
    strictly_over: bool = False

    @property
    def met(self) -> bool | None:
        if self.actual is None:
            return None
        margin = round(self.actual - self.minimum, 6)
        return margin > 0 if self.strictly_over else margin >= 0


def detailing_rules(
    given: Given, spacing: float | None, edge: float | None, symbols: dict[str, str]
) -> tuple[DetailingRule, ...]:
    """``symbols`` gives the member's own names for b_f and d_f."""
    bar = NsmBar.of(given)
    known = {
        "b_f": bar.bf,
        "d_f": bar.df,
        "d_g": bar.dg,
        "aggregate": given.numbers.get("aggregate", 0),
    }
    actual = {"bg": bar.bg, "dg": bar.dg, "spacing": spacing, "edge": edge}
    rules = []
    for key, relation, formula, source in _ROUND if bar.is_round else _STRIP:
        if key != "spacing" or given["bars"] > 1:
            tree = parse_provision(formula)
            ends_in_a_length = not isinstance(getattr(tree, "right", None), ast.Name)
            words = in_words(lay_out(substitute(tree, symbols)))
            if isinstance(tree, ast.Call):
                stone = " (not given)" * (not given.has("aggregate"))
                words, ends_in_a_length = text("30 mm and the aggregate size{}", stone), False
            rules.append(
                DetailingRule(
                    _DIMENSIONS[key],
                    text("{} {}{}", relation, words, " mm" * ends_in_a_length),
                    source,
                    float(function_of(tree)(known)),
                    actual[key],
                    relation == ">",
                )
            )
    return tuple(rules)
