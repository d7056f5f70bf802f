"""Where a whole beam's FRP lies, and whether it can be built."""

from collections.abc import Iterator
from dataclasses import replace

from nsm_gui.core.equations.citations import Cited, Grade, ours
from nsm_gui.core.equations.sheet import Sheet
from nsm_gui.core.equations.steps import Requirement, Step, line, requires
from nsm_gui.core.members.beam import EBR_BEAM, NSM_BEAM
from nsm_gui.core.members.detailing import least_groove
from nsm_gui.core.members.whole_beam.inputs import EBR, NONE, NSM, WRAP
from nsm_gui.core.members.whole_beam.makeup import Makeup
from nsm_gui.core.specimens.units import MM

DETAILING = "detailing"

_GROOVE = Cited("Least size of a groove", "ACI 440.2R-08, after Coelho et al. (2015)", Grade.SINGLE)
_APART = Cited(
    "Spacing and edge distance of grooves, for every bar shape and in shear",
    "ACI 440.2R",
    Grade.RECALLED,
)
_PITCH = Cited("Greatest spacing of FRP on a slab", "fib Bulletin 14", Grade.RECALLED)
_BONDED = Cited("FRP in shear counts from its edge to the steel", "ACI 440.2R-17", Grade.SINGLE)
_LAYOUT = ours("Grooves are spread to suit both the spacing and the edge rule")

_OF_BARS = Sheet(NSM_BEAM.steps).reading({"t_f": "a_b", "b_f": "b_b"})
_OF_PLATES = Sheet(EBR_BEAM.steps)
_IN_SHEAR = {name: f"{name}v" for name in ("a_b", "b_b", "b_g", "d_g", "A_1", "p_b", "s_min")}


def _picked(sheet: Sheet, *symbols: str) -> Iterator[Step]:
    return (sheet.steps[symbol] for symbol in symbols)


def steps(makeup: Makeup) -> Iterator[Step]:
    yield from _picked(_OF_BARS, "eps_y", "r_s")
    yield line(
        "Room that the tension steel takes", "r_t = r_b if given(r_b) else r_s", MM, "Geometry"
    )
    if makeup.technique == NSM:
        yield from _picked(_OF_BARS, "eps_fu", "A_1", "p_b", "A_f", "d_f")
        yield from (replace(one, clause=_APART) for one in _picked(_OF_BARS, "s_min", "e_min"))
        yield from _grooves(makeup)
    if makeup.technique == EBR:
        yield from _picked(_OF_PLATES, "eps_fu", "A_f", "d_f")
        if makeup.is_slab:
            yield line("Width of the FRP in the strip", "b_f = w_1 * b / s_p", MM, "Geometry")
    yield from _web(makeup)


def _grooves(makeup: Makeup) -> Iterator[Step]:
    if makeup.is_slab:
        yield line("Bars in the strip", "n_f = b / s_p", None, "Geometry")
        yield line("Clear spacing", "s_c = s_p - b_g", MM, "Geometry")
        return
    concrete = f"{makeup.face} - n_f * b_g"
    spread = f"({concrete}) * s_min / ((n_f - 1) * s_min + 2 * e_min)"
    if makeup.face != "b":  # a slab on top has no edges to spread them to
        spread = f"min({spread}, 2 * s_min)"
    yield line("Clear spacing", f"s_c = s_g if given(s_g) else {spread}", MM, _LAYOUT)
    yield line("Edge distance", f"e_c = ({concrete} - (n_f - 1) * s_c) / 2", MM, "Geometry")


def _web(makeup: Makeup) -> Iterator[Step]:
    beside_flange = "min(d_s, h - h_t)" if makeup.is_hogging else "d_s - h_f"
    depth = beside_flange if makeup.is_tee else "d_s"
    yield line("Depth of the web, as far as the steel", f"d_w = {depth}", MM, "Geometry")
    if makeup.shear != NONE:
        whole = "d_s" if makeup.shear == WRAP else "d_w"
        yield line("Bonded depth", f"d_v = d_fv if given(d_fv) else {whole}", MM, _BONDED)
        yield line("Spacing across the fibres", "s_f = s_v * sin(beta)", MM, "Geometry")
    if makeup.shear == NSM:
        for step in _picked(_OF_BARS.renamed(_IN_SHEAR), "A_1v", "p_bv"):
            yield replace(step, meaning=f"{step.meaning} in shear")
        yield replace(_OF_BARS.renamed(_IN_SHEAR).steps["s_minv"], clause=_APART)


def _rule(meaning: str, test: str, clause: str, otherwise: str) -> Requirement:
    return requires(meaning, test, MM, clause, otherwise, DETAILING)


def _groove_rules(shape: str, tag: str, whose: str) -> Iterator[Requirement]:
    least, bar = least_groove(shape == "round"), {"b_f": f"a_b{tag}", "d_f": f"b_b{tag}"}
    for key, size, fault in (("bg", "width", "narrow"), ("dg", "depth", "shallow")):
        test = f"{least[key]} <= {key[0]}_g{tag}"
        otherwise = f"the groove{whose} is too {fault} for its bar"
        yield _rule(f"Groove {size}{whose}", test, _GROOVE, otherwise).reading(bar)
    otherwise = f"the groove{whose} is deeper than the cover"
    yield _rule(f"Groove{whose} within the cover", f"d_g{tag} <= c_s", "Geometry", otherwise)


DEPTH_AGREES = _rule(
    "The steel’s depth agrees with the cover",
    "c_s + r_t <= h - d_s + 2",
    "Geometry, with 2 mm for rounding",
    "the cover and the bars leave less depth for the steel than the d that is given",
)


def rules(makeup: Makeup) -> Iterator[Requirement]:
    yield _rule(
        "Room for the steel",
        "r_t <= h - d_s",
        "Geometry",
        "that much steel does not fit so near the face",
    )
    if makeup.technique == NSM:
        yield from _groove_rules(makeup.shape, "", "")
        yield _rule(
            "Cover within the steel’s depth",
            "r_s <= h - d_s - c_s",
            "Geometry",
            "the steel does not fit between its depth and that cover",
        )
        yield _rule(
            "Groove clear of the steel",
            "d_g <= h - d_s - r_t",
            "Geometry",
            "the groove would cut the steel",
        )
        if not makeup.is_one_bar:
            otherwise = "the grooves are too close together"
            yield _rule("Clear spacing", "s_min < s_c", _APART, otherwise)
        if not makeup.is_slab:
            yield _rule("Edge distance", "e_min < e_c", _APART, "a groove is too close to the edge")
    if makeup.is_slab and makeup.has_frp:
        most = "5 * h" if makeup.is_typed else "min(5 * h, 0.2 * L)"
        otherwise = "the FRP is too far apart to act over the whole width"
        yield _rule("Centres of the FRP", f"s_p <= {most}", _PITCH, otherwise)
    if makeup.shear == NSM:
        yield from _groove_rules(makeup.shear_shape, "v", " in shear")
        otherwise = "the grooves in shear are too close together"
        yield _rule("Clear spacing in shear", "s_minv < s_f - b_gv", _APART, otherwise)
