"""Every kind of test. A new one is a file beside this one and a line here."""

from nsm_gui.core.errors import InputError
from nsm_gui.core.notation import listing, quoted
from nsm_gui.core.specimens.comparison import COMPARISON
from nsm_gui.core.specimens.ebr_bond import EBR_BOND
from nsm_gui.core.specimens.flexure import FLEXURE
from nsm_gui.core.specimens.kind import Kind
from nsm_gui.core.specimens.nsm_bond import NSM_BOND
from nsm_gui.core.specimens.shear import SHEAR

KINDS = {
    kind.id: kind
    for kind in (
        NSM_BOND,
        EBR_BOND,
        FLEXURE,
        SHEAR,
        COMPARISON,
    )
}


def find_kind(name: str) -> Kind:
    if name not in KINDS:
        raise InputError(f"There is no kind {quoted(name)}. Use {listing(list(KINDS), 'or')}.")
    return KINDS[name]
