"""Every model that the app offers. A new one is a file beside this one and a line here."""

from collections.abc import Iterable

from nsm_gui.core.errors import InputError
from nsm_gui.core.models.aci import ACI, ACI_MODIFIED
from nsm_gui.core.models.description import LimitState
from nsm_gui.core.models.rupture import RUPTURE
from nsm_gui.core.models.standards_australia import SA
from nsm_gui.core.notation import listing, quoted
from nsm_gui.core.specimens.kind import Kind

MODELS = (
    RUPTURE,
    ACI,
    ACI_MODIFIED,
    SA,
)

LIMIT_STATES = {state.id: state for model in MODELS for state in model.limit_states}


def limit_states_for(kind: Kind) -> tuple[LimitState, ...]:
    return tuple(state for state in LIMIT_STATES.values() if state.kind.id == kind.id)


def find_limit_states(ids: Iterable[str]) -> tuple[LimitState, ...]:
    """The limit states named by their own id or their model's, in catalogue order."""
    known = {model.id: model.limit_states for model in MODELS}
    known |= {state.id: (state,) for state in LIMIT_STATES.values()}
    chosen: set[LimitState] = set()
    for name in ids:
        if name not in known:
            raise InputError(f"There is no model {quoted(name)}. Use {listing(list(known), 'or')}.")
        chosen.update(known[name])
    return tuple(state for state in LIMIT_STATES.values() if state in chosen)
