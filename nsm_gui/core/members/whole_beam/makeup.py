"""A whole beam as it was given: which parts it has, and their numbers."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from nsm_gui.core.members.beam_inputs import geometry_problems
from nsm_gui.core.members.case import METHOD, CaseError, Given, Input
from nsm_gui.core.members.concrete import characteristic_strength
from nsm_gui.core.members.nsm_bar import NsmBar
from nsm_gui.core.members.whole_beam.inputs import (
    EBR,
    NONE,
    NSM,
    POINT_KEYS,
    POINT_LOADS,
    U_STRIPS,
    WRAP,
)
from nsm_gui.core.members.whole_beam.steel import Bars, bars_of
from nsm_gui.core.specimens.units import MM

MOST_BARS_CROSSED = 60
HALF_A_BEARING = 100
"""In mm. FRP that ends nearer than this to a support’s middle is taken to be over it."""
_DEEP = 4
"""Span over height, below which plane sections do not stay plane."""
_MOST_FACTORED = 1.8
_ROUNDING = 1e-9


@dataclass(frozen=True)
class Makeup:
    """All that decides which steps a route has. Beams that differ only in numbers share it."""

    technique: str
    fibre: str
    shape: str
    """Of an NSM bar, or else whether bonded FRP is a laminate or a sheet."""
    is_one_bar: bool
    exposure: str
    is_typed: bool
    points: tuple[int, ...]
    is_hogging: bool
    is_slab: bool
    is_tee: bool
    has_stirrups: bool
    end_fibre: str
    """Empty without an end wrap."""
    shear: str
    shear_fibre: str
    shear_shape: str
    bars_crossed: int
    """Of the NSM bars in shear, by the crack that they resist least."""
    is_sustained: bool
    is_off_peak: bool = False
    """Bending is checked at x_b, and not where the moment is greatest."""

    @property
    def has_frp(self) -> bool:
        return self.technique != NONE

    @property
    def has_flange(self) -> bool:
        """In compression."""
        return self.is_tee and not self.is_hogging

    @property
    def is_open_in_tension(self) -> bool:
        """U strips cannot pass round a flange on top."""
        return self.shear == U_STRIPS and self.is_tee and self.is_hogging

    @property
    def face(self) -> str:
        """The symbol of the width that is in tension."""
        return "b_t" if self.is_tee and self.is_hogging else "b"


@dataclass(frozen=True, eq=False)
class WholeBeam:
    given: Given
    makeup: Makeup

    @classmethod
    def of(cls, given: Given) -> "WholeBeam":
        characteristic_strength(given)
        problems = {**geometry_problems(given, _face_width(given)), **dict(_problems(given))}
        if problems:
            raise CaseError(problems)
        words = given.words
        technique, shear = words["technique"], words.get("shear_frp", NONE)
        makeup = Makeup(
            technique=technique,
            fibre=words.get("fibre", ""),
            shape=NsmBar.of(given).shape if technique == NSM else words.get("product", ""),
            is_one_bar=given["bars"] == 1,
            exposure=words["exposure"],
            is_typed=words["actions"] == "typed",
            points=tuple(n for n in POINT_LOADS if given.has(f"P{n}_at")),
            is_hogging=_is_hogging(given),
            is_slab=words["member"] == "slab",
            is_tee=given.has("hf"),
            has_stirrups=given.has("Asw"),
            end_fibre=words.get("end_fibre", ""),
            shear=shear,
            shear_fibre=words.get("shear_fibre", ""),
            shear_shape=NsmBar.of(given, "shear_").shape if shear == NSM else "",
            bars_crossed=_bars_crossed(given) if shear == NSM else 0,
            is_sustained=words.get("live_load") == "sustained",
        )
        return cls(given, makeup)

    def bars(self, key: str) -> tuple[Bars, ...]:
        """Of As, As2 or Asw. There are none if it was given as an area."""
        typed = self.given.case.values.get(key) if self.given.has(key) else None
        return bars_of(typed, self.given["b"]) if isinstance(typed, str) else ()

    @cached_property
    def described(self) -> dict[str, Input]:
        """The inputs by the symbols that the steps read."""
        inputs = self.given.inputs.values()
        found = {one.symbol: one for one in inputs if one.symbol and one.group != METHOD}
        renamed = {"b_eff": "b_t", "h_f": "h_t"} if self.makeup.is_hogging else {}
        renamed |= {"b_f": "w_1"} if self.makeup.is_slab else {}
        found = {renamed.get(symbol, symbol): one for symbol, one in found.items()}
        for side, width in (("a_b", "b_b"), ("a_bv", "b_bv")):
            if width in found and side not in found:
                found[side] = replace(found[width], meaning="Thickness, which is its width")
        found["r_b"] = Input(
            "As", "Radius of the largest bar, with the stirrup", "Steel", "r_b", MM
        )
        return found

    @cached_property
    def known(self) -> dict[str, float]:
        given, makeup = self.given, self.makeup
        known = dict.fromkeys(("b_eff", "h_f", "s_g"), math.nan)
        known |= {symbol: given[one.key] for symbol, one in self.described.items()}
        for symbol in ("f_ck", "f_cm"):  # the concrete's steps derive the one that is not given
            if math.isnan(known.get(symbol, 0)):
                del known[symbol]
        zeros = ["A_s2", "d_2", "M_i" if makeup.is_typed else "g_0"]
        for n in makeup.points:
            zeros += [f"G_{n}", f"Q_{n}"]
            known[f"G_i{n}"] = given.numbers.get(f"P{n}_g0", given.numbers.get(f"P{n}_gk", 0))
        known |= {symbol: 0.0 for symbol in zeros if math.isnan(known[symbol])}
        for side, shape in (("a_b", makeup.shape), ("a_bv", makeup.shear_shape)):
            known |= {side: math.nan} if shape == "round" else {}
        stirrup = max((group.diameter for group in self.bars("Asw")), default=0)
        radius = max((group.diameter / 2 for group in self.bars("As")), default=math.nan)
        known["r_b"] = radius + stirrup
        return known


def _is_hogging(given: Given) -> bool:
    return given.words.get("moment") == "hogging"


def _face_width(given: Given) -> float:
    if given.has("pitch"):
        return math.inf
    return given["b_eff"] if _is_hogging(given) and given.has("b_eff") else given["b"]


def _web_depth(given: Given) -> float:
    """The most that FRP on the web can reach, as far as the tension steel."""
    if not given.has("hf") or given.words.get("shear_frp") == WRAP:
        return given["d"]
    if _is_hogging(given):
        return min(given["d"], given["h"] - given["hf"])
    return given["d"] - given["hf"]


def _bars_crossed(given: Given) -> int:
    rise = given["shear_s"] / (1 + 1 / math.tan(given["shear_beta"]))
    crossed = math.ceil(given.numbers.get("shear_dfv", _web_depth(given)) / rise - _ROUNDING) - 1
    if crossed > MOST_BARS_CROSSED:
        limit = f"a crack would cross more than the limit of {MOST_BARS_CROSSED} bars"
        raise CaseError({"shear_s": limit})
    return crossed


def _exceeds(value: float, limit: float) -> bool:
    return value > limit * (1 + _ROUNDING)


def _is_no_multiple(whole: float, part: float) -> bool:
    ratio = whole / part
    return not math.isnan(ratio) and abs(ratio - max(round(ratio), 1)) > 0.01


def _problems(given: Given) -> Iterator[tuple[str, str]]:
    rules = (*_load_rules(given), *_frp_rules(given), *_web_rules(given))
    return ((key, cause) for key, is_broken, cause in rules if is_broken)


def _load_rules(g: Given) -> Iterator[tuple[str, bool, str]]:
    more = "it cannot exceed the permanent load, of which it is a part"
    at_installation = "g0" if g.has("span") else "M0"
    is_needed = g.words["technique"] != NONE and not g.has("eps_0")
    yield at_installation, is_needed and not g.has(at_installation), "a value is needed"
    yield "g0", _exceeds(g["g0"], g["gk"]), more
    yield "M0", _exceeds(g["M0"], g["Mg"]), more
    yield (
        "span",
        _exceeds(_DEEP * g["h"], g["span"]),
        f"below {_DEEP} times the height it is a deep beam, which these rules do not cover",
    )
    for design, permanent, variable in (("demand", "Mg", "Mq"), ("Vdemand", "Vg", "Vq")):
        yield (
            design,
            _exceeds(g[design], _MOST_FACTORED * (g[permanent] + g[variable])),
            f"it is over {_MOST_FACTORED} times {permanent} + {variable}. Those must be the real "
            "unfactored actions, as the other checks rest on them",
        )
    yield "end", g["end"] >= g["span"] / 2, "the FRP would have no length"
    for n in POINT_LOADS:
        at, g0, gk, qk = (f"P{n}_{key}" for key in POINT_KEYS)
        yield at, not g.has(at) and any(map(g.has, (g0, gk, qk))), "the load needs a position"
        yield gk, g.has(at) and not (g.has(gk) or g.has(qk)), "give a permanent or a variable part"
        yield at, g[at] >= g["span"], "it must lie between the supports"
        yield g0, _exceeds(g[g0], g.numbers.get(gk, 0)), more


def _frp_rules(g: Given) -> Iterator[tuple[str, bool, str]]:
    has_grooves = NSM in (g.words["technique"], g.words.get("shear_frp"))
    yield "cover", has_grooves and not g.has("cover"), "grooves need it"
    yield "pitch", g["pitch"] <= g["bg"], "the grooves would overlap"
    yield "pitch", _exceeds(g["wf"], g["pitch"]), "the strips would overlap"
    width = g["bars"] * g["bg"] + (g["bars"] - 1) * g["spacing"]
    yield "spacing", width >= _face_width(g), "the grooves do not fit in the width"
    yield "wf", _is_no_multiple(g["wf"], g["strip_width"]), "it is no whole number of strips"
    for prefix in ("", "end_", "shear_"):
        is_broken = _is_no_multiple(g[f"{prefix}tf"], g[f"{prefix}ply"])
        yield f"{prefix}tf", is_broken, "it is no whole number of plies"
    if g.words["technique"] == EBR and g.words.get("end_wrap") == U_STRIPS:
        yield "end_wrap", _is_hogging(g) and g.has("hf"), "it cannot pass round a flange on top"
        yield "end_wf", g["end_wf"] > g["span"] / 2 - g["end"], "the two wraps would overlap"


def _web_rules(g: Given) -> Iterator[tuple[str, bool, str]]:
    has_frp = g.has("shear_s") or g.has("end_wf")
    yield "hf", has_frp and _web_depth(g) <= 0, "it leaves no web for the FRP"
    across = g["shear_s"] * math.sin(g["shear_beta"])
    yield "shear_wf", _exceeds(g["shear_wf"], across), "the strips would overlap"
    yield "shear_s", across <= g["shear_bg"], "the grooves would overlap"
    yield "shear_dg", 2 * g["shear_dg"] >= g["b"], "the grooves of the two faces would meet"
    yield (
        "shear_dfv",
        _exceeds(g["shear_dfv"], _web_depth(g)),
        f"the web has only {g.case.show(_web_depth(g), MM)} as far as the tension steel",
    )
