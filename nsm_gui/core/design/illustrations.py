"""A beam's strains and its deflection curve. Neither bears on a resistance or a verdict."""

from collections.abc import Iterator

from nsm_gui.core.arrays import Array
from nsm_gui.core.design.trial import Trial
from nsm_gui.core.mechanics import layered

_LAYERED_FIELDS = (
    "b", "h", "b_eff", "hf", "d", "As", "fy", "Es", "As2", "d2", "fcm", "Af", "df", "Ef", "eps_0"
)  # fmt: skip
_CURVES = (("No FRP, to its peak", False), ("FRP, to its limit", True))


def strains(trial: Trial) -> tuple[tuple[str, float, float], ...]:
    """Of the section as given, when the concrete crushes or the FRP reaches its limit."""
    provision, terms = trial.rule.provision, trial.as_given
    state = provision.plain if trial.member.ignores_frp(terms) else provision.profile
    if state is None:
        return ()
    x = float(terms[state.axis])
    places = (
        ("Concrete", 0.0),
        ("Neutral axis", x),
        ("Steel", float(terms["d_s"])),
        ("At the FRP", float(terms["d_f"])),
    )
    curvature = float(terms[state.top_strain] / x)
    return tuple((name, depth, curvature * (depth - x)) for name, depth in places if curvature > 0)


def responses(trial: Trial) -> Iterator[tuple[str, Array, Array]]:
    given, terms, profile = trial.given, trial.as_given, trial.rule.provision.profile
    if not given.has("span"):
        return
    symbols = trial.member.tests.symbols
    section = {name: float(terms[symbols[name]]) for name in _LAYERED_FIELDS}
    limit = float(terms[profile.frp_limit if profile else "eps_fu"])
    counts = limit > 0 and not trial.member.ignores_frp(terms)
    for name, strengthened in _CURVES:
        strength = given.numbers.get("fu", given["fy"])
        materials = layered.LayeredMaterials.scaled(section["fcm"], strength, strengthened)
        with_frp = {**section, "Af": section["Af"] * (strengthened and counts)}
        curve = layered.moment_curvature(with_frp, materials, limit if counts else 1.0)
        shear_span = given.numbers.get("a", given["span"] / 3)
        yield (name, *layered.force_deflection(*curve, given["span"], shear_span))
