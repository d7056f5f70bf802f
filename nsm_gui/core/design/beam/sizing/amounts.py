"""How much FRP a layout takes, and the layout in a few words."""

from typing import Any

import numpy as np

from nsm_gui.core.design.beam.calculation import Calculation
from nsm_gui.core.design.beam.diagrams import shear_zones
from nsm_gui.core.members.case import Given
from nsm_gui.core.members.whole_beam.inputs import NONE, NSM, SIDES, U_STRIPS, WRAP
from nsm_gui.core.members.whole_beam.makeup import WholeBeam
from nsm_gui.core.notation import count
from nsm_gui.core.numbers import significant
from nsm_gui.core.specimens.units import INCH, MM

_SCHEMES = {U_STRIPS: "U strips", SIDES: "side strips", WRAP: "full wraps", NSM: "NSM bars"}


def volume(calculation: Calculation) -> Any:
    """In mm³, without laps. Typed actions fix no lengths, so theirs are the least possible."""
    makeup, terms, total = calculation.beam.makeup, calculation.terms, 0.0
    if makeup.has_frp:
        length = 2 * terms["l_a"] if makeup.is_typed else terms["L"] - 2 * terms["a_e"]
        total += terms["A_f"] * length
    if makeup.end_fibre:
        girth = terms["b"] + 2 * _leg(calculation, "d_w")
        total = total + 2 * terms["t_fu"] * terms["w_fu"] * girth
    if makeup.shear != NONE:
        total = total + _one_in_shear(calculation) * _shear_length(calculation) / terms["s_v"]
    return np.round(total, 3)  # equal amounts must tie


def _leg(calculation: Calculation, depth: str) -> Any:
    """From the tension face, where ``depth`` is from the tension steel."""
    terms = calculation.terms
    return terms[depth] + terms["h"] - terms["d_s"]


def _one_in_shear(calculation: Calculation) -> Any:
    scheme, terms = calculation.beam.makeup.shear, calculation.terms
    legs = 2 * _leg(calculation, "d_v") / np.sin(terms["beta"])
    if scheme == NSM:
        return terms["A_1v"] * legs
    crossings = {SIDES: 0, U_STRIPS: 1, WRAP: 2}[scheme]
    return terms["t_fv"] * terms["w_fv"] * (legs + crossings * terms["b"])


def _shear_length(calculation: Calculation) -> float:
    if calculation.beam.makeup.is_typed:
        return float(calculation.terms["d_s"])
    return float(sum(shear_zones(calculation) or [calculation.terms["L"]]))


def amount(beam: WholeBeam, cubic_mm: float) -> str:
    size, unit = (INCH.size**3, "in³") if beam.given.case.customary else (1000, "cm³")
    words = f"{significant(cubic_mm / size, 3)} {unit}"
    return f"at least {words}" if beam.makeup.is_typed and cubic_mm else words


def _size(given: Given, key: str) -> str:
    return given.case.show(given[key], MM)


def layers(given: Given, prefix: str = "") -> str:
    if not given.has(f"{prefix}ply"):
        return f"a thickness of {_size(given, f'{prefix}tf')}"
    plies = round(given[f"{prefix}tf"] / given[f"{prefix}ply"])
    return "1 ply" if plies == 1 else f"{plies} plies"


def _of_product(given: Given, prefix: str) -> str:
    name = given.words.get(f"{prefix}name")
    return f" of “{name}”" if name else ""


def in_bending(beam: WholeBeam) -> str:
    """Without the product's name."""
    given, makeup = beam.given, beam.makeup
    if makeup.technique == NSM:
        what = "NSM bars" if makeup.is_slab else count(int(given["bars"]), "NSM bar")
    elif makeup.is_slab or not given.has("strip_width"):
        what = f"{layers(given)}, {_size(given, 'wf')} wide"
    else:
        what = f"{count(round(given['wf'] / given['strip_width']), 'strip')} in {layers(given)}"
    if makeup.is_slab:
        what += f" at {_size(given, 'pitch')} centres"
    if makeup.is_typed:
        return f"{what}, anchored over {_size(given, 'la')}"
    length = given.case.show(given["span"] - 2 * given["end"], MM)
    return f"{what}, {length} long, ending {_size(given, 'end')} from each support"


def at_the_ends(beam: WholeBeam) -> str:
    given = beam.given
    plies = layers(given, "end_") + _of_product(given, "end_")
    return f"a U wrap at each end, {_size(given, 'end_wf')} wide in {plies}"


def in_shear(beam: WholeBeam) -> str:
    given, scheme = beam.given, beam.makeup.shear
    size = (
        "" if scheme == NSM else f", {_size(given, 'shear_wf')} wide in {layers(given, 'shear_')}"
    )
    what = f"{_SCHEMES[scheme]} in shear{size}{_of_product(given, 'shear_')}"
    return f"{what}, at {_size(given, 'shear_s')} centres"


def description(beam: WholeBeam) -> str:
    makeup = beam.makeup
    parts = (
        (makeup.has_frp, in_bending),
        (makeup.end_fibre, at_the_ends),
        (makeup.shear != NONE, in_shear),
    )
    return "; ".join(words(beam) for is_there, words in parts if is_there) or "no FRP"
