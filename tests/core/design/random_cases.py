"""Seeded design cases of every member: mostly ordinary, and sometimes beyond the tests."""

from functools import cache

import numpy as np

from nsm_gui.core.calibration.procedure import calibrate
from nsm_gui.core.calibration.settings import Settings
from nsm_gui.core.provisions.catalogue import Catalogue
from nsm_gui.core.specimens.kinds import KINDS
from nsm_gui.core.specimens.table import SpecimenTable
from nsm_gui.files.opening import load_specimens

CLASSES = ["C12/15", "C16/20", "C20/25", "C25/30", "C30/37", "C35/45", "C40/50", "C45/55"]
CLASSES += ["C50/60", "C55/67", "C70/85"]
TYPED_FOR_BARS = {"gamma_f": 1.5, "tau_d": 1.9, "eta": 0.41, "eta_c": 0.62, "eta_b": 0.27}


class Dice:
    def __init__(self, seed):
        self._generator = np.random.default_rng(seed)

    def between(self, low, high):
        """Evenly in logarithms, to four digits."""
        return float(f"{np.exp(self._generator.uniform(np.log(low), np.log(high))):.4g}")

    def one_of(self, *options):
        return options[self._generator.integers(len(options))]

    def maybe(self, chance, **keys):
        return keys if self._generator.random() < chance else {}


def _concrete(dice):
    return dice.one_of(
        {"concrete": dice.one_of(*CLASSES)},
        {"fck": dice.between(13, 60)},
        {"fcm": dice.between(21, 70)},
    )


def _bar(dice):
    shape = dice.one_of(*["rectangular"] * 6, "round", "square")
    if shape == "rectangular":
        bar = {"bf": dice.between(1, 3.5), "df": dice.between(8, 26)}
    else:
        bar = {"df": dice.between(6, 12)}
    grooves = {
        "bg": bar.get("bf", bar["df"]) + dice.between(1.5, 6),
        "dg": bar["df"] + dice.between(1, 10),
    }
    return {"shape": shape, **bar, **grooves, "bars": dice.one_of(1, 1, 2, 3, 4)}


def anchorage(dice):
    keys = _bar(dice) | _concrete(dice) | dice.maybe(0.5, edge=dice.between(50, 400))
    keys |= dice.maybe(0.7 * (keys["bars"] > 1), spacing=dice.between(30, 200))
    return keys | dice.maybe(0.1, fibre="glass") | {
        "check": "anchorage", "Lb": dice.between(30, 1500), "Ef": dice.between(110, 210),
        "ffk": dice.between(700, 3300), "demand": keys["bars"] * dice.between(3, 40),
    }  # fmt: skip


def plate(dice):
    product, bc = dice.one_of("sheet", "laminate"), dice.between(90, 600)
    return _concrete(dice) | {
        "check": "ebr-anchorage", "product": product, "bc": bc, "bf": bc * dice.between(0.08, 1),
        "tf": dice.between(0.07, 0.7) if product == "sheet" else dice.between(0.9, 2),
        "Ef": dice.between(70, 450), "Lb": dice.between(30, 600), "demand": dice.between(1, 20),
        "application": dice.one_of("controlled", "uncontrolled"),
        "face": dice.one_of("good", "poor"), "width_floor": dice.one_of("yes", "no"),
    }  # fmt: skip


def web(dice):
    d, sf = dice.between(200, 900), dice.between(60, 500)
    h = d * dice.one_of(1.1, 1.1, 1.15, 0.75)
    return _concrete(dice) | dice.maybe(0.3, dfv=min(d, h) * dice.between(0.5, 0.95)) | {
        "check": "shear", "bw": dice.between(120, 900), "h": h, "d": d, "sf": sf,
        "wf": sf * dice.between(0.1, 1), "tf": dice.between(0.08, 1.4), "Ef": dice.between(30, 450),
        "eps_fu": dice.between(0.003, 0.02), "demand": dice.between(5, 100),
        "beta": dice.one_of(90, 90, 60, 45), "theta": dice.one_of(45, 45, 38, 25, 55),
    } | dice.maybe(0.3, V0=dice.between(50, 300)) | dice.maybe(0.1, fibre="glass")  # fmt: skip


def _beam(dice):
    b, h = dice.between(200, 700), dice.between(280, 900)
    d = h - dice.between(38, 80)
    As, fy = b * d * dice.between(0.002, 0.028), dice.between(280, 600)
    keys = _concrete(dice) | {
        "check": "flexure", "b": b, "h": h, "d": d, "As": As, "fy": fy,
        "Ef": dice.between(45, 400), "ffk": dice.between(700, 3500),
        "demand": As * fy * d * dice.between(0.5, 1.2) / 1e6,
    }  # fmt: skip
    keys |= dice.maybe(0.35, b_eff=b * dice.between(1.2, 3), hf=h * dice.between(0.05, 0.25))
    keys |= dice.maybe(0.4, As2=As * dice.between(0.1, 0.6), d2=dice.between(30, 70))
    keys |= dice.maybe(0.4, eps_0=dice.between(0.0002, 0.0015))
    keys |= dice.maybe(0.3, Es=dice.between(190, 215))
    return keys | dice.maybe(0.3, eps_fu=dice.between(0.005, 0.02))


def nsm_beam(dice):
    keys = _beam(dice) | _bar(dice) | {"loading": dice.one_of("point", "distributed")}
    keys |= dice.maybe(0.75, la=dice.one_of(*[dice.between(30, 1500)] * 8, 0, -50))
    keys |= dice.maybe(0.4, cover=keys["h"] - keys["d"] - dice.between(8, 25))
    return keys | dice.maybe(0.4, fat=dice.between(3, 40))


def ebr_beam(dice):
    keys = _beam(dice)
    return keys | {
        "technique": "ebr", "wf": keys["b"] * dice.between(0.15, 1), "tf": dice.between(0.1, 2.5),
        "face": dice.one_of("good", "poor"), "stirrups": dice.one_of("usual", "ample"),
    }  # fmt: skip


MEMBERS = {make.__name__: make for make in (anchorage, plate, web, nsm_beam, ebr_beam)}


def random_case(member, factors, seed):
    """The keys of a case file."""
    dice = Dice([seed, list(MEMBERS).index(member), len(factors)])
    keys = MEMBERS[member](dice) | {"factors": factors}
    if factors == "typed":
        keys |= TYPED_FOR_BARS if member == "anchorage" else {"eta": dice.between(0.5, 0.95)}
    if factors == "published" and member in ("plate", "ebr_beam"):
        keys["percentile"] = dice.one_of("0.5", "0.5", "5", "0.1" if member == "plate" else "5")
    return keys


def _specimen(kind, dice, row):
    """One test, without its result."""
    if kind == "ebr-bond":
        keys = plate(dice)
        cells = {name: keys[name] for name in ("bc", "bf", "tf", "Ef", "Lb", "product")}
    elif kind == "shear":
        keys = web(dice)
        names = ("bw", "d", "wf", "sf", "tf", "Ef", "eps_fu", "beta", "theta")
        cells = {name: keys[name] for name in names} | {"h": 1.1 * keys["d"]}
    else:
        keys = nsm_beam(dice) if row % 2 else ebr_beam(dice)
        names = ("b", "h", "d", "As", "fy", "Ef", "b_eff", "hf", "As2", "d2", "eps_0", "bg", "dg")
        cells = {name: keys.get(name, np.nan) for name in names} | {"ffu": keys["ffk"]}
        if row % 2:
            thickness = np.nan if keys["shape"] == "round" else keys.get("bf", keys["df"])
            cells |= {"nf": keys["bars"], "bf": keys["df"], "tf": thickness}
        else:
            cells |= {"nf": 1, "bf": keys["wf"], "tf": keys["tf"]}
    return cells | {"fcm": dice.between(24, 60)}


def synthetic_calibration(kind_id, reference, rows=80):
    """Of every model, on tests that scatter by 12 % about the model ``reference``."""
    kind, dice = KINDS[kind_id], Dice(7)
    specimens = [_specimen(kind_id, dice, row) for row in range(rows)]
    columns = {name: [one[name] for one in specimens] for name in specimens[0]}
    table = SpecimenTable.from_columns(kind, columns)
    catalogue = Catalogue.of(table)
    state = catalogue.find(reference).prediction
    with np.errstate(all="ignore"):
        predicted = state.resistance({name: table.values(name) for name in state.inputs})
    scatter = np.random.default_rng(7).lognormal(0, 0.12, rows)
    columns[kind.measured] = predicted * scatter / table.field(kind.measured).unit.size
    settings = Settings(models=[model.id for model in catalogue.models])
    return calibrate(SpecimenTable.from_columns(kind, columns), settings)


_REFERENCES = {
    "ebr-anchorage": ("ebr-bond", "chen-teng"),
    "shear": ("shear", "cnr-shear"),
    "flexure": ("flexure", "no-debonding"),
}


@cache
def _of_every_model(check):
    if check in _REFERENCES:
        return synthetic_calibration(*_REFERENCES[check])
    tests = load_specimens()
    return calibrate(tests, Settings(models=[model.id for model in Catalogue.of(tests).models]))


def calibration_of(keys):
    """The one that a case needs, with every model of its kind."""
    return _of_every_model(keys["check"]) if keys["factors"] == "calibrated" else None
