"""Resistances and verdicts of seeded cases. A surviving mutant must change none of them."""

import random

import nsm_gui

_VARIANTS = 2
_NSM_BAR = {"bf": 1.4, "df": 20, "bg": 5, "dg": 25, "Ef": 165, "ffk": 2300}
_BEAM = {"check": "flexure", "demand": 140, "b": 250, "h": 500, "As": 603, "d": 450, "fy": 500}
_WEB = {"check": "shear", "demand": 15, "bw": 150, "h": 300, "d": 273}
_SHEET = {"product": "sheet", "bf": 50, "tf": 0.165, "Ef": 230}
_CASES = {
    "anchorage": {"check": "anchorage", "demand": 20, "Lb": 300, **_NSM_BAR},
    "NSM flexure": {**_BEAM, **_NSM_BAR, "bars": 3},
    "EBR flexure": {**_BEAM, "technique": "ebr", "wf": 150, "tf": 0.33, "Ef": 165, "ffk": 2300},
    "shear": {**_WEB, "wf": 25, "sf": 95, "tf": 0.334, "Ef": 390, "eps_fu": 0.008},
    "EBR anchorage": {"check": "ebr-anchorage", "demand": 5, "Lb": 100, "bc": 150, **_SHEET},
}
_SCALED = ("demand", "Lb", "As", "wf", "tf", "Ef", "ffk", "eps_fu")
_CONCRETES = ("C20/25", "C30/37", "C45/55", "C60/75")


def outcomes():
    """Plain numbers, text, booleans and None, in dictionaries and lists of any depth."""
    return {name: _outcome(keys) for name, keys in _cases()}


def _cases():
    chance = random.Random(1)
    for name, keys in _CASES.items():
        for variant in range(_VARIANTS):
            scaled = {key: keys[key] * chance.uniform(0.6, 1.4) for key in _SCALED if key in keys}
            yield f"{name} {variant}", {**keys, **scaled, "concrete": chance.choice(_CONCRETES)}


def _outcome(keys):
    try:
        rules = nsm_gui.design(keys).record()["models"]
    except nsm_gui.InputError:
        return "refused"
    return {rule["model"]: {key: rule[key] for key in ("resistance", "passes")} for rule in rules}
