"""The bending resistance of a rectangular or T section by strain compatibility, as steps.

Plane sections, perfect bond, no concrete in tension, and elastic-perfectly plastic steel.
Depths are from the compressed face. Bars do not displace concrete. The neutral axis is found on
the very steps that are printed.

The steps read b, b_eff, h_f, f_c, A_s, d_s, f_y, E_s, A_s2, d_2, f_y2, E_s2, A_f, d_f, E_f, eps_0.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache

from nsm_gui.core.equations.parser import parse_provision
from nsm_gui.core.equations.sheet import Sheet
from nsm_gui.core.equations.steps import Solve, Step, line
from nsm_gui.core.equations.trees import substitute
from nsm_gui.core.specimens.units import KN, KNM, MM, PER_MIL

_PLANE = "Plane sections"
_BALANCE = "Equilibrium"
_HAS_FLANGE = "given(b_eff) or given(h_f)"
_OVERHANGS = "given(h_f) or given(b_eff) and b_eff > b"
"""A flange as wide as the web is a rectangle, whatever its thickness."""
_CONCRETE_FORCE, _CONCRETE_DEPTH = "Force of the concrete", "Depth of the concrete’s force"
_OVERHANG_WIDTH = line(
    "Width of the overhangs", f"b_o = max(b_eff - b, 0) if {_HAS_FLANGE} else 0", MM, "Geometry"
)


@dataclass(frozen=True)
class ConcreteLaw:
    """A parabola up to a strain of 0.002, and then a straight line."""

    name: str
    crushing_strain: float
    softening: str = "0"
    """The share of the strength that is lost for each 0.002 of strain past the peak."""

    def block(self, part: str, where: str) -> Iterator[Step]:
        """The law's integrals over the depth at whose top the relative strain is ``u_part``."""
        u, clause = f"u_{part}", f"{self.name} law, integrated; recalled, not checked"
        for meaning, symbol, rising, level, lost in (
            (
                "Mean stress over strength",
                "alpha",
                f"{u} * (1 - {u} / 3)",
                f"1 - 1 / (3 * {u})",
                f"({u} - 1) ** 2 / (2 * {u})",
            ),
            (
                "Relative moment of the stresses about the axis",
                "mu",
                f"{u} * (2 / 3 - {u} / 4)",
                f"1 / 2 - 1 / (12 * {u}**2)",
                f"({u} - 1) ** 2 * (2 * {u} + 1) / (6 * {u}**2)",
            ),
        ):
            falling = f"{level} - {self.softening} * ({lost})"
            equation = f"{symbol}_{part} = {rising} if {u} <= 1 else {falling}"
            yield line(meaning + where, equation, None, clause)

    def forces(self) -> Iterator[Step]:
        return _concrete(self)


@dataclass(frozen=True)
class StressBlock:
    """A uniform stress alpha_1 f_c over the depth beta_1 x. Both may read eps_c."""

    beta_1: str
    alpha_1: str
    clause: str

    def forces(self) -> Iterator[Step]:
        yield line("Relative depth of the block", f"beta_1 = {self.beta_1}", None, self.clause)
        yield line("Relative stress of the block", f"alpha_1 = {self.alpha_1}", None, self.clause)
        yield line("Depth of the block", "h_a = beta_1 * x", MM, self.clause)
        yield _OVERHANG_WIDTH
        yield line(
            "Depth of the block in the overhangs",
            "h_o = min(h_a, h_f) if given(h_f) else h_a if given(b_eff) else 0",
            MM,
            "Geometry",
        )
        yield line(_CONCRETE_FORCE, "F_c = alpha_1 * f_c * (b * h_a + b_o * h_o)", KN, self.clause)
        yield line(
            _CONCRETE_DEPTH,
            "y_c = (b * h_a**2 + b_o * h_o**2) / (2 * (b * h_a + b_o * h_o)) if given(h_f) "
            "else h_a / 2",
            MM,
            "Geometry",
        )


Law = ConcreteLaw | StressBlock
PARABOLA_RECTANGLE = ConcreteLaw("Parabola-rectangle", 0.0035)


def hognestad(crushing_strain: float) -> ConcreteLaw:
    """It falls by 15 % between the peak and a strain of 0.0038."""
    return ConcreteLaw("Hognestad", crushing_strain, softening="0.15 / 0.9")


@dataclass(frozen=True)
class Section:
    """The steps of one state of a section, and the symbols of what they find."""

    steps: tuple[Step, ...]
    axis: str
    top_strain: str
    frp_strain: str
    moment: str


@dataclass(frozen=True)
class Reduction:
    """For a guideline that reduces a section's moment and its FRP's share."""

    on_moment: Step
    """It may read eps_s, the strain of the steel."""
    on_frp: str


def at_frp_limit(
    law: ConcreteLaw, limit: str, tag: str = "", where: str = "", reduction: Reduction | None = None
) -> Section:
    """When the concrete crushes, or the FRP's own strain reaches the symbol ``limit``."""
    top = f"min({law.crushing_strain}, ({limit} + eps_0) * x / (d_f - x))"
    return section_state(law, top, "d_f", True, tag, where, reduction)


def at_first_yield(law: ConcreteLaw) -> Section:
    top = f"min({law.crushing_strain}, f_y / E_s * x / (d_s - x))"
    return section_state(law, top, "d_s", True, "y", ", at first yield", None)


def without_frp(
    law: ConcreteLaw,
    tag: str = "0",
    where: str = ", without FRP",
    reduction: Reduction | None = None,
) -> Section:
    return section_state(law, str(law.crushing_strain), "d_s", False, tag, where, reduction)


@cache
def section_state(
    law: Law,
    top_strain: str,
    deepest: str,
    with_frp: bool,
    tag: str,
    where: str,
    reduction: Reduction | None,
    is_balanced: bool = True,
) -> Section:
    """``tag`` ends every subscript, so that one calculation can hold several states.

    The axis is sought down to the symbol ``deepest``, or unless ``is_balanced`` is put there.
    """
    share = reduction.on_frp if reduction else "1"
    moment = f"F_s * (d_s - y_c) + {share} * F_f * (d_f - y_c) + F_sc * (y_c - d_2)"
    moment = f"{reduction.on_moment.symbol} * ({moment})" if reduction else moment
    sheet = Sheet(
        (
            Solve(
                "Depth of the neutral axis",
                "x",
                parse_provision("(F_c + F_sc) - (F_s + F_f)"),
                MM,
                "By iteration, until the forces balance",
                upper=deepest,
            )
            if is_balanced
            else line("Depth of the neutral axis", f"x = {deepest}", MM, _PLANE),
            line("Strain of the compressed face", f"eps_c = {top_strain}", PER_MIL, _PLANE),
            *law.forces(),
            *_bars(),
            *([reduction.on_moment] if reduction else []),
            line("Moment", f"M = {moment}", KNM, _BALANCE),
        )
    )
    names = {s: f"{s}{tag}" if "_" in s or not tag else f"{s}_{tag}" for s in sheet.steps}
    absent = {} if with_frp else dict.fromkeys(("eps_f", "F_f"), 0.0)
    steps = tuple(
        replace(
            step,
            meaning=step.meaning + where,
            symbol=names[step.symbol],
            formula=substitute(step.formula, {**names, **absent}),
        )
        for step in sheet
        if step.symbol not in absent
    )
    return Section(steps, names["x"], names["eps_c"], names["eps_f"], names["M"])


def _concrete(law: ConcreteLaw) -> Iterator[Step]:
    yield line(
        "Top strain over that at the peak stress", "u_c = eps_c / 0.002", None, f"{law.name} law"
    )
    yield from law.block("c", "")
    yield _OVERHANG_WIDTH
    yield line(
        "Compressed depth below the flange",
        f"x_w = 0 if given(h_f) and x <= h_f else x - h_f if {_OVERHANGS} else 0",
        MM,
        "Geometry",
    )
    yield line("Relative strain below the flange", "u_w = u_c * x_w / x", None, _PLANE)
    yield from law.block("w", ", below the flange")
    yield line(
        _CONCRETE_FORCE,
        "F_c = f_c * (b * alpha_c * x + b_o * (alpha_c * x - alpha_w * x_w))",
        KN,
        f"{law.name} law",
    )
    yield line(
        _CONCRETE_DEPTH,
        "y_c = x - f_c * (b * mu_c * x**2 + b_o * (mu_c * x**2 - mu_w * x_w**2)) / F_c",
        MM,
        f"{law.name} law",
    )


def _bars() -> Iterator[Step]:
    steel = "Elastic-perfectly plastic steel"
    yield line("Strain of the steel", "eps_s = eps_c * (d_s - x) / x", PER_MIL, _PLANE)
    yield line("Force of the steel", "F_s = A_s * max(-f_y, min(f_y, E_s * eps_s))", KN, steel)
    yield line(
        "Force of the top bars",
        "F_sc = A_s2 * max(-f_y2, min(f_y2, E_s2 * eps_c * (x - d_2) / x))",
        KN,
        steel,
    )
    yield line(
        "Strain of the FRP", "eps_f = max(eps_c * (d_f - x) / x - eps_0, 0)", PER_MIL, _PLANE
    )
    yield line("Force of the FRP", "F_f = A_f * E_f * eps_f", KN, "Linear FRP")
