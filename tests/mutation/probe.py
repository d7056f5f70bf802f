"""Resistances and verdicts of many cases. A surviving mutant must change none of them."""

import nsm_gui
from nsm_gui.core.design.checks import CHECKS
from nsm_gui.core.provisions.own import OwnModel
from tests.core.design import quick
from tests.core.design.beam import beams
from tests.core.design.beam.random_beams import random_beam
from tests.core.design.random_cases import MEMBERS, calibration_of, random_case
from tests.core.design.reference.directed import BASES, CHANGES, label

_SEEDS = {"published": 5, "typed": 3, "calibrated": 2}
_UNTESTED_SEED = 1000
"""The tests use other cases, so that what they miss can show here."""
_BEAMS = 60
_MEMBER_OF = {
    "anchorage": "anchorage",
    "flexure": "nsm_beam",
    "shear": "web",
    "ebr-anchorage": "plate",
}


def outcomes():
    """Yields (name, outcome), with every member early, so that a difference shows soon.

    A directed case is named as its test is.
    """
    for offset in range(max(_SEEDS.values())):
        for factors in (factors for factors, seeds in _SEEDS.items() if offset < seeds):
            for member in MEMBERS:
                keys = random_case(member, factors, _UNTESTED_SEED + offset)
                yield f"{member} {factors} {offset}", _outcome(keys, calibration_of(keys))
        if offset == 0:
            yield from (*_examples().items(), *_own_model().items())
            yield from whole_beams()
    for base, cases in CHANGES.items():
        for changes in cases:
            keys = BASES[base] | changes
            if keys["factors"] != "calibrated":  # they are slow, and add no branch of their own
                yield f"{base}-{label(changes)}", _outcome(keys, None)


def whole_beams():
    for offset in range(_BEAMS):
        routes = beams.designed(random_beam(_UNTESTED_SEED + offset)).routes
        yield f"beam {offset}", {route.id: _of_a_route(route) for route in routes}


def _of_a_route(route):
    checks = {one.id: [one.demand, one.resistance, one.passes] for one in route.checks}
    return {"verdict": route.outcome.value, **checks}


def _outcome(keys, calibration):
    try:
        rules = quick.outcomes(keys, calibration)
    except nsm_gui.InputError:
        return "refused"
    return {rule: [one.resistance, one.passes, one.governing] for rule, one in rules.items()}


def _examples():
    """They rely on the defaults, and go through the whole of a design."""
    found = {}
    for check in CHECKS.values():
        keys = random_case(_MEMBER_OF[check.id], "published", _UNTESTED_SEED)
        required = {one.key for one in check.inputs if one.default is None}
        keys = {key: v for key, v in keys.items() if key in {*required, "check", "concrete"}}
        keys.pop("spacing", None)
        record = nsm_gui.design(keys).record()
        found[check.id] = [record["model"], record["resistance"], record["passes"]]
    return found


def _own_model():
    model = OwnModel("mine", "Mine", "k * pf * Lb^a", coefficients=(("k", 60.0), ("a", 0.5)))
    settings = nsm_gui.Settings(models=["rupture"]).with_own_models(model)
    calibration = nsm_gui.calibrate(nsm_gui.load_specimens(), settings)
    cases = (random_case("anchorage", "calibrated", _UNTESTED_SEED + n) for n in range(4))
    return {f"own {n}": _outcome(keys, calibration) for n, keys in enumerate(cases)}
