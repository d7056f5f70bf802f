"""The shear share of NSM bars on both faces of a web. It is our own rule.

A crack at 45° crosses the bars, and each holds what its shorter part can anchor. That force is
concave in the height of the crossing, so their sum is least when the crack passes a bar's end.
"""

import ast
from collections.abc import Iterator

from nsm_gui.core.equations.citations import ours
from nsm_gui.core.equations.steps import Step, line
from nsm_gui.core.equations.trees import substitute
from nsm_gui.core.specimens.units import KN, MM

THIN_EVIDENCE = (
    "The rule for NSM bars in shear is NSM Studio’s own. Its evidence is thin: eight small beams "
    "without stirrups, from one laboratory."
)
_RULE = ours("Share of NSM bars in shear, for the crack that they resist least")


def share(bars_crossed: int, force: ast.expr, clause: str) -> Iterator[Step]:
    """They give V_f0. ``force`` is what a bar holds over the length L_b."""
    yield line("Rise of the crack from bar to bar", "h_v = s_v / (1 + cot(beta))", MM, _RULE)
    yield line(
        "Most that a bar is credited with",
        "F_vm = min(0.004, 0.7 * eps_dv) * E_fv * A_1v",
        KN,
        _RULE,
    )
    for bar in range(1, bars_crossed + 1):
        height = f"{bar} * h_v" if bar > 1 else "h_v"
        shorter = f"L_v{bar} = min({height}, d_v - {height}) / sin(beta)"
        yield line(f"Shorter part of bar {bar}", shorter, MM, _RULE)
        held = line(f"Force of bar {bar}", f"F_v{bar} = min(F, F_vm)", KN, clause)
        yield held.reading({"F": substitute(force, {"L_b": f"L_v{bar}"})})
    forces = " + ".join(f"F_v{bar}" for bar in range(1, bars_crossed + 1))
    total = f"2 * sin(beta) * ({forces})" if forces else "0"
    yield line("Share of the bars", f"V_f0 = {total}", KN, _RULE)
