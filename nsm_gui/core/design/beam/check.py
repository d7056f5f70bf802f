"""What a case of the check "beam" can hold."""

from dataclasses import replace

from nsm_gui.core.design.checks import CHECKS
from nsm_gui.core.design.verdicts import OVERRIDE_SCOPE
from nsm_gui.core.members.case import FACTORS, METHOD, MODEL, Input, Values, only_if
from nsm_gui.core.members.whole_beam import inputs
from nsm_gui.core.members.whole_beam.inputs import NSM, is_nsm
from nsm_gui.core.provisions.library import aci_440_08, hb_305
from nsm_gui.core.provisions.routes import aci, eurocode
from nsm_gui.core.provisions.routes.route import CHECK_NAMES

ID, TITLE = "beam", "Whole beam"
BOND = "bond"
WAIVERS = "Waivers"
ROUTES = {route.id: route for route in (eurocode.ROUTE, aci.ROUTE)}
ANCHORAGE = CHECKS["anchorage"]
BOND_RULES = (
    hb_305.EVERY_LIMIT_STATE,
    hb_305.AS_PUBLISHED,
    aci_440_08.MODIFIED_BOND,
    aci_440_08.BOND,
)


def waiver_key(check: str) -> str:
    return f"waive_{check.replace('-', '_')}"


FACTOR_INPUTS = tuple(
    one for one in ANCHORAGE.inputs if one not in ANCHORAGE.member_inputs and one.key != MODEL
)


def _bond_inputs() -> list[Input]:
    rules = {p.id: (p.offer and p.offer.name) or p.name for p in BOND_RULES}
    tip = "For NSM bars by the Eurocode route: the force that one bar’s length holds"
    rule = Input(BOND, "Bond rule", METHOD, choices=rules, default=next(iter(rules)), tip=tip)
    factors = [replace(o, meaning="Bond factors") if o.key == FACTORS else o for o in FACTOR_INPUTS]
    scope = [one for one in factors if one.key == OVERRIDE_SCOPE]
    others = [one for one in factors if one not in scope]
    return [
        *only_if(is_nsm, rule, *others),
        *only_if(lambda values: NSM in (values.get("technique"), values.get("shear_frp")), *scope),
    ]


INPUTS = (
    Input(
        MODEL,
        "Route",
        METHOD,
        choices={route.id: route.name for route in ROUTES.values()},
        default=next(iter(ROUTES)),
        tip="The route that gives the verdict. The other is shown beside it",
    ),
    *inputs.INPUTS,
    *_bond_inputs(),
    *(one for route in ROUTES.values() for one in route.inputs),
    *(
        Input(
            waiver_key(check),
            name,
            WAIVERS,
            optional=True,
            prose=True,
            tip="Why this check need not pass. The verdict and the report state it",
        )
        for check, name in CHECK_NAMES.items()
    ),
)

EXAMPLE: Values = {
    "span": 7000.0, "g0": 15.0, "gk": 18.0, "qk": 17.0,
    "b": 350.0, "h": 600.0, "cover": 35.0, "concrete": "C35/45",
    "As": "4 x 20", "d": 545.0, "fy": 500.0, "Asw": "2 x 8", "sw": 200.0, "fyw": 500.0,
    "bf": 2.0, "df": 16.0, "bars": 3.0, "bg": 6.0, "dg": 24.0, "end": 200.0,
    "frp_name": "Example carbon strip 2 x 16", "Ef": 165.0, "ffk": 2800.0,
}  # fmt: skip
