"""Sets the symbols of our own sentences as in print.

A cause or a condition is a plain string, which programs read too. It becomes ``Text`` only where
it is shown. Users' words stand in it between quotation marks, and are left as they are.
"""

import re

from nsm_gui.core.notation import Symbol, Text, quoted

_GREEK = "alpha|beta|gamma|eps|eta|phi|psi|tau|theta"
_SHORT = {
    "fck": "f_ck", "fcm": "f_cm", "fctm": "f_ctm", "kq": "k_q", "la": "l_a", "VRd,c": "V_Rd,c",
    "f′c": "f_c′", "αR": "α_R", "ηc": "η_c", "ψ1": "ψ_1", "ψ2": "ψ_2", "β": "β", "θ": "θ",
    "cot_max": "k_max",
}  # fmt: skip
"""Other spellings than a symbol's own. The last is the key of an input."""
_SIGNS = {"<=": "≤", ">=": "≥"}
# A user's words may hold quotation marks themselves, so straight ones are matched at their widest.
_PIECE = re.compile(
    r'(?P<literal>".*"|“.*?”)|(?P<sign><=|>=)|(?<![\w’′.-])'
    rf"(?P<symbol>{'|'.join(_SHORT)}|(?:{_GREEK}|[A-Za-z])_[A-Za-z0-9]+|{_GREEK}|d)(?![\w’′-])",
    re.DOTALL,
)


def typeset(words: str) -> Text:
    parts: list[str | Symbol] = [""]
    position = 0
    for found in _PIECE.finditer(words):
        parts[-1] = f"{parts[-1]}{words[position : found.start()]}"
        if name := found["symbol"]:
            parts += [Symbol(_SHORT.get(name, name)), ""]
        else:
            parts[-1] = f"{parts[-1]}{found['literal'] or _SIGNS[found['sign']]}"
        position = found.end()
    parts[-1] = f"{parts[-1]}{words[position:]}"
    return Text(tuple(part for part in parts if part != ""))


def literally(name: str) -> str:
    """A user's name for something, in quotation marks only if it would be typeset without."""
    return quoted(name) if _PIECE.search(name) else name
