"""Cases chosen to reach each branch, cap, floor and range from both sides."""

from tests.core.design.random_cases import TYPED_FOR_BARS
from tests.core.design.reference.anchorage import CLASSES, TESTS, tested_ranges
from tests.core.design.reference.plate import MONTI_RANGES

BAR = {
    "check": "anchorage", "factors": "published", "bf": 1.4, "df": 20, "bg": 5, "dg": 24,
    "Lb": 150, "fck": 30, "Ef": 160, "ffk": 2300, "demand": 10,
}  # fmt: skip
SHEET = {
    "check": "ebr-anchorage", "factors": "published", "product": "sheet", "bc": 150, "bf": 50,
    "tf": 0.165, "Ef": 230, "Lb": 200, "fcm": 33, "demand": 6,
}  # fmt: skip
LAMINATE = SHEET | {"product": "laminate", "bc": 180, "tf": 1.2, "Ef": 165, "Lb": 180}
WEB = {
    "check": "shear", "factors": "published", "bw": 300, "h": 600, "d": 550, "fck": 30, "wf": 100,
    "sf": 200, "tf": 0.33, "Ef": 230, "eps_fu": 0.015, "demand": 60,
}  # fmt: skip
_BEAM = {
    "check": "flexure", "b": 300, "h": 500, "d": 450, "As": 900, "fy": 500, "fck": 30, "Ef": 165,
    "ffk": 2800, "demand": 170,
}  # fmt: skip
TYPED = {"factors": "typed", "eta": 0.8}
CALIBRATED = {"factors": "calibrated"}
NSM = _BEAM | TYPED | {"bf": 1.4, "df": 15, "bg": 5, "dg": 20, "bars": 2}
EBR = _BEAM | {"factors": "published", "technique": "ebr", "wf": 100, "tf": 0.6}
ROUND = {name: value for name, value in NSM.items() if name != "bf"}
ROUND |= {"shape": "round", "df": 8, "bg": 13, "dg": 13}
OVERRIDE = {"override_scope": "Our own tests"}
BASES = {
    "bar": BAR, "sheet": SHEET, "laminate": LAMINATE, "web": WEB, "nsm": NSM, "round": ROUND,
    "ebr": EBR,
}  # fmt: skip


def _each(name, *values, **rest):
    return [{name: value, **rest} for value in values]


def _about(name, value, **rest):
    return _each(name, value * 0.999, value, value * 1.001, **rest)


def _bar_ranges():
    """Each end of each factor's ranges, with bonds that let each limit state govern."""
    short, long = {"Lb": 60}, {"Lb": 1400, "ffk": 2850}
    for limit_state in list(TESTS)[:6]:
        for name, (low, high) in tested_ranges(limit_state).items():
            for value in (low * 0.98, high * 1.02):
                change = {
                    "Af": {"bf": value / 20, "bg": max(5, value / 20 + 1)},
                    "pf": {"df": value / 2 - 1.4, "dg": value / 2},
                    "dg": {"dg": value, "df": 10, "bf": 3},
                    "fcm": {"fck": max(value - 8, 12)},
                    "ffu": {"ffk": value},
                    "Ef": {"Ef": value / 1000},
                }.get(name, {name: value})
                yield (long if limit_state in ("rupture", "sa-concrete") else short) | change


def _plate_ranges(product):
    base = BASES[product]
    for name, ends in MONTI_RANGES[product].items():
        for value in (ends[0] * 0.98, ends[1] * 1.02):
            if name == "ratio":
                yield {"bf": min(value, 1) * base["bc"]}
            elif name != "fcm" or value >= 20:  # weaker concrete is refused
                yield {name: value / 1000 if name == "Ef" else value}


_FLANGE = {"b_eff": 700, "As": 3500}
_PERCENTILES = _each("percentile", "5", "0.5", "0.1")
_TYPED_BAR = {"factors": "typed", **TYPED_FOR_BARS}

# Changes to each base case, which every rule is compared on.
CHANGES = {
    "bar": [
        {},
        *({"fck": fck, "Lb": Lb} for fck in CLASSES for Lb in (100, 900)),
        *({"fck": fck - 0.01} for fck in CLASSES if fck > 12),
        *({"fck": fck, "Lb": Lb, **CALIBRATED} for fck in CLASSES for Lb in (100, 900)),
        *_bar_ranges(),
        *_about("spacing", 48, bars=2),
        *_about("edge", 96),
        *_each("df", 10.99, 11.01, bf=10, bg=14),
        {"fibre": "glass"},
        {"fibre": "glass", **OVERRIDE},
        {"dg": 40, **OVERRIDE},
        {"dg": 40, **_TYPED_BAR},
        {"dg": 40, "bf": 3, "ffk": 3300, **_TYPED_BAR, **OVERRIDE},
        {**_TYPED_BAR, "eta_c": 0.1},
        *_each("Lb", 30, 500, bf=4, bg=8, ffk=3300, **CALIBRATED),
    ],
    **{
        product: [
            {},
            *_PERCENTILES,
            *_plate_ranges(product),
            TYPED,
            CALIBRATED,
            {"fibre": "glass", **CALIBRATED},
            {"bf": 140, **TYPED, **OVERRIDE},
            {"bf": 20, "bc": 230},
            {"Lb": 40},
            {"bc": 100, "bf": 100},
            *_each("application", "controlled", "uncontrolled"),
            *_each("face", "good", "poor"),
            *_each("width_floor", "yes", "no", bf=40),
            *_about("bf", 0.33 * BASES[product]["bc"]),
        ]
        for product in ("sheet", "laminate")
    },
    "web": [
        {},
        TYPED,
        CALIBRATED,
        *_about("theta", 35),
        *_about("theta", 45),
        {"theta": 25, **TYPED},
        {"theta": 25, **TYPED, **OVERRIDE},
        *_each("beta", 45, 60, 89),
        *_about("h", 550),
        *_about("dfv", 495),
        *_about("sf", 495, wf=300),
        *_about("sf", 547.5, wf=300),
        *_about("sf", 400, wf=100, dfv=400),
        *_about("sf", 700, wf=500, dfv=400),
        {"wf": 200},
        {"wf": 10, "tf": 0.1, "Ef": 70},
        {"wf": 200, "tf": 1.4, "bw": 120},
        *_each("eps_fu", 0.003, 0.0053, 0.0054, tf=0.12),
        {"dfv": 25, "tf": 0.1, "Ef": 70, "sf": 100},
        {"dfv": 40, "tf": 1.4, "sf": 100},
        {"fibre": "glass"},
        {"fibre": "glass", **OVERRIDE},
    ],
    "nsm": [
        *_each("la", 120, 260, 900, As=150, bars=6, b=600, bf=3, df=25, dg=28, Ef=400, fck=14),
        *_each("As", 3400, 3700, 4100),
        {},
        *_each("la", -1, 0, 1, 100, 199, 201, 1000),
        *_each("la", 50, 400, fat=4),
        *_about("b", 210),
        *_about("cover", 20),
        *_about("dg", 30),
        *_each("dg", 24.9, 25, 25.1, d=455, h=500),
        *_about("dg", 24, d=460),
        *_each("dg", 29.5, 29.7, As=9600),
        *_about("la", 1000, span=2000),
        *_each("loading", "point", "distributed"),
        *_each("b", 250, 252, 260),
        {"bars": 5, "df": 20, "dg": 22},
        {"bars": 9, "df": 20, "dg": 22},
        {"bf": 10, "df": 20, "bg": 14, "dg": 22, "Ef": 400, "fck": 14, "la": 150},
        *_each("As", 200, 1800, 2600, 4500),
        *_each("hf", 40, 90, 200, **_FLANGE),
        *_each("d2", 25, 60, 150, As2=600, As=2600),
        {"As2": 400, "d2": 200, "As": 400},
        *_each("eps_0", 0.001, 0.003, As=4500, la=500),
        *_each("eps_fu", 0.0069, 0.0071, 0.02),
        {"ffk": 700},
    ],
    "round": [{}, *_each("la", 100, 900, fat=5)],
    "ebr": [
        *_each("tf", *(1.5 + 0.1 * step for step in range(8)), As=450),
        {},
        TYPED,
        *_each("percentile", "5", "0.5"),
        *_each("tf", 0.85, 0.89, 0.9, 0.91, 0.95, Ef=200),
        *_each("ffk", 1500, 2200, 2300),
        *_each("face", "good", "poor", tf=0.3),
        *_each("stirrups", "usual", "ample", tf=0.3),
        {"face": "poor", "tf": 0.2, **TYPED},
        *_each("wf", 30, 200, 300),
        *_each("As", 1200, 1500, 1700, 2000, 2300, 2600, 3500, 6000),
        *_each("fy", 990, 1010, 1100, As=400),
        *_each("fy", 990, 1010, 1100, As=900),
        *_each("eps_0", 0.001, 0.004, As=2000),
        *_each("hf", 40, 90, 200, **_FLANGE),
        *_each("d2", 25, 150, As2=600, As=1800),
        {"ffk": 500, "tf": 0.15},
    ],
}

# The base case, its changes, a rule, and a key with two values between which the reference
# changes its failure, its verdict or a reason to withhold one.
THRESHOLDS = [
    ("bar", {}, "aci", "Lb", 300, 900),
    ("bar", {}, "aci-modified", "Lb", 300, 1500),
    ("bar", {"demand": 1}, "sa", "Lb", 100, 400),
    ("bar", {"demand": 1, "dg": 40}, "sa", "Lb", 100, 400),
    ("bar", {"demand": 1}, "sa-every-limit-state", "Lb", 300, 900),
    ("bar", {"Lb": 900}, "sa", "ffk", 1000, 2300),
    ("bar", {}, "sa", "demand", 1, 100),
    ("sheet", TYPED, "lu", "Lb", 40, 200),
    ("sheet", TYPED, "neubauer-rostasy", "Lb", 40, 200),
    ("sheet", CALIBRATED | {"demand": 0.1}, "lu", "Lb", 40, 200),
    ("sheet", CALIBRATED | {"demand": 0.1, "tf": 0.08, "Ef": 60, "fcm": 58}, "lu", "Lb", 26, 60),
    ("sheet", {}, "monti-3", "demand", 1, 100),
    ("web", {"demand": 1}, "cnr-shear", "eps_fu", 0.001, 0.015),
    ("web", {"demand": 1}, "aci-shear", "tf", 0.1, 1),
    ("web", {"demand": 1}, "fib-shear", "eps_fu", 0.005, 0.02),
    ("web", {"demand": 1, "beta": 45}, "cnr-shear", "sf", 200, 900),
    ("web", {}, "aci-shear", "demand", 1, 500),
    *(("nsm", {}, rule, "la", 50, 900) for rule in ("aci-nsm", "csa-nsm", "barros-nsm")),
    ("round", {}, "aci-nsm", "la", 50, 1500),
    ("nsm", {"eps_fu": 0.01}, "csa-nsm", "la", 50, 900),
    ("nsm", {"demand": 1}, "cnr-nsm", "la", 20, 400),
    ("nsm", {"demand": 1, "la": 400}, "cnr-nsm", "bf", 1, 4.9),
    ("nsm", {"demand": 1, "la": 90, "eps_0": 0.0005}, "cnr-nsm", "fy", 250, 600),
    *(
        ("nsm", {"demand": 1}, rule, "As", 300, 4000)
        for rule in ("aci-nsm", "csa-nsm", "cnr-nsm", "no-debonding")
    ),
    ("nsm", {"demand": 1}, "barros-nsm", "As", 300, 3700),
    ("nsm", {"demand": 1}, "barros-nsm", "ffk", 400, 2000),
    ("nsm", {"demand": 1, "cover": 45}, "aci-nsm", "As", 2000, 2600),
    ("nsm", {}, "aci-nsm", "demand", 1, 500),
    ("ebr", {"demand": 1}, "aci-ebr", "As", 300, 1500),
    ("ebr", {"demand": 1}, "aci-ebr", "As", 2000, 5000),
    ("ebr", {"demand": 1}, "fib-ebr", "tf", 0.3, 2),
    ("ebr", {"demand": 1, "eps_0": 0.0005}, "fib-ebr", "tf", 0.3, 4),
    ("ebr", {"demand": 1, "tf": 0.1, "wf": 50}, "fib-ebr", "As", 300, 1700),
    ("ebr", {"demand": 1, "tf": 0.3}, "fib-ebr", "ffk", 900, 2800),
    ("ebr", {"demand": 1, "tf": 0.3}, "monti-ic", "ffk", 700, 2800),
    ("ebr", {"demand": 1, "tf": 0.1, "percentile": "5"}, "monti-ic", "As", 900, 3000),
    ("ebr", {"demand": 1, "As": 2500}, "monti-ic", "h", 452, 500),
    ("ebr", TYPED | {"demand": 1}, "fib-ebr", "tf", 0.3, 3),
    ("ebr", {}, "aci-ebr", "demand", 1, 500),
]


def label(changes):
    return ",".join(
        f"{name}={value:.6g}" if isinstance(value, float) else f"{name}={value}"
        for name, value in changes.items()
    )
