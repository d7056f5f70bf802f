"""The inputs of a whole beam. A key that the flexure check has means the same here."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

from nsm_gui.core.members import beam_inputs
from nsm_gui.core.members.case import Input, Values, only_if
from nsm_gui.core.members.concrete import CONCRETE_INPUTS
from nsm_gui.core.members.inputs import FIBRE_INPUT, MODULUS, RUPTURE_STRAIN, THICKNESS
from nsm_gui.core.members.nsm_bar import GROOVE_INPUTS, bar_inputs
from nsm_gui.core.members.whole_beam.steel import stirrup_area, tension_area
from nsm_gui.core.products import FIBRES
from nsm_gui.core.specimens.units import DEGREE, KN, KN_PER_M, KNM, MM, MM2, MPA, STRAIN

NSM, EBR, NONE = "nsm", "ebr", "none"
U_STRIPS, SIDES, WRAP = "u", "sides", "wrap"
POINT_LOADS = (1, 2, 3, 4)
POINT_KEYS = ("at", "g0", "gk", "qk")
LOADS, POINTS, SHEAR_FRP, END_WRAP = "Loads", "Point loads", "Shear FRP", "End wrap"

_OF_FLEXURE = {one.key: replace(one, applies=None) for one in beam_inputs.INPUTS}
_FIBRE = replace(FIBRE_INPUT, choices={name: name.capitalize() for name in FIBRES})
_AS_BARS = "An area, or bars such as 4 x 20, 3 #9, 2 x 20 + 2 x 16 or 12 @ 150"


def _is(key: str, *choices: str) -> Callable[[Values], bool]:
    return lambda values: values.get(key) in choices


def _has(key: str) -> Callable[[Values], bool]:
    return lambda values: key in values


is_nsm, _is_ebr, _has_frp = _is("technique", NSM), _is("technique", EBR), _is("technique", NSM, EBR)
_is_beam, _is_slab = _is("member", "beam"), _is("member", "slab")
_has_span, _is_typed = _is("actions", "span"), _is("actions", "typed")


def _name(key: str, group: str) -> Input:
    tip = "For the schedule. It changes no number"
    return Input(key, "Product", group, optional=True, prose=True, is_name=True, tip=tip)


def _ply(key: str, group: str) -> Input:
    tip = "As supplied. The schedule counts the plies from it"
    return Input(key, "One ply", group, "", MM, THICKNESS.limits, optional=True, tip=tip)


def _is_wanted(number: int, values: Values) -> bool:
    """After the one before it, and for as long as it or a later one holds anything."""
    keys = (f"P{n}_{key}" for n in POINT_LOADS if n >= number - 1 for key in POINT_KEYS)
    return number == 1 or any(key in values for key in keys)


def _point_load(n: int) -> list[Input]:
    force = partial(Input, group=POINTS, unit=KN, limits=(0, 1e5), optional=True)
    place = "From the left support"
    return only_if(
        partial(_is_wanted, n),
        Input(f"P{n}_at", f"Load {n} at", POINTS, f"a_{n}", MM, (1, 1e5), optional=True, tip=place),
        force(f"P{n}_gk", f"Load {n}, permanent", symbol=f"G_{n}"),
        force(f"P{n}_qk", f"Load {n}, variable", symbol=f"Q_{n}"),
        force(
            f"P{n}_g0",
            f"Load {n}, at installation",
            symbol=f"G_i{n}",
            tip="Empty for all of its permanent part",
        ),
    )


def _loads() -> Iterator[Input]:
    line_load = partial(Input, group=LOADS, unit=KN_PER_M, limits=(0, 5000))
    moment = partial(Input, group=LOADS, unit=KNM, limits=(0, 1e6))
    shear = partial(Input, group=LOADS, unit=KN, limits=(0, 1e5))
    installed = "Unfactored, and present while the FRP is installed"
    at_support = "Unfactored, and the greatest beside this moment: at the support"
    own = "If your own combination gives more than the route’s"
    permanent = "Unfactored: all that is permanent afterwards, with the member’s own weight"
    yield Input(
        "actions",
        "Actions",
        LOADS,
        choices={"span": "Simple span", "typed": "From my analysis"},
        default="span",
    )
    yield from only_if(
        _has_span,
        Input("span", "Span", LOADS, "L", MM, (200, 100_000), tip="Simply supported"),
        line_load("gk", "Permanent", symbol="g_k", tip=permanent),
        line_load("qk", "Variable", symbol="q_k", tip="Unfactored"),
        line_load("g0", "At installation", symbol="g_0", optional=True, tip=installed),
        *(one for number in POINT_LOADS for one in _point_load(number)),
    )
    yield from only_if(
        _is_typed,
        Input(
            "moment",
            "Moment",
            LOADS,
            choices={"sagging": "Sagging", "hogging": "Hogging"},
            default="sagging",
            tip="Hogging puts the tension steel and the FRP on top, and a flange in tension",
        ),
        moment("Mg", "Permanent moment", symbol="M_g", tip=permanent),
        moment("Mq", "Variable moment", symbol="M_q", tip="Unfactored"),
        moment("M0", "At installation", symbol="M_i", optional=True, tip=installed),
        shear("Vg", "Permanent shear", symbol="V_g", limits=(0.001, 1e5), tip=at_support),
        shear("Vq", "Variable shear", symbol="V_q", tip=at_support),
        replace(_OF_FLEXURE["demand"], group=LOADS, symbol="M_Et", tip=own),
        shear("Vdemand", "Design shear", symbol="V_Et", optional=True, tip=own),
        *only_if(
            _has_frp,
            replace(
                _OF_FLEXURE["la"],
                meaning="Anchorage length",
                group=LOADS,
                symbol="l_a",
                optional=False,
                tip="From the FRP’s end to where the design moment first exceeds the resistance "
                "without FRP, or else to the greatest moment. The shift by d is taken off it",
            ),
            shear(
                "Vend",
                "Design shear at FRP’s end",
                symbol="V_et",
                optional=True,
                tip="Empty for the greatest design shear",
            ),
        ),
        *only_if(
            _is_ebr,
            moment(
                "Mend",
                "Design moment there",
                symbol="M_et",
                limits=(-1e6, 1e6),
                optional=True,
                tip="At the FRP’s end; negative past the point of contraflexure. Empty for the "
                "resistance without FRP",
            ),
        ),
    )


def _section() -> Iterator[Input]:
    yield Input(
        "member",
        "Member",
        "Section",
        choices={"beam": "Beam", "slab": "Strip of a slab"},
        default="beam",
        tip="A slab’s loads, steel and results are for a strip of the width b",
    )
    yield replace(_OF_FLEXURE["b"], meaning="Width", tip="Of the web. For a slab, 1000 mm or 12 in")
    yield _OF_FLEXURE["h"]
    yield from only_if(_is_beam, _OF_FLEXURE["b_eff"], _OF_FLEXURE["hf"])
    yield replace(
        _OF_FLEXURE["cover"], group="Section", tip="Clear, to the stirrups. NSM bars need it"
    )
    for one in CONCRETE_INPUTS:
        yield replace(one, tip="Under ACI, the specified strength f′c") if one.key == "fck" else one
    yield replace(_OF_FLEXURE["As"], meaning="Tension bars", notation=tension_area, tip=_AS_BARS)
    yield replace(_OF_FLEXURE["d"], meaning="Their depth", tip="From the compressed face")
    yield _OF_FLEXURE["fy"]
    yield replace(
        _OF_FLEXURE["As2"], meaning="Compression bars", notation=tension_area, tip=_AS_BARS
    )
    yield replace(_OF_FLEXURE["d2"], meaning="Their depth", tip="From the compressed face")
    yield _OF_FLEXURE["Es"]
    yield from only_if(
        _is_beam,
        Input(
            "Asw",
            "Legs",
            "Stirrups",
            "A_sw",
            MM2,
            (1, 1e4),
            optional=True,
            notation=stirrup_area,
            tip="The area of all the legs of one stirrup, or the legs as in 2 x 8 or 2 #3",
        ),
        *only_if(
            _has("Asw"),
            Input("sw", "Spacing", "Stirrups", "s_w", MM, (20, 5000)),
            Input("fyw", "Yield strength", "Stirrups", "f_yw", MPA, (100, 1000)),
        ),
    )


def _frp() -> Iterator[Input]:
    shape, thickness, width, bars = bar_inputs("a_b", "b_b", "n_f")
    yield Input(
        "technique",
        "Technique",
        "FRP",
        choices={NSM: "NSM, in grooves", EBR: "Bonded (EBR)", NONE: "No FRP in bending"},
        default=NSM,
    )
    yield from only_if(
        is_nsm,
        shape,
        thickness,
        width,
        *only_if(_is_beam, bars),
        *GROOVE_INPUTS,
        Input(
            "spacing",
            "Clear spacing",
            "Groove",
            "s_g",
            MM,
            (1, 10_000),
            optional=True,
            applies=lambda values: _is_beam(values) and values.get("bars") != 1,
            tip="Concrete between two grooves. If empty, they are spread to suit the rules",
        ),
    )
    yield from only_if(
        _is_ebr,
        Input(
            "product",
            "Form",
            "Bonded FRP",
            choices={"laminate": "Preformed laminate", "sheet": "Sheet, cured in place"},
        ),
        replace(_OF_FLEXURE["wf"], tip="All strips side by side. In a slab, one strip"),
        _OF_FLEXURE["tf"],
        _ply("ply", "Bonded FRP"),
        Input(
            "strip_width",
            "One strip",
            "Bonded FRP",
            "",
            MM,
            (2, 5000),
            optional=True,
            tip="Its width as supplied. The schedule counts the strips from it",
        ),
    )
    yield from only_if(
        _has_frp,
        Input(
            "pitch",
            "Centres",
            "FRP",
            "s_p",
            MM,
            (10, 5000),
            applies=_is_slab,
            tip="From one bar or strip to the next",
        ),
        Input(
            "end",
            "Ends short by",
            "FRP",
            "a_e",
            MM,
            (0, 50_000),
            applies=_has_span,
            tip="From each support to the end of the FRP",
        ),
        _name("frp_name", "FRP"),
        _FIBRE,
        *(_OF_FLEXURE[key] for key in ("Ef", "ffk", "eps_fu")),
        Input(
            "eps_0",
            "Initial strain",
            "FRP",
            "eps_0t",
            STRAIN,
            (0, 0.005),
            optional=True,
            tip="If known. The strain from the load at installation is taken if that is more",
        ),
    )
    yield Input(
        "exposure",
        "Exposure",
        "FRP",
        choices={name: name.capitalize() for name in ("interior", "exterior", "aggressive")},
        default="interior",
    )


def _prefixed(prefix: str, group: str, tag: str, *inputs: Input) -> Iterator[Input]:
    for one in inputs:
        symbol = one.symbol and one.symbol + tag
        yield replace(one, key=prefix + one.key, group=group, symbol=symbol, applies=None)


def _end_wrap() -> list[Input]:
    return only_if(
        lambda values: _is_ebr(values) and _is_beam(values),
        Input(
            "end_wrap",
            "At each end",
            END_WRAP,
            choices={NONE: "None", U_STRIPS: "A U wrap"},
            default=NONE,
            tip="It holds down the ends of bonded FRP",
        ),
        *only_if(
            _is("end_wrap", U_STRIPS),
            Input("end_wf", "Width", END_WRAP, "w_fu", MM, (20, 5000), tip="Along the beam"),
            *_prefixed("end_", END_WRAP, "u", THICKNESS),
            _ply("end_ply", END_WRAP),
            _name("end_name", END_WRAP),
            *_prefixed("end_", END_WRAP, "u", _FIBRE, MODULUS, RUPTURE_STRAIN),
        ),
    )


def _shear_frp() -> list[Input]:
    of_shear = partial(_prefixed, "shear_", SHEAR_FRP, "v")
    shape, thickness, width, _ = bar_inputs("a_b", "b_b", "")
    grooves = (replace(one, meaning=f"Groove {one.meaning.lower()}") for one in GROOVE_INPUTS)
    schemes = {U_STRIPS: "U strips", SIDES: "Side strips", WRAP: "Full wraps", NSM: "NSM bars"}
    return only_if(
        _is_beam,
        Input("shear_frp", "Scheme", SHEAR_FRP, choices={NONE: "None", **schemes}, default=NONE),
        *only_if(
            _is("shear_frp", U_STRIPS, SIDES, WRAP),
            Input("shear_wf", "Width", SHEAR_FRP, "w_fv", MM, (2, 5000), tip="Across the fibres"),
            *of_shear(replace(THICKNESS, tip="On each face, all plies together")),
            _ply("shear_ply", SHEAR_FRP),
        ),
        *only_if(
            _is("shear_frp", NSM),
            *of_shear(shape),
            *only_if(_is("shear_shape", "rectangular"), *of_shear(thickness)),
            *of_shear(width, *grooves),
        ),
        *only_if(
            _is("shear_frp", *schemes),
            Input(
                "shear_s",
                "Spacing",
                SHEAR_FRP,
                "s_v",
                MM,
                (10, 5000),
                tip="Centre to centre, along the beam",
            ),
            Input("shear_beta", "Angle", SHEAR_FRP, "beta", DEGREE, (30, 90), default=90.0),
            Input(
                "shear_dfv",
                "Bonded depth",
                SHEAR_FRP,
                "d_fv",
                MM,
                (10, 10_000),
                optional=True,
                tip="From the FRP’s free edge to the tension steel. Empty for all of the web",
            ),
            _name("shear_name", SHEAR_FRP),
            *of_shear(_FIBRE, MODULUS, RUPTURE_STRAIN),
        ),
    )


INPUTS = (*_loads(), *_section(), *_frp(), *_end_wrap(), *_shear_frp())
