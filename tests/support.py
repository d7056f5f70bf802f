"""Small tables and look-ups that many tests share."""

import ast
import json
import math
import operator
from pathlib import Path

import numpy as np

from nsm_gui.core.provisions.catalogue import built_in_limit_states
from nsm_gui.core.specimens.comparison import COMPARISON
from nsm_gui.core.specimens.kind import extra_field
from nsm_gui.core.specimens.nsm_bond import NSM_BOND
from nsm_gui.core.specimens.table import SpecimenTable

LIMIT_STATES = built_in_limit_states()
ROOT = Path(__file__).resolve().parents[1]
PULLOUT_CSV = ROOT / "data" / "nsm_pullout.csv"
FIVE_LIMIT_STATES = (
    "rupture",
    "aci-debonding",
    "aci-modified-debonding",
    "sa-concrete",
    "sa-debonding",
)
AWKWARD_NAMES = ["#1 $x$ *b* <b>c</b>", "=A1+1", "Müller Ωμέγα Иванов", "@a & 'b' \\n {}", "_x_"]

SMALL_CSV = """\
source,specimen,failure_mode,bg [mm],dg [mm],Lb [mm],fcm [MPa],pf [mm],Af [mm2],Ef [GPa],ffu [MPa],Fmax [kN]
Lab A,A1,C,5,22,100,30.5,42.8,28,165,2300,31.5
Lab A,A2,C,5,22,150,30.5,42.8,28,165,2300,44.2
Lab A,NA,C,5,22,200,30.5,42.8,28,165,2300,52.75
Lab B,B1,F/A,6,25,120,41,42.8,28,158.8,2740,39
Lab B,B2,A/C,6,25,180,,42.8,28,158.8,2740,47.3
Lab B,B3,F,6,25,400,41,42.8,28,158.8,2740,74.1
"""  # noqa: E501


def table_with_errors(errors, mode="C", **columns):
    """Specimens for which test over ACI prediction is ``errors``: it predicts 27.6 kN."""
    n = len(errors)
    cells = {"failure_mode": mode, "Lb": 100, "pf": 40, "Af": 25, "ffu": 1104, "Ef": 160}
    cells |= {"bg": 5, "dg": 25, "fcm": 38, "Fmax": 27.6 * np.asarray(errors), **columns}
    return SpecimenTable.from_columns(
        NSM_BOND, {name: np.broadcast_to(value, n) for name, value in cells.items()}
    )


def factor(calibration, symbol, concrete_class=None):
    (found,) = (
        f for f in calibration.factors if (f.symbol, f.concrete_class) == (symbol, concrete_class)
    )
    return found


def result_of(calibration, limit_state):
    (found,) = (r for r in calibration.limit_states if r.limit_state.id == limit_state)
    return found


def values(calibration):
    return [f.value for f in calibration.factors]


def assert_same_table(actual, expected):
    assert actual.kind is expected.kind
    assert [f.header for f in actual.fields] == [f.header for f in expected.fields]
    for field in expected.fields:
        np.testing.assert_array_equal(actual.columns[field.name], expected.columns[field.name])
    np.testing.assert_array_equal(actual.used, expected.used)


def terms_of(model, inputs, **coefficients):
    """Every term of a built-in model, by symbol. An input that is not given is empty."""
    state = LIMIT_STATES[model]
    return state.terms({name: inputs.get(name, np.nan) for name in state.inputs}, coefficients)


def read_aloud(formula, known):
    """The value of a typeset formula as a reader of the page would take it."""

    def spoken(node):
        parts = [spoken(part) for part in node.parts]
        if node.shape == "symbol":
            return f"({float({'pi': math.pi, **known}[node.value])!r})"
        if node.shape in ("number", "operator", "word"):
            return (
                node.value.replace("°", f"*{math.pi / 180!r}")
                .replace("·", "*")
                .replace("−", "-")
                .replace("∞", "1e300")
            )
        layouts = {
            "row": "{}" * len(parts),
            "brackets": "({})",
            "root": "sqrt({})",
            "power": "({})**({})",
            "fraction": "(({})/({}))",
        }
        return layouts[node.shape].format(*parts)

    def value(node):
        if isinstance(node, ast.Constant):
            return node.value
        if isinstance(node, ast.UnaryOp):
            return -value(node.operand)
        if isinstance(node, ast.Call):
            named = {"min": min, "max": max, "cot": lambda x: 1 / math.tan(x)}
            return (named.get(node.func.id) or getattr(math, node.func.id))(*map(value, node.args))
        name = {"Mult": "mul", "Div": "truediv"}.get(
            type(node.op).__name__, type(node.op).__name__.lower()
        )
        return getattr(operator, name)(value(node.left), value(node.right))

    return value(ast.parse(spoken(formula), mode="eval").body)


ANCHORAGE = {
    "check": "anchorage",
    "model": "sa",
    "bf": 1.4,
    "df": 20,
    "bg": 5,
    "dg": 25,
    "Lb": 400,
    "concrete": "C30/37",
    "Ef": 165,
    "ffk": 2300,
    "demand": 20,
}


def case_file(path, keys):
    path.write_text(
        "".join(f"{k} = {json.dumps(v, ensure_ascii=False)}\n" for k, v in keys.items()),
        encoding="utf-8",
    )
    return path


def comparison_table(measured, predicted, **columns):
    fields = (
        *COMPARISON.fields,
        *(extra_field(name, True) for name in columns if name != "source"),
    )
    cells = {
        "measured": measured,
        "predicted": np.broadcast_to(predicted, len(measured)),
        **columns,
    }
    return SpecimenTable.from_columns(COMPARISON, cells, fields=fields)
