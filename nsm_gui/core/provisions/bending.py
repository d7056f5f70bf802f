"""The two ways in which provisions find a beam's moment from the FRP strain that they allow."""

from functools import partial
from typing import Any

from nsm_gui.core.equations.steps import OWN_RULE, Requirement, Step, line, requires
from nsm_gui.core.mechanics.section import (
    PARABOLA_RECTANGLE,
    ConcreteLaw,
    Reduction,
    at_frp_limit,
    without_frp,
)
from nsm_gui.core.members.beam import AT_THE_SECTION, ENDS_BEFORE_YIELD
from nsm_gui.core.members.member import Reported
from nsm_gui.core.provisions.provision import Profile, Provision, Selection
from nsm_gui.core.provisions.sources import B07, DP17, UNCHECKED
from nsm_gui.core.specimens.scopes import outside_bending
from nsm_gui.core.specimens.techniques import Technique
from nsm_gui.core.specimens.units import KN, KNM, MM, PER_MIL, PER_MM

NSM_TESTS = Selection(partial(outside_bending, only=Technique.NSM))
EBR_TESTS = Selection(partial(outside_bending, only=Technique.EBR))
STRENGTHENED = Selection(outside_bending)

STRAIN_LIMIT = "Strain limit of the FRP"
EFFECTIVE_STRAIN = "Effective strain of the FRP"
LAW_UNCHECKED = f"The concrete law is {UNCHECKED}."
BLOCK_ASSUMES = (
    "It takes a rectangular section whose steel yields, without top bars. The block is inferred."
)
BLOCK_WARNING = (
    "Even the design values of the stress block exceed the source’s tests on some beams with "
    "bonded sheets."
)
STEEL_FORCE = line("Force of the steel", "F_s = A_s * f_y", KN, f"{B07}, Eq. 1")
DEVELOPMENT_LENGTH = Reported("development_length", "Development length", "l_db", MM)

_ASSUMED = "What the stress block assumes"


def short_anchorage(clause: str) -> tuple[Step, ...]:
    """They give r from l and l_db."""
    return (
        line("Share of the development length", "r_l = min(l / l_db, 1)", None, clause),
        line("Reduction for a short anchorage", "r = r_l * (2 - r_l)", None, clause),
    )


def far_from_rupture(strain: str) -> Requirement:
    """For a format that puts no factor on the FRP's strength."""
    return requires(
        "Margin against rupture",
        f"{strain} <= eps_fu / 1.3",
        PER_MIL,
        f"{OWN_RULE}, with fib 14’s factor for strips in shear",
        "the FRP is at or near rupture, on which this format has no safety factor",
    )


def by_strain_compatibility(
    law: ConcreteLaw, limit: tuple[Step, ...], anchored: bool = False, **description: Any
) -> Provision:
    """``limit`` gives eps_fd, or if ``anchored`` also eps_l, which allows for the anchorage."""
    strain = "eps_l" if anchored else "eps_fd"
    section, plain = at_frp_limit(law, strain), without_frp(law)
    result = line(
        "Moment of the section",
        f"M_t = {plain.moment} if {ENDS_BEFORE_YIELD} else {section.moment}",
        KNM,
        f"{DP17}, section 2",
    )
    return Provision(
        steps=(*limit, *section.steps, *plain.steps, result),
        plain=plain,
        governed_by=(
            ("crushing", f"{ENDS_BEFORE_YIELD} or {section.top_strain} >= {law.crushing_strain}"),
            ("anchorage", f"{strain} < eps_fd"),
            ("rupture", "eps_fd >= eps_fu"),
        ),
        otherwise="debonding",
        profile=Profile(section.axis, section.top_strain, strain),
        also_needs=("h",),
        **{"describes": AT_THE_SECTION, **description},
    )


def by_stress_block(
    strain: tuple[Step, ...],
    limit: str = "eps_fe",
    law: ConcreteLaw = PARABOLA_RECTANGLE,
    reduction: Reduction | None = None,
    crushes: tuple[tuple[str, str], ...] = (),
    **description: Any,
) -> Provision:
    """``strain`` gives eps_fe, which is the symbol ``limit`` unless the concrete crushes.

    A design value is capped by strain compatibility, as the block assumes the concrete's peak.
    """
    share = reduction.on_frp if reduction else "1"
    moment = f"F_s * (d_s - 0.4 * x) + {share} * F_f * (d_f - 0.4 * x)"
    moment = f"{reduction.on_moment.symbol} * ({moment})" if reduction else moment
    section = at_frp_limit(law, limit, "1", ", by strain compatibility", reduction)
    return Provision(
        steps=(
            STEEL_FORCE,
            *strain,
            line("Force of the FRP", "F_f = A_f * E_f * eps_fe", KN, f"{B07}, Eq. 2"),
            line(
                "Depth of the neutral axis",
                "x = (F_s + F_f) / (0.8 * f_c * b)",
                MM,
                f"{B07}, inferred from the printed results",
            ),
            line("Curvature", "kappa = (eps_fe + eps_0) / (d_f - x)", PER_MM, "Plane sections"),
            line("Strain of the steel", "eps_s = kappa * (d_s - x)", PER_MIL, "Plane sections"),
            line("Strain of the compressed face", "eps_c = kappa * x", PER_MIL, "Plane sections"),
            *([reduction.on_moment] if reduction else []),
            line("Moment by the stress block", f"M_b = {moment}", KNM, f"{B07}, Eqs. 1 and 2"),
        ),
        cap=(
            *section.steps,
            line(
                "The lesser moment",
                f"M_t = min(M_b, {section.moment}) if {limit} else 0",
                KNM,
                OWN_RULE,
            ),
        ),
        plain=without_frp(law, reduction=reduction),
        valid_if=(
            requires(
                "The neutral axis is above the steel",
                "x < d_s",
                MM,
                _ASSUMED,
                "the concrete would crush first, which this formula ignores",
            ),
            requires(
                "The concrete does not crush",
                f"eps_c <= {PARABOLA_RECTANGLE.crushing_strain}",
                PER_MIL,
                _ASSUMED,
                "the concrete would crush first, which this formula ignores",
            ),
            requires(
                "The steel yields",
                "f_y / E_s <= eps_s",
                PER_MIL,
                _ASSUMED,
                "the steel would not yield, which this formula assumes",
            ),
        ),
        governed_by=(*crushes, ("rupture", "eps_fe >= eps_fu")),
        otherwise="debonding",
        profile=Profile("x", "eps_c", limit),
        **{"describes": AT_THE_SECTION, **description},
    )
