"""The form and the fibre of a product, from words such as "CFRP plate" or "NSM rod"."""

import re

from nsm_gui.core.notation import quoted
from nsm_gui.core.specimens.spelling import plain

_FIBRES = {
    "carbon": {"carbon", "cfrp", "cfk", "cf"},
    "glass": {"glass", "gfrp", "gfk", "gf", "fibreglass", "fiberglass"},
    "aramid": {"aramid", "afrp", "kevlar"},
    "other": {"basalt", "bfrp", "hybrid", "steel", "pbo", "flax"},
}
_SHAPES = {
    "round": {"round", "bar", "rod", "rebar", "circular"},
    "strip": {"strip", "tape", "rectangular", "square"},
    "laminate": {"laminate", "plate", "lamella"},
    "sheet": {"sheet", "fabric", "wrap"},
}
_NSM = {"nsm", "nsmr", "near", "groove", "slot"}
_BONDED = {"ebr", "eb", "bonded", "external", "externally"}
_FILLERS = {
    "frp", "fibre", "fiber", "surface", "mounted", "pultruded", "precured", "unidirectional",
    "ud", "wet", "layup", "lay", "up", "dry",
}  # fmt: skip
_KNOWN = _FILLERS.union(_NSM, _BONDED, *_SHAPES.values(), *_FIBRES.values())


class UnclearWords(ValueError):
    """With the cause, for the caller to place."""


def _words(written: str) -> set[str]:
    found = re.findall(r"[^\W_]+", plain(written).casefold())
    return {word if word in _KNOWN else word.removesuffix("s") for word in found}


def _among(words: set[str], meanings: dict[str, set[str]]) -> set[str]:
    return {meaning for meaning, spellings in meanings.items() if words & spellings}


def names_a_fibre(written: str) -> bool:
    return bool(_among(_words(written), _FIBRES))


def fibre_of(written: str) -> str:
    found = _among(_words(written), _FIBRES)
    if not written:
        raise UnclearWords("a fibre is needed: carbon, glass or aramid")
    if len(found) != 1 or "other" in found:
        raise UnclearWords(f"{quoted(written)} is not one of carbon, glass or aramid")
    return found.pop()


def form_of(written: str) -> str:
    words = _words(written)
    shapes, nsm, bonded = _among(words, _SHAPES), words & _NSM, words & _BONDED
    if words & {"rectangular", "square"} and not words & {"round", "circular"}:
        shapes.discard("round")
    if len(shapes) == 1 and words <= _KNOWN and not (nsm and bonded):
        (shape,) = shapes
        if shape in ("strip", "laminate"):
            return "strip" if nsm else "laminate" if bonded else shape
        if not (bonded if shape == "round" else nsm):
            return shape
    what = f"{quoted(written)} is not a known form" if written else "a form is needed"
    raise UnclearWords(f"{what}. Write NSM strip, NSM round bar, bonded laminate or bonded sheet")


def says_nsm(written: str) -> bool:
    return bool(_words(written) & _NSM)
