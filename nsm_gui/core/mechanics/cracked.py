"""The elastic, cracked section of a rectangle or a T, as steps.

They read b, b_eff, h_f, E_c, A_s, d_s, E_s, A_s2 and d_2, and with FRP also A_f, d_f and E_f.
Bars do not displace concrete.
"""

from functools import cache

from nsm_gui.core.equations.steps import Step, line
from nsm_gui.core.specimens.units import MM, MM2, MM3, MM4, PER_MM

_ELASTIC = "The cracked, elastic section"


@cache
def _axis(tag: str, where: str, has_flange: bool, with_frp: bool) -> tuple[Step, ...]:
    x, area, moment = f"x_{tag}", f"A_t{tag}", f"S_t{tag}"

    def root(width: str, area: str, moment: str) -> str:
        return f"(sqrt(({area})**2 + 2 * {width} * ({moment})) - ({area})) / {width}"

    transformed = (
        line(
            f"Bars as an area of concrete{where}",
            f"{area} = (E_s * (A_s + A_s2){' + E_f * A_f' * with_frp}) / E_c",
            MM2,
            _ELASTIC,
        ),
        line(
            f"Its moment about the compressed face{where}",
            f"{moment} = (E_s * (A_s * d_s + A_s2 * d_2){' + E_f * A_f * d_f' * with_frp}) / E_c",
            MM3,
            _ELASTIC,
        ),
    )
    axis = f"Depth of the neutral axis{where}"
    if not has_flange:
        return (*transformed, line(axis, f"{x} = {root('b', area, moment)}", MM, _ELASTIC))
    in_web = root("b", f"{area} + (b_eff - b) * h_f", f"{moment} + (b_eff - b) * h_f**2 / 2")
    return (
        *transformed,
        line(f"{axis}, if in the flange", f"{x}f = {root('b_eff', area, moment)}", MM, _ELASTIC),
        line(axis, f"{x} = {x}f if {x}f <= h_f else {in_web}", MM, _ELASTIC),
    )


def _compressed(x: str, power: int, has_flange: bool) -> str:
    if has_flange:
        return f"(b_eff * {x}**{power} - (b_eff - b) * max({x} - h_f, 0)**{power})"
    return f"b * {x}**{power}"


@cache
def before_strengthening(has_flange: bool) -> tuple[Step, ...]:
    """They give x_cr and I_cr."""
    where = ", cracked and without FRP"
    bars = "E_s / E_c * (A_s * (d_s - x_cr)**2 + A_s2 * (x_cr - d_2)**2)"
    inertia = f"I_cr = {_compressed('x_cr', 3, has_flange)} / 3 + {bars}"
    return (
        *_axis("cr", where, has_flange, False),
        line(f"Second moment of area{where}", inertia, MM4, _ELASTIC),
    )


@cache
def in_service(has_flange: bool, with_frp: bool) -> tuple[Step, ...]:
    """They give x_el and y_el. The axis ignores the strain at installation."""
    ratio = f"{_compressed('x_el', 3, True)} / {_compressed('x_el', 2, True)}"
    depth = f"x_el - 2 / 3 * {ratio}" if has_flange else "x_el / 3"
    return (
        *_axis("el", ", in service", has_flange, with_frp),
        line("Depth of the concrete’s force, in service", f"y_el = {depth}", MM, _ELASTIC),
    )


def curvature(meaning: str, symbol: str, moment: str, initial: str | None, clause: str) -> Step:
    """From the moments about the concrete's force. Without ``initial`` there is no FRP."""
    stiffness = "E_s * (A_s * (d_s - y_el) * (d_s - x_el) + A_s2 * (y_el - d_2) * (x_el - d_2))"
    if initial:
        moment = f"({moment} + {initial} * A_f * E_f * (d_f - y_el))"
        stiffness += " + A_f * E_f * (d_f - y_el) * (d_f - x_el)"
    return line(meaning, f"{symbol} = {moment} / ({stiffness})", PER_MM, clause)
