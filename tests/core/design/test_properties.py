"""What must hold for every rule in the catalogue, under every source of factors."""

import json
from itertools import pairwise, product

import numpy as np
import pytest

from nsm_gui import design
from nsm_gui.core.design.checks import find_check
from nsm_gui.core.design.explanation import explain
from nsm_gui.core.design.working import How
from nsm_gui.core.equations.breaking import PAGE, width
from nsm_gui.core.equations.dimensions import size_in_kips_and_inches
from nsm_gui.core.equations.trees import symbols_in, unscoped
from nsm_gui.core.notation import Symbol
from nsm_gui.core.provisions.catalogue import PROVISIONS
from nsm_gui.core.specimens.units import shown_unit
from nsm_gui.reports.working import worked_step
from tests.core.design.quick import outcomes, trials
from tests.core.design.random_cases import MEMBERS, random_case
from tests.support import ANCHORAGE, read_aloud

SOURCES = ("published", "typed", "calibrated")


def cases(seeds, quick=SOURCES):
    """The first seed reaches every rule. Other seeds, and sources not ``quick``, are exhaustive."""
    return pytest.mark.parametrize(
        "keys",
        [
            pytest.param(
                random_case(member, factors, seed),
                id=f"{member}-{factors}-{seed}",
                marks=[pytest.mark.exhaustive] if seed or factors not in quick else [],
            )
            for seed, member, factors in product(seeds, MEMBERS, SOURCES)
        ],
    )


def workings(keys, calibration):
    with np.errstate(all="ignore"):
        found = [trial for trial in trials(keys, calibration).values() if not trial.problem]
        return [(trial, explain(trial)) for trial in found]


def steps_of(working):
    return [step for _, steps in working.parts for step in steps]


def test_these_cases_reach_every_rule(calibration_for):
    every = [random_case(member, factors, 0) for member in MEMBERS for factors in SOURCES]
    reached = {name for keys in every for name in trials(keys, calibration_for(keys))}
    assert reached == {provision.id for provision in PROVISIONS if provision.offer}


@cases(range(5))
def test_each_printed_step_evaluates_to_its_result(keys, calibration_for):
    for trial, working in workings(keys, calibration_for(keys)):
        printed = [working.values[step.symbol] for step in steps_of(working) if step.symbol]
        assert trial.resistance in printed
        for step in steps_of(working):
            for customary in (False, True):
                _check_step(step, working, worked_step(step, working, customary), customary)


def _check_step(step, working, shown, customary):
    assert max(map(width, shown.lines())) <= PAGE
    in_us = customary and not shown.meaning.endswith("(in N, mm and MPa)")
    values = {
        symbol: value / (size_in_kips_and_inches(working.units[symbol]) if in_us else 1)
        for symbol, value in working.values.items()
    }
    if step.how in (How.HOLDS, How.FAILS):
        left, relation, right = shown.sides[0].parts
        a, b = read_aloud(left, values), read_aloud(right, values)
        holds = {"<": a < b, "≤": a <= b, ">": a > b, "≥": a >= b, "=": a == pytest.approx(b)}
        assert holds[relation.value] == (shown.result == "holds"), shown
    elif step.how is How.COMPUTED:
        unit = step.unit and shown_unit(step.unit, in_us)
        size = (unit.size if unit else 1) / (size_in_kips_and_inches(unit) if in_us else 1)
        assert shown.result.value * size == pytest.approx(values[step.symbol])
        result, (_, *sides) = values[step.symbol], shown.sides
        if sides:
            assert read_aloud(sides[0], values) == pytest.approx(result, rel=1e-5, abs=1e-12), shown
        if len(sides) > 1:
            slack = _effect_of_rounding(sides[0], symbols_in(step.formula), values)
            assert read_aloud(sides[1], {}) == pytest.approx(result, rel=1e-5, abs=slack), shown


def _effect_of_rounding(formula, symbols, values):
    """Of printing each number with five digits."""
    exact = read_aloud(formula, values)
    nudged = (
        values | {name: values[name] * (1 + side)} for name in symbols for side in (5e-5, -5e-5)
    )
    return 1e-12 + sum(abs(read_aloud(formula, one) - exact) for one in nudged)


@cases(range(5))
def test_every_symbol_is_derived_once_before_it_is_used(keys, calibration_for):
    inputs = find_check(keys["check"]).inputs
    for trial, working in workings(keys, calibration_for(keys)):
        defined = []
        for step in (*working.given, *steps_of(working)):
            assert step.clause
            assert set(symbols_in(step.formula) if step.formula else ()) <= set(defined), step
            defined += [step.symbol] * bool(step.symbol)
        assert len({Symbol(unscoped(symbol)).html() for symbol in defined}) == len(defined)
        asked = {one.symbol for one in inputs if one.key in trial.given.numbers}
        assert asked.isdisjoint(step.symbol or None for step in steps_of(working))
        assert np.isfinite(list(working.values.values())).all()


@cases(range(3))
def test_more_demand_never_turns_a_fail_into_a_pass(keys, calibration_for):
    demands = keys["demand"] * np.array([0.1, 0.8, 1.3, 10])
    found = [outcomes(keys | {"demand": demand}, calibration_for(keys)) for demand in demands]
    for less, more in pairwise(found):
        for rule in less:
            assert (less[rule].passes, more[rule].passes) != (False, True)
            assert (less[rule].passes is None) == (more[rule].passes is None)
            assert less[rule].resistance == more[rule].resistance


WEAKER = {
    "Lb": (1500, 700, 330, 180, 100, 40, 8),
    "la": (1500, 250, 120, 30, 2, 0, -100),
    "dfv": (140, 100, 50, 12),
    "fck": (85, 55, 47, 30, 20, 12),
    "ffk": (3500, 2400, 1200, 400),
    "eps_fu": (0.03, 0.012, 0.005, 0.0015),
    "fat": (40, 8, 1),
}


@cases(range(3), quick=["published"])
def test_a_shorter_bond_or_a_weaker_material_never_raises_a_resistance(keys, calibration_for):
    """The two tests after this one name the exceptions."""
    relevant = next(iter(trials(keys, calibration_for(keys)).values())).given.inputs
    for key in (key for key in WEAKER if key in relevant or key == "fck"):
        base = {k: v for k, v in keys.items() if key != "fck" or k not in ("concrete", "fcm")}
        found = [outcomes(base | {key: value}, calibration_for(keys)) for value in WEAKER[key]]
        for stronger, weaker in pairwise(found):
            for rule, before in stronger.items():
                after = weaker[rule].resistance or 0
                assert after <= (before.resistance or 0) * (1 + 1e-9), (rule, key)


def test_the_published_jump_of_sa_rewards_a_softer_bar():
    """Its development length falls below the bond, from where SA does not check debonding."""
    stiff, soft = (outcomes(ANCHORAGE | {"Lb": 210, "Ef": Ef}) for Ef in (165, 150))
    raised = [rule for rule in stiff if soft[rule].resistance > stiff[rule].resistance]
    assert raised == ["sa"]


def test_the_published_falling_branch_of_hognestads_law_rewards_a_weaker_bar_slightly():
    """A beam with far too much steel is past its greatest moment when it crushes."""
    keys = {
        "check": "flexure", "b": 400, "h": 600, "d": 545, "As": 4000, "fy": 500, "fcm": 21,
        "bf": 1.4, "df": 20, "bg": 5, "dg": 25, "Ef": 165, "ffk": 2300,
    }  # fmt: skip
    found = [outcomes(keys | {"eps_fu": strain}) for strain in (0.01, 0.00297)]
    ratios = {rule: found[1][rule].resistance / found[0][rule].resistance for rule in found[0]}
    assert [rule for rule, ratio in ratios.items() if ratio > 1 + 1e-9] == ["csa-nsm"]
    assert ratios["csa-nsm"] < 1.002


def in_us_units(keys):
    inputs = {one.key: one.unit for one in find_check(keys["check"]).inputs if one.unit}
    return {"units": "US"} | {
        key: value * inputs[key].size / shown_unit(inputs[key], True).size
        if key in inputs
        else value
        for key, value in keys.items()
    }


@cases(range(3))
def test_si_and_us_agree(keys, calibration_for):
    si, us = (outcomes(one, calibration_for(keys)) for one in (keys, in_us_units(keys)))
    for rule, ours in si.items():
        assert us[rule].resistance == pytest.approx(ours.resistance, rel=1e-9)
        assert (us[rule].passes, us[rule].governing) == (ours.passes, ours.governing)


@cases(range(4))
@pytest.mark.parametrize("share", [0.01, 1])
def test_every_needed_value_is_allowed_and_passes_when_entered(keys, share, calibration_for):
    keys, calibration = keys | {"demand": share * keys["demand"]}, calibration_for(keys)
    usable = (rule for rule, one in outcomes(keys, calibration).items() if one.resistance)
    result = design(keys | {"model": next(usable)}, calibration)
    json.dumps(result.record(), allow_nan=False)
    for rule in result.rules:
        for need in rule.rule.member.needs:
            value = rule.record().get(need.key)
            assert value is not None or not rule.passes

            def passes(size, need=need, rule=rule):
                return outcomes(keys | {need.input: size}, calibration, rule.id)[rule.id].passes

            if value is not None:
                one = next(one for one in result.inputs if one.key == need.input)
                less = value - 1 if one.whole else value * (1 - 1e-6)
                assert passes(value)
                assert less < one.limits[0] or not passes(less)
