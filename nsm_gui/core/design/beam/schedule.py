"""What to install, in words for the site."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

from nsm_gui.core.design.beam.diagrams import shear_zones
from nsm_gui.core.design.beam.results import BeamDesign
from nsm_gui.core.members.case import Given
from nsm_gui.core.members.whole_beam.inputs import NONE, NSM, SIDES, U_STRIPS, WRAP
from nsm_gui.core.notation import count
from nsm_gui.core.specimens.units import DEGREE, GPA, KN, KN_PER_M, KNM, MM, MPA

_SCHEMES = {U_STRIPS: "U strips", SIDES: "Strips on both faces", WRAP: "Full wraps"}


@dataclass(frozen=True)
class Item:
    purpose: str
    what: str
    """It may hold a product's name, which is a user's text."""
    where: str


def schedule(design: BeamDesign) -> tuple[Item, ...]:
    """Empty for a beam without FRP."""
    return tuple(_items(design))


def _items(design: BeamDesign) -> Iterator[Item]:
    given, makeup = design.beam.given, design.beam.makeup
    if makeup.has_frp:
        what, across = (_bars if makeup.technique == NSM else _plate)(design)
        face = "top face" if makeup.is_hogging else "soffit"
        yield Item(
            "Bending", what + _material(given, ""), f"On the {face}, {across}. {_extent(given)}"
        )
    if makeup.end_fibre:
        what = f"2 U wraps, {_bonded(given, 'end_')}{_material(given, 'end_')}"
        yield Item("Ends", what, "Over each end of the FRP, and over the whole depth of the web.")
    if makeup.shear != NONE:
        yield _shear(design)
    if makeup.has_frp:
        yield Item(
            "While installing",
            _while_installing(design),
            "This holds until the adhesive has cured.",
        )


def _size(given: Given, key: str) -> str:
    return given.case.show(given[key], MM)


def _by(given: Given, first: str, second: str) -> str:
    return f"{_size(given, first).split()[0]} × {_size(given, second)}"


def _bar(given: Given, prefix: str) -> str:
    bf, df, bg, dg = (prefix + key for key in ("bf", "df", "bg", "dg"))
    size = _by(given, bf if given.has(bf) else df, df)
    size = f"Ø {_size(given, df)}" if given.words[f"{prefix}shape"] == "round" else size
    return f"{size}, in grooves {_size(given, bg)} wide and {_size(given, dg)} deep"


def _bonded(given: Given, prefix: str, width: str = "wf") -> str:
    thickness, ply = given[f"{prefix}tf"], f"{prefix}ply"
    layers = f"{given.case.show(thickness, MM)} thick in all"
    if given.has(ply):
        plies = round(thickness / given[ply])
        layers = f"{plies} {'ply' if plies == 1 else 'plies'} of {_size(given, ply)}"
    return f"{_size(given, prefix + width)} wide, {layers}"


def _material(given: Given, prefix: str) -> str:
    show, name = given.case.show, given.words.get(f"{prefix or 'frp_'}name")
    properties = [f"modulus {show(given[f'{prefix}Ef'], GPA)}"]
    if given.has(f"{prefix}ffk"):
        properties.append(f"characteristic strength {show(given['ffk'], MPA)}")
    if given.has(f"{prefix}eps_fu"):
        properties.append(f"rupture strain {100 * given[f'{prefix}eps_fu']:.3g} %")
    fibre = given.words[f"{prefix}fibre"]
    return f". {f'“{name}”: {fibre}' if name else fibre.capitalize()}, {', '.join(properties)}."


def _bars(design: BeamDesign) -> tuple[str, str]:
    given, show = design.beam.given, partial(design.case.show, unit=MM, digits=3)
    if design.beam.makeup.is_slab:
        return f"NSM bars, {_bar(given, '')}", f"at {_size(given, 'pitch')} centres"
    bars, term = int(given["bars"]), design.chosen.term
    across = "in the middle"
    if bars > 1:
        edge = f"{show(term('e_c'))} from each edge"
        edge = edge if design.beam.makeup.face == "b" else "centred on the web"
        across = f"a clear {show(term('s_c'))} apart and {edge}"
    return f"{count(bars, 'NSM bar')}, {_bar(given, '')}", across


def _plate(design: BeamDesign) -> tuple[str, str]:
    given, form = design.beam.given, design.beam.makeup.shape
    if design.beam.makeup.is_slab:
        return f"Bonded {form}s, {_bonded(given, '')}", f"at {_size(given, 'pitch')} centres"
    if not given.has("strip_width"):
        return f"Bonded {form}, {_bonded(given, '')}", "symmetrically"
    strips = count(round(given["wf"] / given["strip_width"]), f"bonded {form}")
    return f"{strips}, {_bonded(given, '', 'strip_width')}", "symmetrically"


def _extent(given: Given) -> str:
    if given.has("span"):
        length = given.case.show(given["span"] - 2 * given["end"], MM)
        return f"{length} long, ending {_size(given, 'end')} from each support."
    return (
        f"Each end at least {_size(given, 'la')} past the section where the design moment first "
        "exceeds the resistance without FRP."
    )


def _shear(design: BeamDesign) -> Item:
    given, makeup, show = design.beam.given, design.beam.makeup, design.case.show
    if makeup.shear == NSM:
        what = f"NSM bars on both faces, {_bar(given, 'shear_')}"
    else:
        what = f"{_SCHEMES[makeup.shear]}, {_bonded(given, 'shear_')}"
    assert design.chosen.calculation is not None
    along = "wherever the shear exceeds the resistance without FRP, and d beyond"
    if not makeup.is_typed:
        zones = shear_zones(design.chosen.calculation)
        left, right = (show(zone, MM) for zone in zones or (0, 0))
        ends = f"{left} from the left support and {right} from the right"
        ends = f"{left} from each support" if left == right else ends
        along = f"over at least {ends}" if zones else "over the whole span"
    reach = (
        f" Bonded from the tension face to {show(design.chosen.term('d_v'), MM)} past the steel."
    )
    if makeup.is_tee and makeup.is_hogging:
        reach = " Bonded over the whole depth of the web."
    elif makeup.is_hogging and makeup.shear == U_STRIPS:
        reach = f" Upside down, closed over the top face.{reach}"
    angle = f"{given['shear_beta'] / DEGREE.size:.3g}°"
    leaning = "" if angle == "90°" else ", leaning as bent-up bars would"
    where = f"At {_size(given, 'shear_s')} centres and {angle} to the axis{leaning}, {along}."
    return Item("Shear", what + _material(given, "shear_"), where + reach * (makeup.shear != WRAP))


def _while_installing(design: BeamDesign) -> str:
    given, known, show = design.beam.given, design.beam.known, design.case.show
    if given.has("eps_0") and not (given.has("g0") or given.has("M0")):
        return f"A strain of at most {given['eps_0']:.3g} in the concrete at the FRP."
    if design.beam.makeup.is_typed:
        return f"A moment of at most {show(known['M_i'], KNM)}."
    points = (
        f", and {show(known[f'G_i{n}'], KN)} at {show(known[f'a_{n}'], MM)}"
        for n in design.beam.makeup.points
    )
    load = f"{show(known['g_0'], KN_PER_M)}, its own weight included"
    return f"The member may carry at most {load}{''.join(points)}."
