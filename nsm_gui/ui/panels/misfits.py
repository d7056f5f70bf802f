"""The models that fit no row of a table, which every list keeps apart from the others."""

from collections.abc import Mapping
from weakref import WeakKeyDictionary

from nsm_gui.core.calibration.results import LimitStateResult
from nsm_gui.core.calibration.sample import Sample
from nsm_gui.core.calibration.settings import Settings
from nsm_gui.core.notation import count
from nsm_gui.core.provisions.limit_state import LimitState
from nsm_gui.core.specimens.account import Account, Cause, Tally
from nsm_gui.core.specimens.table import SpecimenTable

_scopes: WeakKeyDictionary[SpecimenTable, dict[LimitState, str]] = WeakKeyDictionary()


def misfits(settings: Settings, samples: Mapping[str, Sample]) -> dict[str, str]:
    """Why each fits no row, by id. None is apart while no model fits, as in an empty table.

    A model without a sample is judged by its scope alone, which is quick.
    """
    if not any(map(len, samples.values())):
        return {}
    table, found = next(iter(samples.values())).table, {}
    models = settings.catalogue(table).models
    for state in (one for m in models for one in (m.prediction, *m.separate_limit_states)):
        if (sample := samples.get(state.id)) is not None:
            if LimitStateResult(state, sample).is_for_other_tests:
                found[state.id] = _reason(sample)
        elif reason := _out_of_scope(state, table):
            found[state.id] = reason
    return found


def misfits_title(number: int, noun: str = "model") -> str:
    return f"{count(number, noun)} {'fits' if number == 1 else 'fit'} no row"


def by_reason(reasons: Mapping[str, str]) -> dict[str, list[str]]:
    return {
        reason: [name for name in reasons if reasons[name] == reason] for reason in reasons.values()
    }


def _out_of_scope(state: LimitState, table: SpecimenTable) -> str:
    """Why every row is, if so. Kept, as several panels ask after each edit."""
    known = _scopes.setdefault(table, {})
    if state.selection and state not in known:
        tally = Tally(table)
        tally.leave_out(state.selection.excludes(table))
        known[state] = "" if tally.remaining.any() else _reason(tally.account())
    return known.get(state, "")


def _reason(account: Account) -> str:
    if any(one.cause is Cause.MODE for one in account.exclusions):
        return "No test of its failure modes"
    worst = max(account.exclusions, key=lambda one: (one.cause is Cause.SCOPE, len(one.rows)))
    return worst.reason[0].upper() + worst.reason[1:]
