"""What programs and case files rely on. ``released.json`` was written by release 0.1.0."""

import json
from pathlib import Path

import pytest

from nsm_gui import design
from nsm_gui.core.design.checks import CHECKS
from nsm_gui.core.provisions.catalogue import PROVISIONS, built_in_models

RELEASED = json.loads((Path(__file__).parent / "released.json").read_text(encoding="utf-8"))
CORRECTED = {"fib-ebr", "aci-ebr", "monti-ic"}
"""Blocks are now capped by strain compatibility, and Monti's factors are applied."""


@pytest.mark.parametrize("check", RELEASED["inputs"])
def test_case_keys(check):
    inputs = {one.key: one for one in CHECKS[check].inputs}
    for key, released in RELEASED["inputs"][check].items():
        one = inputs.pop(key)
        allowed = [] if key == "model" else list(one.choices or one.limits)
        assert [
            one.unit and one.unit.name,
            allowed,
            one.default,
            one.optional,
            one.whole,
        ] == released
    assert all(one.optional or one.default for one in inputs.values())


def test_models_and_their_coefficients():
    released = {row[0]: row for row in RELEASED["models"]}
    models = [model for model in built_in_models(PROVISIONS) if model.id in released]
    assert [model.id for model in models] == list(released)
    for model in models:
        state = model.prediction
        assert released[model.id][1:] == [
            state.kind.id,
            state.provision.assessed,
            state.provision.calibrated,
            [one.id for one in model.limit_states],
            state.coefficients,
            [name for name in state.coefficients if name not in state.free_coefficients],
            sorted(set(state.inputs) - set(state.optional_inputs)),
        ]


def test_the_examples():
    """The beam is wider now, so that its grooves fit."""
    released = {}
    for one in RELEASED["designs"]:
        released[one["keys"]["check"]] = released.get(one["keys"]["check"], {}) | one["keys"]
    released["flexure"] |= {"b": 320}
    for name, keys in released.items():
        assert CHECKS[name].example == {
            k: v for k, v in keys.items() if k not in ("check", "technique")
        }


@pytest.mark.parametrize("released", RELEASED["designs"], ids=lambda one: one["model"])
def test_designs(released):
    record = design(released["keys"]).record()
    assert record["model"] == released["model"]
    assert set(record) >= set(released["names"])
    assert record["factors"].items() >= released["factors"].items()
    found = {one["model"]: one["resistance"] for one in record["models"]}
    assert [rule for rule in found if rule in released["resistances"]] == list(
        released["resistances"]
    )
    for rule, resistance in released["resistances"].items():
        assert (
            found[rule] < resistance
            if rule in CORRECTED
            else found[rule] == pytest.approx(resistance)
        )
