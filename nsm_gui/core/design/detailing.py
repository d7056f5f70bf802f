"""Minimum groove dimensions, from Table 1 of the review by Coelho, Sena-Cruz and Neves (2015).

The sources disagree, so each rule is reported with its own.
"""

from nsm_gui.core.design.case import Given
from nsm_gui.core.design.results import DetailingRule
from nsm_gui.core.notation import text

_DIMENSIONS = {
    "bg": "Groove width",
    "dg": "Groove depth",
    "spacing": "Groove spacing",
    "edge": "Edge distance",
}
_ACI = "ACI 440.2R-08"
_INFERRED = " (which dimension it means is inferred)"


def detailing_rules(
    given: Given, bf: float, df: float, is_round: bool
) -> tuple[DetailingRule, ...]:
    dg, aggregate = given["dg"], given["aggregate"]
    if is_round:
        rules = [
            ("bg", "≥ 1.5 $d_f$", 1.5 * df, _ACI),
            ("bg", "≥ 1.5 $d_f$", 1.5 * df, "De Lorenzis 2002"),
            ("dg", "≥ 1.5 $d_f$", 1.5 * df, _ACI + _INFERRED),
            ("dg", "≥ 2 $d_f$", 2 * df, "De Lorenzis 2002"),
            ("spacing", "≥ 2 $d_f$", 2 * df, "Hassan and Rizkalla 2004"),
            ("edge", "≥ 4 $d_f$", 4 * df, "Hassan and Rizkalla 2004"),
        ]
    else:
        stone = "≥ 30 mm and the aggregate size" + " (not given)" * (not given.has("aggregate"))
        rules = [
            ("bg", "≥ 3 $b_f$", 3 * bf, _ACI),
            ("bg", "≥ $b_f$ + 3 mm", bf + 3, "Blaschko 2003"),
            ("dg", "≥ 1.5 $d_f$", 1.5 * df, _ACI),
            ("dg", "≥ $d_f$ + 3 mm", df + 3, "Blaschko 2003"),
            ("spacing", "> 2 $d_g$", 2 * dg, _ACI),
            ("spacing", "≥ 53 mm", 53, "Rashid et al. 2008"),
            ("spacing", "≥ 40 mm", 40, "Kang et al. 2005" + _INFERRED),
            ("edge", "> 4 $d_g$", 4 * dg, _ACI),
            ("edge", stone, max(30, aggregate) if given.has("aggregate") else 30, "Blaschko 2003"),
            ("edge", "≥ 3.5 $d_f$", 3.5 * df, "Rashid et al. 2008"),
            ("edge", "≥ 40 mm", 40, "Kang et al. 2005" + _INFERRED),
        ]
    return tuple(
        DetailingRule(
            _DIMENSIONS[key],
            text(rule),
            source,
            minimum,
            given.numbers.get(key),
            rule.startswith(">"),
        )
        for key, rule, minimum, source in rules
        if key != "spacing" or given["bars"] > 1
    )
